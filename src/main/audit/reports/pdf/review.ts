// The first page: what needs a person, and what people have done about it.
import { caseWords, type Case } from '../../../../shared/audit/review/cases';
import {
  actWords,
  countsByKind,
  ITEM_TITLES,
  itemWords,
  resultWords,
  type GroupResult,
  type ItemKind,
  type ReviewItem,
} from '../../../../shared/audit/review/review';
import { capitalise, spaced } from '../../../../shared/base/words';
import { terminalDate, formatMinute } from '../../../../shared/market/time';
import {
  caseSteps,
  reviewFacts,
  reviewHeading,
  signOffOn,
  signOffWords,
  type ReviewPage,
} from '../review-words';
import { INK, type Paper } from './paper';
import { drawTable, type PdfColumn } from './table';

/** A new rulebook can change hundreds of values. The workbook has them all. */
const MAX_CHANGES = 12;
const MAX_DETAILS = 8;

/** Over several days these are only counted, since the tables that follow give each instrument's day. */
const DAILY_KINDS: readonly ItemKind[] = [
  'shortfall',
  'difference',
  'unobserved',
  'caps',
  'pull',
  'refusal',
  'incident',
];

const RESULTS: PdfColumn<GroupResult>[] = [
  { title: 'Scheme', width: 78, text: (row) => row.scheme },
  { title: 'Group', width: 60, text: (row) => row.group },
  {
    title: 'Results',
    width: 112,
    text: resultWords,
    style: (row) => (row.short > 0 ? { color: INK.bad } : {}),
  },
  { title: 'Period', width: 42, text: (row) => row.period },
  {
    title: 'Stands',
    width: 58,
    text: (row) => spaced(row.state ?? ''),
    style: ({ state }) => (state === 'lost' || state === 'atRisk' ? { color: INK.bad } : {}),
  },
  { title: 'To date', text: (row) => row.balance },
];

const CASES: PdfColumn<Case>[] = [
  { title: 'Date', width: 52, text: (row) => row.date },
  { title: 'Case', text: (row) => `${row.title}\n${caseSteps(row)}` },
  { title: 'Owner', width: 70, text: (row) => row.owner },
  { title: 'Cause', width: 62, text: (row) => row.cause ?? '' },
  { title: 'State', width: 36, text: (row) => capitalise(row.state) },
];

function itemText(item: ReviewItem): string {
  // A shortfall's figures follow in the instruments' table.
  const details = item.kind === 'shortfall' ? [] : item.details;
  const more = details.length > MAX_DETAILS ? 'The workbook has more' : '';
  return [itemWords(item, MAX_CHANGES), actWords(item), ...details.slice(0, MAX_DETAILS), more]
    .filter(Boolean)
    .join('\n');
}

function drawItems(paper: Paper, items: readonly ReviewItem[], { review, cases }: ReviewPage): void {
  const oneDay = review.from === review.to;
  const byItem = new Map(cases.map((it) => [it.item, it]));
  const when = ({ date, atUs }: ReviewItem): string => {
    if (atUs === null) return oneDay ? '' : date;
    const day = terminalDate(atUs);
    return `${oneDay && day === review.to ? '' : `${day} `}${formatMinute(atUs)}`;
  };
  const columns: PdfColumn<ReviewItem>[] = [
    {
      title: 'Item',
      width: 72,
      text: (row) => ITEM_TITLES[row.kind],
      style: () => ({ face: 'bold', size: 6.8 }),
    },
    { title: 'When', width: 46, text: when },
    { title: 'Of', width: 96, text: (row) => row.subject },
    { title: 'What', text: itemText },
    { title: 'Case', width: 58, text: (row) => caseWords(byItem.get(row.id)) },
  ];
  if (items.length > 0) drawTable(paper, columns, items);
}

function drawDays(paper: Paper, { review, lines, dates }: ReviewPage): void {
  const counts = (date: string): string =>
    countsByKind(review.items.filter((it) => it.date === date && DAILY_KINDS.includes(it.kind)))
      .map((count) => count.join(' '))
      .join(', ');
  const columns: PdfColumn<string>[] = [
    { title: 'Date', width: 52, text: (date) => date },
    { title: 'Other items, which the workbook lists', text: counts },
    { title: 'Sign-off', width: 210, text: (date) => signOffWords(signOffOn(lines, date)) },
  ];
  if (dates.length > 0) drawTable(paper, columns, dates);
}

function drawResults(paper: Paper, { review }: ReviewPage): void {
  // A log alone has no month or quarter to date.
  const filled = RESULTS.filter(({ text }) => review.results.some((row) => text?.(row)));
  if (review.results.length > 0) drawTable(paper, filled, review.results);
  for (const note of review.notes) paper.note(note);
}

export function drawReview(paper: Paper, page: ReviewPage): void {
  const { review, cases } = page;
  const oneDay = review.from === review.to;
  paper.heading(reviewHeading(review));
  paper.facts(reviewFacts(page));
  drawResults(paper, page);
  drawItems(
    paper,
    oneDay ? review.items : review.items.filter(({ kind }) => !DAILY_KINDS.includes(kind)),
    page,
  );
  if (!oneDay) drawDays(paper, page);
  if (cases.length === 0) return;
  paper.heading('Cases');
  drawTable(paper, CASES, cases);
}
