// A change of rules, as the values that held before it and those that hold after.
import type { RuleChange } from '../../compliance/rule-changes/events';
import { libraryOn, type DatedChange } from '../../compliance/rule-changes/library';
import { firstDayOf } from '../../compliance/rule-changes/preview';
import type { IsoDate } from '../../market/dates';
import { rulebooksOn, rulesOn, type RuleLibrary } from '../../rulebook/day-rules';
import { passMarkOf } from '../../rulebook/pass-marks';
import { fieldChanges, NOT_SET, type Change } from '../records/changes';

function obligated(library: RuleLibrary, date: IsoDate): Map<string, string> {
  const listed = rulebooksOn(library, date).length > 0 ? rulesOn(library, date).instruments : [];
  const running = listed.filter(({ assigned, maturity }) => assigned !== false && maturity > date);
  return new Map(running.map(({ isin, description }) => [isin, `${description} (${isin})`]));
}

function obligationChanges(before: Map<string, string>, after: Map<string, string>): Change[] {
  const state = (is: boolean): string => (is ? 'obligated' : 'not obligated');
  return [...new Map([...before, ...after])]
    .filter(([isin]) => before.has(isin) !== after.has(isin))
    .map(([isin, name]) => ({ name, old: state(before.has(isin)), new: state(after.has(isin)) }));
}

function passMarks(library: RuleLibrary, date: IsoDate, group: string): Record<string, string> {
  const schemes = rulebooksOn(library, date).flatMap((rulebook) => rulebook.schemes);
  return Object.fromEntries(
    schemes.map((scheme) => {
      const mark = passMarkOf(scheme, group);
      return [scheme.title, mark ? `${Number((Number(mark) * 100).toFixed(4))}%` : NOT_SET];
    }),
  );
}

/** Undefined where the market has no rulebook. */
function termsOf(change: RuleChange, library: RuleLibrary, date: IsoDate): unknown {
  if (change.type === 'readings') return library.readings;
  if (change.type === 'passMark') return passMarks(library, date, change.group);
  if (change.type !== 'rulebook') return {};
  return rulebooksOn(library, date).find(({ market }) => market === change.rulebook.market);
}

/** `earlier` are the changes that were recorded before it. */
export function ruleDifferences(earlier: readonly DatedChange[], dated: DatedChange): Change[] {
  const { change } = dated;
  const date = (change.type === 'newIssue' && change.assignedFrom) || firstDayOf(dated);
  const [before, after] = [libraryOn(earlier, date), libraryOn([...earlier, dated], date)];
  const held = termsOf(change, before, date);
  return [
    ...(held ? fieldChanges(held, termsOf(change, after, date)) : []),
    ...obligationChanges(obligated(before, date), obligated(after, date)),
  ];
}
