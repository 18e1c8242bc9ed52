// What follows the firm's trades, and the market's statistics and participants.
import type { Desk } from '../../../desk/desk';
import type { DeskEvent, EventOf } from '../../../desk/events';
import type { Slice } from '../../../desk/slice';
import type { IsoDate } from '../../../market/dates';
import type { EpochUs } from '../../../market/time';
import type { TradeSide } from '../../../protocol/fields';
import { type Facility, type ReportOf, facilityOf } from '../../../protocol/reports';
import type { Statistics } from '../../../protocol/settlement';
import type { Settlement } from './settlement';

interface SettlementState {
  revision: number;
  confirmations: Map<string, EventOf<'confirmation'>>;
  phoneTrades: Map<string, EventOf<'phoneTrade'>>;
  /** By ISIN and settlement date. */
  indexRatios: Map<string, { indexRatio: string; from: 'venue' | 'user' }>;
  carried: Settlement[];
  participants: ReportOf<'participants'>['rows'];
  today: Map<string, Statistics | null>;
  previous: { date: IsoDate; rows: Map<string, Statistics> } | null;
}

/** One of the firm's trades today, whether the venue reported it or confirmed it by telephone. */
export interface OwnTrade {
  tradeId: string;
  atUs: EpochUs;
  isin: string;
  side: TradeSide;
  price: string;
  size: string;
  trader: string;
  algorithm: string | null;
  marketMaking: boolean;
  how: 'passive' | 'aggressive' | 'telephone' | 'midPrice' | Facility;
}

export function indexRatioKey(isin: string, settlementDate: IsoDate): string {
  return `${isin} ${settlementDate}`;
}

function confirm(state: SettlementState, event: EventOf<'confirmation'>, desk: Desk): void {
  const { tradeId, settlementDate, indexRatio } = event;
  state.confirmations.set(tradeId, event);
  const isin = tradeOf(desk, tradeId)?.isin;
  if (isin && indexRatio)
    state.indexRatios.set(indexRatioKey(isin, settlementDate), { indexRatio, from: 'venue' });
}

function fold(state: SettlementState, event: DeskEvent, desk: Desk): boolean {
  switch (event.kind) {
    case 'fill':
    case 'phoneTradeWithdrawn':
      state.phoneTrades.delete(event.tradeId);
      return true;
    case 'phoneTrade':
      if (!desk.state.fills.has(event.tradeId)) state.phoneTrades.set(event.tradeId, event);
      return true;
    case 'confirmation':
      confirm(state, event, desk);
      return true;
    case 'indexRatioEntered': {
      const key = indexRatioKey(event.isin, event.settlementDate);
      if (state.indexRatios.get(key)?.from === 'venue') return false;
      state.indexRatios.set(key, { indexRatio: event.indexRatio, from: 'user' });
      return true;
    }
    case 'settlementsCarried':
      state.carried = event.settlements;
      return true;
    case 'participants':
      state.participants = event.rows;
      return true;
    case 'previousStatistics':
      state.previous = { date: event.date, rows: new Map(event.rows.map(({ isin, ...row }) => [isin, row])) };
      return true;
    default:
      return false;
  }
}

export const settlementSlice: Slice<SettlementState> = {
  name: 'settlement',
  initial: () => ({
    revision: 0,
    confirmations: new Map(),
    phoneTrades: new Map(),
    indexRatios: new Map(),
    carried: [],
    participants: [],
    today: new Map(),
    previous: null,
  }),
  apply(state, event, desk) {
    if (fold(state, event, desk)) state.revision++;
  },
  applyBulk(state, event) {
    if (event.kind === 'statistics') state.today.set(event.isin, event.today);
  },
};

function ownTrade(event: EventOf<'fill' | 'phoneTrade'>): OwnTrade {
  const { tradeId, isin, side, price, size, trader } = event;
  const terms = { tradeId, isin, side, price, size, trader };
  if (event.kind === 'phoneTrade') {
    return { ...terms, atUs: event.agreedUs, algorithm: null, marketMaking: false, how: 'telephone' };
  }
  const { venueUs: atUs, algorithm, marketMaking, passive } = event;
  const facility = facilityOf(event);
  return { ...terms, atUs, algorithm, marketMaking, how: facility ?? (passive ? 'passive' : 'aggressive') };
}

export function tradeOf(desk: Desk, tradeId: string): OwnTrade | null {
  const event = desk.state.fills.get(tradeId) ?? desk.slice(settlementSlice).phoneTrades.get(tradeId);
  return event ? ownTrade(event) : null;
}

/** Oldest first, cancelled ones included. */
export function tradesOf(desk: Desk): OwnTrade[] {
  const events = [...desk.state.fills.values(), ...desk.slice(settlementSlice).phoneTrades.values()];
  return events.map(ownTrade).sort((a, b) => a.atUs - b.atUs);
}
