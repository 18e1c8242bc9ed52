// The review as tables of a workbook.
import { changesInWords } from '../../../shared/audit/records/changes';
import { caseWords, type Case } from '../../../shared/audit/review/cases';
import { approvalWords, CONTROL_TITLES, type ControlEvent } from '../../../shared/audit/review/control-event';
import {
  ITEM_TITLES,
  itemWords,
  type GroupResult,
  type ReviewItem,
} from '../../../shared/audit/review/review';
import { spaced } from '../../../shared/base/words';
import { terminalDate, formatClock, formatUtc } from '../../../shared/market/time';
import { column, type Column } from './columns';
import { caseSteps } from './review-words';

export const RESULT_COLUMNS: Column<GroupResult>[] = [
  column('Scheme', 'text', (row) => row.scheme),
  column('Group', 'text', (row) => row.group),
  column('Period', 'text', (row) => row.period),
  column('To date', 'words', (row) =>
    [row.state && spaced(row.state), row.balance].filter(Boolean).join(': '),
  ),
  column('Met', 'count', (row) => row.met),
  column('Short', 'count', (row) => row.short),
  column('Undetermined', 'count', (row) => row.undetermined),
];

export function itemColumns(cases: readonly Case[]): Column<ReviewItem>[] {
  const byItem = new Map(cases.map((it) => [it.item, it]));
  return [
    column('When', 'text', ({ date, atUs }) =>
      atUs === null ? date : `${terminalDate(atUs)} ${formatClock(atUs)}`,
    ),
    column('Item', 'text', (row) => ITEM_TITLES[row.kind]),
    column('Of', 'text', (row) => row.subject),
    column('What', 'words', (row) => [itemWords(row), ...row.details].join('\n')),
    column('By', 'text', (row) => row.actor),
    column('Reason', 'words', (row) => row.reason),
    column('Second approval', 'text', (row) => row.approval),
    column('Case', 'text', (row) => caseWords(byItem.get(row.id))),
  ];
}

export const CASE_COLUMNS: Column<Case>[] = [
  column('Date', 'date', (row) => row.date),
  column('Case', 'words', (row) => row.title),
  column('State', 'text', (row) => row.state),
  column('Owner', 'text', (row) => row.owner),
  column('Cause', 'text', (row) => row.cause),
  column('Steps', 'words', caseSteps),
];

export const CONTROL_COLUMNS: Column<ControlEvent>[] = [
  column('Date', 'date', (row) => row.date),
  column('Time (UTC)', 'text', (row) => formatUtc(row.atUs)),
  column('Kind', 'text', (row) => CONTROL_TITLES[row.kind]),
  column('ISIN', 'text', (row) => row.isin),
  column('What', 'words', (row) => row.what),
  column('Changes', 'words', (row) => changesInWords(row.changes)),
  column('By', 'text', (row) => row.actor),
  column('Reason', 'words', (row) => row.reason),
  column('Second approval', 'text', approvalWords),
];
