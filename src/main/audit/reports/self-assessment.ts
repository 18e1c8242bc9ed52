// What the records of a year give the self-assessment of Regulation 2017/589, art. 9. The judgement is the firm's.
import { NOT_SET } from '../../../shared/audit/records/changes';
import { CONTROL_TITLES, type ControlEvent } from '../../../shared/audit/review/control-event';
import { actWords, ITEM_TITLES, itemWords, type ItemKind } from '../../../shared/audit/review/review';
import { groupBy, sum } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { orderToTrade } from '../../../shared/compliance/conduct/order-to-trade';
import type { IsoDate } from '../../../shared/market/dates';
import { allLimits, limitsAfter, type LimitChanges } from '../../../shared/trading/risk/limit-changes';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import { reviewDates, reviewDayOf } from '../review/control-events';
import { complianceReport, type ComplianceReport, type ReportRequest } from './compliance';
import { caseSteps, reviewPage, signedDays, type ReviewPage } from './review-words';
import { limitName } from '../../../shared/trading/risk/limit-names';
import { yearOrRange } from '../../../shared/audit/records/period-names';
import { withSeparators } from '../../../shared/base/words';

export interface Section {
  title: string;
  note: string;
  /** With each one's width on paper. The one without takes what is left. */
  columns: [title: string, width?: number][];
  rows: (string | number)[][];
}

export interface SelfAssessment {
  report: ComplianceReport;
  sections: Section[];
}

export const SCOPE =
  "This is an extract of the records for the firm's yearly self-assessment under Regulation 2017/589, art. 9, and not " +
  'the assessment itself. It covers what Bestfive recorded or was given. It says nothing of other systems, or of governance, staff and testing done elsewhere.';

const DECISIONS: readonly ItemKind[] = [
  'override',
  'limits',
  'rules',
  'certificate',
  'withdrawal',
  'position',
  'setting',
  'stop',
];

function byMonth({ messages, evaluation }: ComplianceReport, page: ReviewPage): Section {
  const signed = signedDays(page);
  const rows = Array.from(
    groupBy(evaluation.schemeDays, ({ date }) => date.slice(0, 7)),
    ([month, days]) => {
      const within = (date: IsoDate): boolean => date.startsWith(month);
      const items = (kind: ItemKind): number =>
        page.review.items.filter((it) => it.kind === kind && within(it.date)).length;
      const recorded = messages.filter(({ date, activity }) => within(date) && activity);
      const sent = recorded.flatMap(({ activity, counts, limits }) =>
        (activity ?? []).map((it) => orderToTrade(it, counts, limits)),
      );
      const known = (count: number): string | number => (recorded.length > 0 ? count : 'unknown');
      return [
        month,
        new Set(days.map(({ date }) => date)).size,
        signed.filter(within).length,
        items('unobserved'),
        new Set(days.map(({ isin }) => isin)).size,
        known(sum(sent, ({ orders }) => orders)),
        known(sum(sent, ({ transactions }) => transactions)),
        items('shortfall'),
        items('difference'),
      ];
    },
  );
  const titles = [
    'Days',
    'Signed off',
    'With time unobserved',
    'Instruments',
    'Orders',
    'Trades',
    'Shortfalls',
    'Differ from the venue',
  ];
  return {
    title: 'Activity by month',
    note: 'Orders and trades are counted as for the order-to-trade ratio, on the days that a terminal recorded. Shortfalls and differences are instrument-days.',
    columns: [['Month'], ...titles.map((title): [string, number] => [title, 57])],
    rows,
  };
}

