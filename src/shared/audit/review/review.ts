// The daily review: the results of a day or a period, and what in it needs a person.
import { groupBy, sum } from '../../base/collections';
import { counted } from '../../base/words';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { OutlookState } from '../../obligations/forecast/types';
import { changesInWords, type Change } from '../records/changes';
import { CONTROL_TITLES } from './control-event';

const { override, limits, rules, certificate, withdrawal, position, ...routine } = CONTROL_TITLES;

/** In the order of the review: what people decided, then the obligations, then what the controls did. */
export const ITEM_TITLES = {
  override,
  limits,
  rules,
  certificate,
  withdrawal,
  position,
  balance: 'Balance',
  shortfall: 'Shortfall',
  difference: 'Differs from venue',
  unobserved: 'Unobserved time',
  caps: 'Caps unknown',
  exemption: 'Exemption',
  messages: 'Message ratio',
  ...routine,
};
export type ItemKind = keyof typeof ITEM_TITLES;

export interface ReviewItem {
  /** The same in every review that lists it, so that its case follows it. */
  id: string;
  kind: ItemKind;
  date: IsoDate;
  /** An instrument or a group; empty for the whole firm. */
  subject: string;
  isin: string | null;
  summary: string;
  details: string[];
  changes: Change[];
  /** These are null but for one act. */
  atUs: EpochUs | null;
  actor: string | null;
  reason: string | null;
  approval: string | null;
}

/** One group under one scheme. */
export interface GroupResult {
  scheme: string;
  group: string;
  /** Of the instrument-days under review. */
  met: number;
  short: number;
  undetermined: number;
  /** The month or the quarter that it is judged over, and where that stands after the last day under review. */
  period: string;
  state: OutlookState | null;
  balance: string;
}

export interface Review {
  from: IsoDate;
  to: IsoDate;
  results: GroupResult[];
  items: ReviewItem[];
  /** What it could not check. */
  notes: string[];
}

export function reviewItem(
  item: Pick<ReviewItem, 'id' | 'kind' | 'date' | 'summary'> & Partial<ReviewItem>,
): ReviewItem {
  const act = { atUs: null, actor: null, reason: null, approval: null };
  return { subject: '', isin: null, details: [], changes: [], ...act, ...item };
}

/** On one line, with at most `most` of its changes. */
export function itemWords({ kind, summary, changes }: ReviewItem, most = Infinity): string {
  const more = changes.length > most ? `; and ${changes.length - most} more` : '';
  // Of limits, the changes say it all.
  return [kind !== 'limits' && summary, changesInWords(changes.slice(0, most)) + more]
    .filter(Boolean)
    .join('. ');
}

export function actWords({
  actor,
  reason,
  approval,
}: Pick<ReviewItem, 'actor' | 'reason' | 'approval'>): string {
  return [actor && `By ${actor}`, reason && `Reason: ${reason}`, approval].filter(Boolean).join('. ');
}

export function countsByKind(items: readonly ReviewItem[]): [title: string, count: number][] {
  const byKind = groupBy(items, ({ kind }) => kind);
  return Object.entries(ITEM_TITLES).flatMap(([kind, title]) => {
    const count = byKind.get(kind as ItemKind)?.length;
    return count ? [[title, count]] : [];
  });
}

export function countsInWords(items: readonly ReviewItem[]): string {
  const kinds = countsByKind(items).map(([title, count]) => `${title} ${count}`);
  return items.length > 0 ? `${counted(items.length, 'item')}: ${kinds.join(', ')}` : 'No item';
}

export function resultWords({
  met,
  short,
  undetermined,
}: Pick<GroupResult, 'met' | 'short' | 'undetermined'>): string {
  const counts = Object.entries({ met, short, undetermined }).filter(([, count]) => count > 0);
  return counts.map(([word, count]) => `${count} ${word}`).join(', ') || 'no obligation';
}

/** A line for each scheme. */
export function schemeResults({ results }: Review): [scheme: string, words: string][] {
  return Array.from(
    groupBy(results, ({ scheme }) => scheme),
    ([scheme, rows]) => {
      const total = (name: 'met' | 'short' | 'undetermined'): number => sum(rows, (row) => row[name]);
      return [
        scheme,
        resultWords({ met: total('met'), short: total('short'), undetermined: total('undetermined') }),
      ];
    },
  );
}

/** For a message that leaves the firm's systems: counts only, with no price and nothing that anybody typed. */
export function reviewSummary(review: Review): string[] {
  return [...schemeResults(review).map((line) => line.join(': ')), countsInWords(review.items)];
}

/** Certain, whatever the caps and the unobserved time turn out to be. */
export function hasShortfall({ items }: Review): boolean {
  return items.some(({ kind }) => kind === 'shortfall');
}
