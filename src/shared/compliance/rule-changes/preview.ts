// What a change does: in words, and to the figures of days already recorded, had it held then.
import { groupBy } from '../../base/collections';
import type { IsoDate } from '../../market/dates';
import { groupIn } from '../../rulebook/classes';
import { rulesOn, type DayRules, type RuleLibrary } from '../../rulebook/day-rules';
import { groupsOf, passMarkOf } from '../../rulebook/pass-marks';
import { READING_WORDS } from '../../rulebook/readings';
import type { RuleChange } from './events';
import { libraryOn, withChange, type DatedChange } from './library';
import { ratioBounds, timeBounds, weightedRatio, type Bounds, type Days } from '../../obligations/sums';
import type { SchemeDay } from '../../obligations/results';
import { mostRatio, settledRatio } from '../../obligations/dispute';

export function changeWords(change: RuleChange): string {
  switch (change.type) {
    case 'rulebook':
      return `Rulebook ${change.rulebook.id} from ${change.rulebook.validFrom}`;
    case 'marketOff':
      return `Market ${change.market} turned off`;
    case 'lists':
      return change.lists
        .map(
          ({ instruments, validFrom, source }) =>
            `Assignment list of ${instruments.length} from ${validFrom} (${source})`,
        )
        .join('; ');
    case 'newIssue': {
      const duty = change.assignedFrom ? `obligated from ${change.assignedFrom}` : 'with no obligation';
      return `New issue ${change.instrument.description} (${change.instrument.isin}), ${duty}`;
    }
    case 'readings': {
      const words: Record<string, Record<string, string>> = READING_WORDS;
      return `Reading: ${Object.entries(change.readings)
        .map(([name, choice]) => words[name]?.[choice])
        .join('; ')}`;
    }
    case 'passMark': {
      const subject = change.scheme ? `${change.group} under ${change.scheme}` : change.group;
      return change.passMark === null
        ? `No pass mark for ${subject}`
        : `Pass mark of ${Number((Number(change.passMark) * 100).toFixed(4))}% for ${subject}`;
    }
  }
}

/** The first day that it holds on. */
export function startOf({ from, change }: DatedChange): IsoDate {
  const dated = change.type === 'rulebook' ? [change.rulebook] : change.type === 'lists' ? change.lists : [];
  return dated.map(({ validFrom }) => validFrom).sort()[0] ?? from;
}

/** The first day that it changes, of those still open to it. */
export function firstDayOf(dated: DatedChange): IsoDate {
  const start = startOf(dated);
  return start > dated.from ? start : dated.from;
}

/** A pass mark that was recorded apart outranks a rulebook's, which must not come as a surprise. */
export function overruledMarks(earlier: readonly DatedChange[], dated: DatedChange): string[] {
  if (dated.change.type !== 'rulebook') return [];
  const { schemes } = dated.change.rulebook;
  const held = libraryOn([...earlier, dated]).rulebooks.at(-1)?.schemes ?? [];
  return schemes.flatMap((scheme, index) =>
    groupsOf(scheme)
      .filter((group) => passMarkOf(scheme, group) !== passMarkOf(held[index] ?? scheme, group))
      .map(
        (group) =>
          `${scheme.title}: ${group} keeps the pass mark that was set under “Open readings and pass marks”. Change it there.`,
      ),
  );
}

/** The dialog offers a class, and one that is left unchanged by mistake shows here. */
export function joinedGroup({ rulebooks }: RuleLibrary, { change }: DatedChange): string[] {
  const group = change.type === 'newIssue' && groupIn(rulebooks, change.instrument.class);
  return group ? [`It joins the group ${group}.`] : [];
}

/** The instruments that gain or lose their obligation. */
export function assignmentEffects(library: RuleLibrary, dated: DatedChange): string[] {
  const date = firstDayOf(dated);
  const assigned = (it: RuleLibrary): Map<string, string> => {
    const running = rulesOn(it, date).instruments.filter(
      (one) => one.assigned !== false && one.maturity > date,
    );
    return new Map(running.map(({ isin, description }) => [isin, description]));
  };
  const [before, after] = [assigned(library), assigned(withChange(library, dated))];
  const missing = (verb: string, all: Map<string, string>, others: Map<string, string>): string[] => {
    const names = [...all].filter(([isin]) => !others.has(isin)).map(([, description]) => description);
    const more = names.length > 6 ? `, and ${names.length - 6} more` : '';
    return names.length > 0 ? [`${verb}: ${names.slice(0, 6).join(', ')}${more}.`] : [];
  };
  return [...missing('Newly obligated', after, before), ...missing('No longer obligated', before, after)];
}

