import type { Span } from '../market/spans';
import { clockIn } from '../market/time';
import { classesIn, groupOfClass } from '../rulebook/classes';
import type { DayRules } from '../rulebook/day-rules';
import type { Exemption } from './exemption';

/** An exemption's times are by each market's own clock, so where those differ one span needs one for each group. */
export function exemptionsOver(
  { date, rulebooks, instruments }: DayRules,
  { fromUs, toUs }: Span,
  about: Pick<Exemption, 'isin' | 'reason'>,
): Exemption[] {
  const own = instruments.find(({ isin }) => isin === about.isin)?.class;
  const byGroup = new Map(
    classesIn(rulebooks)
      .filter(({ name }) => name === (own ?? name))
      .map((it) => {
        const { timeZone } = it.rulebook;
        return [
          groupOfClass(it),
          { date, ...about, from: clockIn(timeZone, fromUs), to: clockIn(timeZone, toUs) },
        ];
      }),
  );
  const all = [...byGroup.values()];
  if (all.every(({ from }) => from === all[0]?.from)) return all.slice(0, 1);
  return Array.from(byGroup, ([group, exemption]) => ({ ...exemption, group }));
}
