// The sentences that the PDF and the workbook share.
import { groupBy } from '../../../shared/base/collections';
import type { SchemeDay, SchemeEvaluation } from '../../../shared/obligations/results';
import { readingsRestedOn } from '../../../shared/compliance/rule-changes/open-readings';
import { disputes, readingsNote, instrumentDays } from '../../compliance/evaluate/figure-words';
import { VERSION } from '../../base/paths';
import { faultsInWords } from './checked-words';
import type { ComplianceReport } from './compliance';
import { figuresByScheme, schemeKey, type SchemeFigures } from '../../../shared/obligations/periods';
import { methodWords, passWords } from '../../../shared/obligations/scheme-words';
import { counted } from '../../../shared/base/words';
import { utcMinute } from './phrases';
import { DEFAULT_CITY } from '../../../shared/market/time';

export const PRACTICE_NOTICE =
  'Simulated records from the practice venue. No real quoting or trading took place.';

export function particulars(report: ComplianceReport): [string, string][] {
  const { from, to, schemeDays } = report.evaluation;
  const days = counted(new Set(schemeDays.map(({ date }) => date)).size, 'working day');
  const rulebooks = new Set(
    report.rules.flatMap((day) => day.rulebooks.map(({ id, title }) => `${title} (${id})`)),
  );
  const facts: [string, string][] = [
    ['Firm', report.firm],
    ['LEI', report.lei],
    ['Participant', report.participants.join(', ')],
    ['Period', from === to ? from : `${from} to ${to}, ${days}`],
    ['Rules', [...rulebooks].join('; ')],
    ['Produced', `${utcMinute(report.producedUs)} UTC by Bestfive ${VERSION}`],
  ];
  return facts.filter(([, value]) => value);
}

export function daysWithGaps({ evaluation }: ComplianceReport): [SchemeDay, ...SchemeDay[]][] {
  const gaps = evaluation.schemeDays.filter((day) => day.unobservedSeconds > 0);
  return [...groupBy(gaps, (day) => day.date).values()];
}

/** What a reader must know before relying on any figure. */
export function cautions(report: ComplianceReport): string[] {
  const days = report.evaluation.schemeDays;
  const gaps = daysWithGaps(report).length;
  const observed = days.filter((day) => day.source !== 'none');
  const open = observed.filter((day) => day.capBasis !== 'final');
  const imported = new Set(days.filter((day) => day.source === 'import').map((day) => day.date)).size;
  const lines = [
    ...faultsInWords(report),
    ...report.warnings,
    ...disputes(report.evaluation),
    gaps > 0 && `Time on ${counted(gaps, 'day')} was not observed. It counts as neither quoted nor missed.`,
    open.length > 0 &&
      `The venue's caps are not known for ${counted(instrumentDays(open), 'instrument-day')}. Figures that depend on them are given as a range.`,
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

/** How each scheme is worked out, as its last day in the report had it. */
export function methods({ evaluation, schemes }: ComplianceReport): string[] {
  return [
    ...figuresByScheme(evaluation).flatMap((figures) => {
      const scheme = schemes.get(schemeKey(figures));
      const venues = scheme?.venues ? ` Only quotes on ${scheme.venues.join(', ')} count.` : '';
      return scheme ? `${figures.label}: ${methodWords(scheme)} ${passWords(scheme)}${venues}` : [];
    }),
    'Quotes count from the acknowledgement of the venue, by its timestamps. A moment quoted twice counts once. ' +
      `Times of day are ${DEFAULT_CITY} time, and an exemption’s are those of its market. These are the firm’s own figures; the venue has the last word.`,
  ];
}

/** By market, and in each the schemes that must be passed before those that go by a mean. */
export function inReportOrder(evaluation: SchemeEvaluation): SchemeFigures[] {
  const byMarket = groupBy(figuresByScheme(evaluation), ({ market }) => market);
  const last = ({ judgedBy }: SchemeFigures): number => Number(judgedBy === 'meanRatio');
  return [...byMarket.values()].flatMap((schemes) => schemes.toSorted((a, b) => last(a) - last(b)));
}
