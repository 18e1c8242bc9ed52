import type Decimal from 'decimal.js';
import type { ParticipantRow, SettlementRow, SettlementTotal, StatisticsRow } from './api';
import { groupBy } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import type { IsoDate } from '../../market/dates';
import { toMicros } from '../../market/units';
import { noticesSlice } from '../halts/notices-slice';
import type { TradeSide } from '../../protocol/fields';
import type { Statistics } from '../../protocol/settlement';
import type { Listing } from '../../rulebook/listing';
import { amountsOf, sumOfAmounts, type Settlement } from './settlement/settlement';
import { settlementSlice } from './settlement/slice';
import { unsettled } from './unsettled';

export function settlementRow(settlement: Settlement): SettlementRow {
  return { ...settlement, amounts: amountsOf(settlement) };
}

function sideTotal(rows: readonly SettlementRow[], side: TradeSide): Decimal | null {
  const amounts = rows.filter((row) => row.side === side).map((row) => row.amounts);
  return amounts.every((it) => it !== null) ? sumOfAmounts(amounts.map(({ total }) => total)) : null;
}

function totalOf(rows: [SettlementRow, ...SettlementRow[]]): SettlementTotal {
  const [pay, receive] = [sideTotal(rows, 'buy'), sideTotal(rows, 'sell')];
  return {
    settlementDate: rows[0].settlementDate,
    currency: rows[0].currency,
    trades: rows.length,
    pay: pay && pay.toFixed(2),
    receive: receive && receive.toFixed(2),
    net: pay && receive && receive.sub(pay).toFixed(2),
    missing: rows.filter((row) => !row.amounts).length,
  };
}

export function settlementsView(desk: Desk): { totals: SettlementTotal[]; rows: SettlementRow[] } {
  const keyOf = (row: Settlement): string => `${row.settlementDate} ${row.currency}`;
  const rows = unsettled(desk)
    .map(settlementRow)
    .sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  return { totals: [...groupBy(rows, keyOf).values()].map(totalOf), rows };
}

function formatted(listing: Listing, statistics: Statistics | null | undefined): Statistics | null {
  if (!statistics) return null;
  const shown = (price: string): string => listing.formatPrice(toMicros(price));
  return { ...statistics, low: shown(statistics.low), high: shown(statistics.high) };
}

export function statisticsView(desk: Desk): { previousDate: IsoDate | null; rows: StatisticsRow[] } {
  const { today, previous, participants } = desk.slice(settlementSlice);
  // A link that carries no statistics says nothing about how many trades there were.
  const sent = today.size > 0 || Boolean(previous) || participants.length > 0;
  const rows = [...desk.terms].map(([isin, { listing }]) => {
    const { lastTrade } = desk.instrument(isin);
    return {
      isin,
      description: listing.instrument.description,
      quotedIn: listing.quotedIn,
      last: lastTrade && listing.formatPrice(toMicros(lastTrade.price)),
      trades: sent ? (today.get(isin)?.trades ?? 0) : null,
      today: formatted(listing, today.get(isin)),
      previous: formatted(listing, previous?.rows.get(isin)),
    };
  });
  return { previousDate: previous?.date ?? null, rows };
}

export function participantsView(desk: Desk): ParticipantRow[] {
  const { suspended } = desk.slice(noticesSlice).inForce;
  return desk.slice(settlementSlice).participants.map((row) => ({
    ...row,
    own: row.participant === desk.state.participant,
    suspended: suspended.has(row.participant),
  }));
}