function controlCounts(controls: readonly ControlEvent[]): Section {
  const byKind = groupBy(controls, ({ kind }) => kind as string);
  return {
    title: 'Controls',
    note: 'A pull is a use of the kill function (art. 12). Refusals, stops and overrides come from the pre-trade controls (art. 15).',
    columns: [
      ['Event'],
      ['Times', 70],
      ['On days', 70],
      ['Approved by a second person', 90],
      ['With no second approval', 90],
    ],
    rows: Object.entries(CONTROL_TITLES).map(([kind, title]) => {
      const own: ControlEvent[] = byKind.get(kind) ?? [];
      const approved = own.filter(({ approver }) => approver).length;
      const alone = own.filter(({ approver, wantsApproval }) => wantsApproval && !approver).length;
      return [
        title,
        own.length,
        new Set(own.map(({ date }) => date)).size,
        ...(approved + alone > 0 ? [approved, alone] : ['', '']),
      ];
    }),
  };
}

function limitsInForce(records: RecordSet, { from, to }: DateRange): Section {
  const dayOf = reviewDayOf(records);
  const after = (held: (date: IsoDate) => boolean): LimitChanges =>
    allLimits(
      limitsAfter(
        records.facts
          .of('limits')
          .filter((it) => held(dayOf(it)))
          .map(({ body }) => body.changes),
      ),
    );
  const [first, last] = [after((date) => date < from), after((date) => date <= to)];
  const paths = records.files.some(({ tradingDay }) => tradingDay) ? Object.keys({ ...first, ...last }) : [];
  return {
    title: 'Pre-trade limits',
    note: "One that nobody had set is Bestfive's default.",
    columns: [['Limit'], ['At the start', 90], ['At the end', 90]],
    rows: paths.map((path) => [
      limitName(path),
      withSeparators(String(first[path] ?? NOT_SET)),
      withSeparators(String(last[path] ?? NOT_SET)),
    ]),
  };
}

function listed(title: string, { review }: ReviewPage, kinds: readonly ItemKind[]): Section {
  const items = review.items
    .filter(({ kind }) => kinds.includes(kind))
    .sort((a, b) => a.date.localeCompare(b.date));
  return {
    title,
    note: '',
    columns: [['Date', 52], ['Item', 66], ['Of', 96], ['What']],
    rows: items.map((it) => [
      it.date,
      ITEM_TITLES[it.kind],
      it.subject,
      [itemWords(it), actWords(it), ...it.details].filter(Boolean).join('\n'),
    ]),
  };
}

function caseSections({ cases }: ReviewPage): Section[] {
  const byCause = groupBy(cases, ({ cause }) => cause ?? 'Not known yet');
  return [
    {
      title: 'Cases by cause',
      note: '',
      columns: [['Cause'], ['Cases', 70], ['Still open', 70]],
      rows: Array.from(byCause, ([cause, own]) => [
        cause,
        own.length,
        own.filter(({ state }) => state === 'open').length,
      ]),
    },
    {
      title: 'Cases',
      note: '',
      columns: [['Date', 52], ['State', 36], ['Owner', 70], ['Case']],
      rows: cases.map((it) => [it.date, it.state, it.owner, `${it.title}\n${caseSteps(it)}`]),
    },
  ];
}

/** Of the days asked for, those before the first record and after the last are left out. */
export async function selfAssessment(
  records: RecordSet,
  request: ReportRequest & DateRange,
): Promise<SelfAssessment> {
  const dates = reviewDates(records).map(({ date }) => date);
  const [from = '', to = ''] = [
    [request.from, dates.at(-1) ?? ''].sort()[1],
    [request.to, dates[0] ?? ''].sort()[0],
  ];
  if (from > to) throw new InputError(`Nothing is recorded from ${request.from} to ${request.to}`);
  const full = await complianceReport(records, { ...request, from, to });
  const report = { ...full, title: 'Self-assessment extract', period: yearOrRange(request) };
  const page = reviewPage(report);
  if (!page) throw new Error('The extract needs the review');
  const sections = [
    byMonth(report, page),
    controlCounts(report.controls),
    limitsInForce(records, { from, to }),
    listed('Changes, overrides and stops', page, DECISIONS),
    listed('Obligations missed or at risk', page, ['balance']),
    listed('Message ratios over their limit', page, ['messages']),
    listed('Incidents', page, ['incident']),
    ...caseSections(page),
  ];
  return { report, sections };
}