function backdated(change: RuleChange, validFrom: IsoDate): RuleChange {
  if (change.type === 'rulebook')
    return { ...change, rulebook: { ...change.rulebook, validFrom, validTo: undefined } };
  if (change.type === 'lists')
    return { ...change, lists: change.lists.map((list) => ({ ...list, validFrom })) };
  // A bond cannot have been quoted before it was issued.
  return change.type === 'newIssue' ? { ...change, assignedFrom: null } : change;
}

export function rulesHadItHeld(rules: DayRules, change: RuleChange): DayRules {
  const { date, rulebooks, instruments, readings, country } = rules;
  const library = {
    rulebooks: rulebooks.map((it) => ({ ...it, validFrom: date, validTo: undefined })),
    lists: [{ validFrom: date, source: '', instruments }],
    readings,
    country,
  };
  const changed = withChange(library, { from: date, change: backdated(change, date) });
  return changed.rulebooks.length > 0 ? rulesOn(changed, date) : { ...rules, instruments: [] };
}

/** What is certain, and the most that it can become once caps and unobserved time are known. */
type Ends = [least: number, most: number];
/** Each pair is before and after; null where there is no obligation. */
type Pair = [Ends | null, Ends | null];

export interface DayPreview {
  date: IsoDate;
  /** Only those whose figures move: a group under a scheme that goes by its mean, and an instrument under each. */
  groups: { group: string; scheme: string; title: string; ratio: Pair }[];
  instruments: {
    isin: string;
    description: string;
    scheme: string;
    title: string;
    ratio: Pair;
    countedSeconds: Pair;
    requiredSeconds: Pair;
  }[];
}

function moves([before, after]: Pair): boolean {
  if (before === null || after === null) return before !== after;
  return Math.abs(before[0] - after[0]) + Math.abs(before[1] - after[1]) > 1e-9;
}

export function dayPreview(
  date: IsoDate,
  before: readonly SchemeDay[],
  after: readonly SchemeDay[],
): DayPreview {
  /** For each key, a day that has it and a way to its figure before and after. */
  const pairsBy = (
    keyOf: (day: SchemeDay) => string,
  ): [SchemeDay, (figure: (days: Days) => Bounds) => Pair][] => {
    const sides = [before, after].map((days) => groupBy(days, keyOf));
    return Array.from(groupBy([...before, ...after], keyOf), ([key, [day]]) => [
      day,
      (figure) =>
        sides.map((side) => {
          const days = side.get(key);
          const bounds = days && figure(days);
          return bounds ? [bounds.certain, bounds.atBest] : null;
        }) as Pair,
    ]);
  };
  const groups = pairsBy((day) => `${day.scheme} ${day.group}`)
    .filter(([day]) => day.judgedBy === 'meanRatio')
    .map(([{ group, scheme, title }, pair]) => ({
      group,
      scheme,
      title,
      ratio: pair((days) => ({
        certain: weightedRatio(days, settledRatio),
        atBest: weightedRatio(days, mostRatio),
      })),
    }));
  const instruments = pairsBy((day) => `${day.scheme} ${day.isin}`).map(
    ([{ isin, description, scheme, title }, pair]) => ({
      isin,
      description,
      scheme,
      title,
      ratio: pair(([day]) => ratioBounds(day)),
      countedSeconds: pair(([day]) => timeBounds(day)),
      requiredSeconds: pair(([day]) => ({ certain: day.requiredSeconds, atBest: day.requiredSeconds })),
    }),
  );
  return {
    date,
    groups: groups.filter(({ ratio }) => moves(ratio)),
    instruments: instruments.filter((it) => [it.ratio, it.countedSeconds, it.requiredSeconds].some(moves)),
  };
}
