// The one function behind the review screen, the reports' first page and the day's summary. It reads nothing.
import type { ControlEvent } from '../../../shared/audit/review/control-event';
import { ITEM_TITLES, type Review, type ReviewItem } from '../../../shared/audit/review/review';
import type { ExemptionCase } from '../../../shared/compliance/exemptions/exemptions';
import type { IsoDate } from '../../../shared/market/dates';
import type { Instrument } from '../../../shared/market/instrument';
import type { SchemeDay, SchemeEvaluation } from '../../../shared/obligations/results';
import { balanceOf } from './balance';
import {
  controlItems,
  exemptionItems,
  messageItems,
  messageNotes,
  type Messages,
  type NameOf,
} from './control-items';

/** A log alone gives only the first two. */
export interface ReviewInput {
  evaluation: SchemeEvaluation;
  /** Of `figureItems`, for each day. A long period's evidence does not fit in memory at once. */
  figureItems: readonly ReviewItem[];
  toDate?: { quarter: readonly SchemeDay[]; through: IsoDate } | null;
  instruments?: Iterable<Pick<Instrument, 'isin' | 'description'>>;
  controls?: readonly ControlEvent[];
  exemptions?: readonly ExemptionCase[];
  messages?: readonly Messages[];
}

const ORDER = Object.keys(ITEM_TITLES);

export function dailyReview(input: ReviewInput): Review {
  const {
    evaluation,
    toDate = null,
    instruments = [],
    controls = [],
    exemptions = [],
    messages = [],
  } = input;
  const { from, to } = evaluation;
  const names = new Map(Array.from(instruments, ({ isin, description }) => [isin, description]));
  const nameOf: NameOf = (isin) => (isin ? (names.get(isin) ?? isin) : '');
  const balance = balanceOf(evaluation, toDate);
  const items = [
    ...controlItems(controls, nameOf),
    ...balance.items,
    ...input.figureItems,
    ...exemptionItems(exemptions, to, nameOf),
    ...messages.flatMap(messageItems),
  ];
  return {
    from,
    to,
    results: balance.results,
    items: items.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)),
    notes: [...balance.notes, ...messageNotes(messages)],
  };
}
