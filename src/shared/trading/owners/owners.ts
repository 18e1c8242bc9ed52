// A hand-over never changes the owner, so a bond comes back by itself when the hand-over ends.
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { HandOver, OwnersView } from './api';
import type { OwnerEvent } from './facts';

/** `records` are oldest first, each with the day on which it was made. */
export function ownersView(
  records: readonly (OwnerEvent & { date: IsoDate })[],
  at: { date: IsoDate; nowUs: EpochUs; trader: string; trades(isin: string): boolean },
): OwnersView {
  const bonds = new Map<string, { owner: string; holder: string }>();
  let given: HandOver[] = [];
  for (const record of records.filter(({ date }) => date <= at.date)) {
    if (record.kind === 'ownerNamed') {
      const { owner } = record;
      for (const isin of record.isins.filter(at.trades)) {
        if (owner) bonds.set(isin, { owner, holder: owner });
        else bonds.delete(isin);
      }
    } else if (record.kind === 'bondsTakenBack') {
      given = given.filter(({ from }) => from !== record.by);
    } else if (record.date === at.date && record.untilUs > at.nowUs) {
      given.push({ from: record.from, to: record.to, untilUs: record.untilUs, isins: record.isins });
    }
  }

  // In order, so that a bond can be handed on. One that its giver no longer holds stays where it is.
  const handOvers = given.flatMap((handOver) => {
    const isins = handOver.isins.filter((isin) => bonds.get(isin)?.holder === handOver.from);
    for (const bond of isins.flatMap((isin) => bonds.get(isin) ?? [])) bond.holder = handOver.to;
    return isins.length > 0 ? { ...handOver, isins } : [];
  });
  const mine = [...bonds.keys()].filter((isin) => bonds.get(isin)?.holder === at.trader);
  return { trader: at.trader, bonds: Object.fromEntries(bonds), mine, handOvers };
}
