// Rules go out of date quietly: bonds mature, and the venue sends new lists by mail.
import { groupBy } from '../../base/collections';
import { addYears, type IsoDate } from '../../market/dates';
import type { InstrumentList } from '../../market/instrument';
import { groupIn } from '../../rulebook/classes';
import { BUILT_IN_RULES, byStart, type DayRules } from '../../rulebook/day-rules';
import type { Rulebook } from '../../rulebook/schema';
import type { DatedChange } from './library';

/** Those that the venue issued. A new issue added by hand does not make its group's list any younger. */
function issuedLists(changes: readonly DatedChange[]): InstrumentList[] {
  const imported = changes.flatMap(({ change }) => (change.type === 'lists' ? change.lists : []));
  return byStart([...BUILT_IN_RULES.lists, ...imported]);
}

/** A rulebook of the firm's own that keeps the classes of the one before, such as to add a scheme, calls for no new list. */
function listNeededFrom(rulebook: Rulebook, changes: readonly DatedChange[]): IsoDate {
  const own = changes.flatMap(({ change }) => (change.type === 'rulebook' ? change.rulebook : []));
  const { market, validFrom, classes } = rulebook;
  const before = byStart([...BUILT_IN_RULES.rulebooks, ...own]).findLast(
    (it) => it.market === market && it.validFrom < validFrom,
  );
  const isOwn = own.some((it) => it.market === market && it.validFrom === validFrom);
  return isOwn && before && String(Object.keys(before.classes).sort()) === String(Object.keys(classes).sort())
    ? listNeededFrom(before, changes)
    : validFrom;
}

function overAYearOld(validFrom: IsoDate, date: IsoDate): boolean {
  return addYears(validFrom, 1) < date;
}

function listNotices(
  rules: DayRules,
  rulebook: Rulebook,
  validFrom: IsoDate,
  groups: readonly string[],
  neededFrom: IsoDate,
): string[] {
  const { date } = rules;
  const faults = [
    overAYearOld(validFrom, date) && 'is over a year old',
    validFrom < neededFrom && `predates the rulebook of ${neededFrom}`,
  ].filter(Boolean);
  if (faults.length === 0) return [];
  const listed = rules.instruments.filter(
    (it) => it.assigned !== false && groups.includes(groupIn([rulebook], it.class) ?? ''),
  );
  const matured = listed.filter(({ maturity }) => maturity <= date).length;
  const loss =
    matured > 0
      ? ` ${matured} of its ${listed.length} instruments ${matured === 1 ? 'has' : 'have'} matured.`
      : '';
  return [
    `The assignment list of ${validFrom} (${groups.join(', ')}) ${faults.join(' and ')}.${loss} Ask the venue for the current one.`,
  ];
}

function marketNotices(rules: DayRules, rulebook: Rulebook, changes: readonly DatedChange[]): string[] {
  const { date } = rules;
  const startOfGroup = new Map<string, IsoDate>();
  for (const { validFrom, instruments } of issuedLists(changes).filter((list) => list.validFrom <= date)) {
    for (const group of instruments.flatMap((it) => groupIn([rulebook], it.class) ?? []))
      startOfGroup.set(group, validFrom);
  }
  const notices = [...groupBy(startOfGroup, ([, validFrom]) => validFrom)].flatMap(([validFrom, entries]) =>
    listNotices(
      rules,
      rulebook,
      validFrom,
      entries.map(([group]) => group),
      listNeededFrom(rulebook, changes),
    ),
  );
  if (overAYearOld(rulebook.validFrom, date))
    notices.push(
      `The rulebook ${rulebook.id} dates from ${rulebook.validFrom}, over a year ago. Check it against the venue's current specification.`,
    );
  return notices;
}

export function stalenessNotices(rules: DayRules, changes: readonly DatedChange[]): string[] {
  return rules.rulebooks.flatMap((rulebook) => marketNotices(rules, rulebook, changes));
}
