import type { IsoDate } from './dates';

/** The edition in force on a date. Before the first, the first stands in, as a forced rulebook may reach back. */
export function editionOn<Edition extends { validFrom: IsoDate }>(
  editions: readonly [Edition, ...Edition[]],
  date: IsoDate,
): Edition {
  const byStart = [...editions].sort((a, b) => a.validFrom.localeCompare(b.validFrom));
  return byStart.findLast(({ validFrom }) => validFrom <= date) ?? byStart[0] ?? editions[0];
}
