// The sentences that the PDF and the workbook share.
import { groupBy } from '../../../shared/base/collections';
import { formatUtc } from '../../../shared/market/time';
import type { DayResult, Verdict } from '../../../shared/obligations/results';
import { stateInWords } from '../../../shared/audit/records/verification';
import { readingsRestedOn } from '../../../shared/compliance/rule-changes/open-readings';
import { disputes, readingsNote } from '../../compliance/evaluate/figure-words';
import { VERSION } from '../../base/paths';
import type { ComplianceReport } from './compliance';

export const PRACTICE_NOTICE =
  'Simulated records from the practice venue. No real quoting or trading took place.';

export const METHOD = [
  'Strategy: a moment is compliant when a two-sided quote flagged as market making has both sides at or above ' +
    'the minimum size, comparable sizes, and a spread within the Strategy cap. The month is met when compliant ' +
    'time reaches the sum of what its working days require.',
  "Commitments: the tightest hours of an instrument's day must, on average, be within the Commitments cap and at " +
    'or above the minimum size. The ratio is then the share of the required time that was quoted, and otherwise ' +
    "zero. A group's day is the weighted mean of its instruments, and its quarter the mean of its days.",
  'Quotes count from the acknowledgement of the venue, by its timestamps. A moment quoted twice counts once. ' +
    'Times of day are Brussels time. These are the firm’s own figures; the venue has the last word.',
];

export const HOW_TO_CHECK =
  'Keep the fingerprint and the head away from the records. "bestfive verify FOLDER --key FINGERPRINT --head HEAD" ' +
  'then shows whether anything up to that head was changed, removed, reordered or cut off.';

/** In groups, to be read aloud or typed again. */
export function grouped(hex: string): string {
  return hex.replace(/.{8}(?=.)/g, '$& ');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function tallied<Row>(rows: readonly Row[], wordOf: (row: Row) => string): string {
  return Array.from(groupBy(rows, wordOf), ([word, { length }]) => `${length} ${word}`).join(', ');
}

export function verdictCounts(rows: readonly { verdict: Verdict }[]): Record<Verdict, number> {
  const count = (verdict: Verdict): number => rows.filter((row) => row.verdict === verdict).length;
  return { met: count('met'), undetermined: count('undetermined'), missed: count('missed') };
}

export function particulars(report: ComplianceReport): [string, string][] {
  const { from, to, groups } = report.evaluation;
  const days = counted(new Set(groups.map(({ date }) => date)).size, 'working day');
  const rulebooks = new Set(report.rules.map(({ rulebook }) => `${rulebook.title} (${rulebook.id})`));
  const facts: [string, string][] = [
    ['Firm', report.firm],
    ['Participant', report.participants.join(', ')],
    ['Period', from === to ? from : `${from} to ${to}, ${days}`],
    ['Rules', [...rulebooks].join('; ')],
    ['Produced', `${formatUtc(report.producedUs).slice(0, 16).replace('T', ' ')} UTC by Bestfive ${VERSION}`],
  ];
  return facts.filter(([, value]) => value);
}

/** Each workstation's key and latest head. */
export function anchors({ records }: ComplianceReport): [string, string][] {
  if (records.length === 0) return [['Day files', 'None in this period']];
  const stations = groupBy(records, (day) => day.workstation);
  const lines = [...stations].flatMap(([workstation, days]): [string, string][] => {
    const of = stations.size > 1 ? ` ${workstation}` : '';
    const keys = [...new Set(days.flatMap((day) => day.fingerprint ?? []))];
    const last = days.findLast((day) => day.head);
    return [
      [`Key fingerprint${of}`, keys.map(grouped).join(', ') || 'None can be read'],
      [`Chain head${of}`, last?.head ? grouped(last.head) : 'None holds'],
    ];
  });
  return [
    ['Day files', `${tallied(records, stateInWords)}; checked when this report was produced`],
    ...lines,
  ];
}

export function daysWithGaps({ evaluation }: ComplianceReport): [DayResult, ...DayResult[]][] {
  const gaps = evaluation.days.filter((day) => day.unobservedSeconds > 0);
  return [...groupBy(gaps, (day) => day.date).values()];
}

/** What a reader must know before relying on any figure. */
export function cautions(report: ComplianceReport): string[] {
  const { days } = report.evaluation;
  const broken = report.records.filter((day) => day.fault);
  const gaps = daysWithGaps(report).length;
  const observed = days.filter((day) => day.source !== 'none');
  const open = observed.filter(
    (day) => day.strategy.capBasis !== 'final' || day.commitments.capBasis !== 'final',
  );
  const imported = new Set(days.filter((day) => day.source === 'import').map((day) => day.date)).size;
  const lines = [
    ...broken.map(
      (day) =>
        `The records of ${day.date} are broken: ${day.fault?.words}. Do not rely on that day's figures.`,
    ),
    ...report.warnings,
    ...disputes(report.evaluation),
    gaps > 0 && `Time on ${counted(gaps, 'day')} was not observed. It counts as neither quoted nor missed.`,
    open.length > 0 &&
      `The venue's caps are not known for ${counted(open.length, 'instrument-day')}. Figures that depend on them are given as a range.`,
    imported > 0 && `Imported logs stand in for all or part of ${counted(imported, 'day')}.`,
  ];
  return lines.filter((line) => line !== false);
}

export function readingNotes({ rules }: Pick<ComplianceReport, 'rules'>): string[] {
  const notes = groupBy(rules, ({ readings }) => readingsNote(readings));
  return Array.from(notes, ([note, days]) => (notes.size > 1 ? `From ${days[0].date}: ${note}` : note));
}

export const READINGS_TITLE = "Where the venue's documents are open, the figures rest on these readings:";

/** One that held on only some of the days says which. */
export function openReadings({ rules }: ComplianceReport): string[] {
  const dated = rules.flatMap((day) => readingsRestedOn(day).map((words) => ({ words, date: day.date })));
  return Array.from(
    groupBy(dated, ({ words }) => words),
    ([words, days]) => {
      const sentence = words.charAt(0).toUpperCase() + words.slice(1).replace(/\.$/, '');
      return days.length < rules.length
        ? `${sentence} (${days[0].date} to ${days.at(-1)?.date}).`
        : `${sentence}.`;
    },
  );
}
