import { classIn, daysPerYearOf, issuerOf } from '../../rulebook/classes';
import type { BondPositionView, CurrencyPositionsView, PositionFigures } from './api';
import { groupBy, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { daysBetween } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { formatMicros, MICROS, toMicros } from '../../market/units';
import { averagePrice, Money } from './holding';
import { positionOf } from './position';
import { instrumentOf, openingOf, positionsSlice, type Account } from './slice';

/** Years to maturity. A boundary belongs to the shorter bucket. */
const BUCKET_ENDS = [1, 3, 5, 7, 10, 15, 30];

function bucketOf(desk: Desk, { maturity, class: name }: Instrument): string {
  const rulebook = classIn(desk.state.rules.rulebooks, name)?.rulebook;
  const years = daysBetween(desk.date, maturity) / Number(daysPerYearOf(rulebook));
  const index = BUCKET_ENDS.findIndex((end) => years <= end);
  return index < 0
    ? `Over ${BUCKET_ENDS.at(-1)} y`
    : `${BUCKET_ENDS[index - 1] ?? 0}–${BUCKET_ENDS[index]} y`;
}

function bondView(desk: Desk, instrument: Instrument, { entered }: Account): BondPositionView {
  const { isin, description } = instrument;
  const { nominal, mark, ...position } = positionOf(desk, isin);
  const opening = openingOf(desk.slice(positionsSlice), isin);
  return {
    ...position,
    isin,
    description,
    issuer: issuerOf(desk.state.rules.rulebooks, instrument),
    bucket: bucketOf(desk, instrument),
    nominal: formatMicros(nominal),
    opening: {
      nominal: formatMicros(opening.nominal),
      price: averagePrice(opening)?.toFixed(4) ?? null,
      entered: entered !== null,
    },
    mark: mark && { price: (mark.price / MICROS).toFixed(4), basis: mark.basis },
    realTerms: classIn(desk.state.rules.rulebooks, instrument.class)?.classRules.kind === 'linker',
  };
}

function totalOf(bonds: BondPositionView[]): PositionFigures {
  const amount = (of: (bond: BondPositionView) => string | null): string =>
    Money.sum(0, ...bonds.map((bond) => of(bond) ?? 0)).toFixed(2);
  return {
    nominal: formatMicros(sum(bonds, (bond) => toMicros(bond.nominal))),
    realisedToday: amount((bond) => bond.realisedToday),
    realised: amount((bond) => bond.realised),
    unrealised: bonds.some((bond) => bond.unrealised === null) ? null : amount((bond) => bond.unrealised),
    dv01: sum(bonds, (bond) => bond.dv01),
  };
}

function hasHistory({ holding, deals, entered }: Account): boolean {
  return holding.nominal !== 0 || deals.size > 0 || entered !== null || Number(holding.realised) !== 0;
}

export function positionsView(desk: Desk): CurrencyPositionsView[] {
  const held = [...desk.slice(positionsSlice).accounts].flatMap(([isin, account]) => {
    const instrument = instrumentOf(desk, isin);
    return instrument && hasHistory(account) ? { instrument, account } : [];
  });
  held.sort((a, b) => a.instrument.maturity.localeCompare(b.instrument.maturity));
  const views = Array.from(
    groupBy(held, (it) => it.instrument.currency),
    ([currency, members]) => {
      const bonds = members.map(({ instrument, account }) => bondView(desk, instrument, account));
      const byBucket = groupBy(bonds, (bond) => bond.bucket);
      const buckets = Array.from(byBucket, ([bucket, inBucket]) => ({ bucket, ...totalOf(inBucket) }));
      const byIssuer = [...groupBy(bonds, (bond) => bond.issuer)].sort(([a], [b]) => a.localeCompare(b));
      const issuers = byIssuer.map(([issuer, own]) => ({ issuer, ...totalOf(own) }));
      return { currency, total: totalOf(bonds), buckets, issuers, bonds };
    },
  );
  return views.sort((a, b) => b.currency.localeCompare(a.currency));
}
