// What a quote log says of each day from its first to its last. It is taken as complete, so silence is not quoting.
import { groupBy } from '../../../shared/base/collections';
import { addDays, datesBetween, type IsoDate } from '../../../shared/market/dates';
import { terminalDate, terminalInstant, type EpochUs } from '../../../shared/market/time';
import { groupIn } from '../../../shared/rulebook/classes';
import { rulesOn } from '../../../shared/rulebook/day-rules';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import { listingsOn } from '../../../shared/rulebook/listing';
import type { Block } from '../files/sorted-log';
import type { ImportScope } from './scope';

export interface LogDay {
  date: IsoDate;
  /** The log is complete up to here. */
  untilUs: EpochUs;
  blocks: Block[];
  /** Instruments with no row that day, in the groups that the log has any row for. */
  unquoted: string[];
}

/** Days of which the log says nothing, such as weekends, are left out. */
export function logDays(
  blocks: readonly Block[],
  span: { fromUs: EpochUs; toUs: EpochUs },
  { library, today, nowUs }: ImportScope,
): LogDay[] {
  const named = new Set(blocks.map(({ isin }) => isin));
  const byDate = groupBy(blocks, ({ date }) => date);
  return datesBetween(terminalDate(span.fromUs), terminalDate(span.toUs)).flatMap((date) => {
    const rules = rulesOn(library, date);
    // One desk's log says nothing about another desk's bonds.
    const groups = new Set(
      rules.instruments.filter(({ isin }) => named.has(isin)).map((it) => groupIn(rules.rulebooks, it.class)),
    );
    const own = [...(byDate.get(date) ?? [])];
    const quoted = new Set(own.map(({ isin }) => isin));
    const unquoted = listingsOn(rules)
      .filter(({ isin, group }) => groups.has(group) && !quoted.has(isin))
      .map(({ isin }) => isin);
    // While the market is open, a log cannot know what followed its last row.
    const over = date < today || nowUs >= phaseStartOf(rules, 'closed');
    const endUs = over ? terminalInstant(addDays(date, 1), '00:00') : span.toUs;
    const untilUs = date < today ? endUs : Math.min(endUs, nowUs);
    return own.length + unquoted.length > 0 ? [{ date, untilUs, blocks: own, unquoted }] : [];
  });
}
