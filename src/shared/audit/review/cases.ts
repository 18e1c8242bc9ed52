// A case follows one item of a review until somebody closes it. Each step is a fact of the firm log.
import { groupBy } from '../../base/collections';
import { counted } from '../../base/words';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { CaseAct, Fact, LeftOpen } from '../firm-log/fact';
import { ITEM_TITLES, itemWords, type Review, type ReviewItem } from './review';
import type { ReviewLine } from '../records/review';

/** A short list, so that a year's cases can be counted by cause. */
export const CAUSES = [
  'Desk',
  'Our systems',
  'Venue or link',
  'Market conditions',
  'Rules or reference data',
  'Intended',
  'Other',
] as const;

export interface CaseStep {
  atUs: EpochUs;
  officer: string;
  /** What it changed, in a few words. */
  title: string;
  text: string;
}

export interface Case {
  /** The id of its item. */
  item: string;
  date: IsoDate;
  /** The item as it read when the case was opened. */
  title: string;
  state: 'open' | 'closed';
  owner: string;
  cause: string | null;
  steps: CaseStep[];
}

export function caseTitle(item: ReviewItem): string {
  const title = `${[ITEM_TITLES[item.kind], item.subject].filter(Boolean).join(', ')}: ${itemWords(item, 3)}`;
  return title.length > 400 ? `${title.slice(0, 400)}…` : title;
}

function stepTitle({ state, owner, cause }: CaseAct, first: boolean): string {
  const move = state && (state === 'closed' ? 'Closed' : first ? 'Opened' : 'Opened again');
  return [move, owner && `Owner: ${owner}`, cause && `Cause: ${cause}`].filter(Boolean).join('. ') || 'Note';
}

/** `facts` are oldest first, and so are the cases. */
export function casesOf(facts: readonly Fact<'review'>[]): Case[] {
  const steps = facts.flatMap(({ body: { act }, ...fact }) => (act.kind === 'case' ? { ...fact, act } : []));
  return Array.from(
    groupBy(steps, ({ act }) => act.item),
    ([item, own]) => {
      const latest = <Name extends 'state' | 'owner' | 'cause' | 'title'>(
        name: Name,
      ): CaseAct[Name] | undefined => own.findLast(({ act }) => act[name])?.act[name];
      return {
        item,
        date: own[0].from,
        title: latest('title') ?? item,
        state: latest('state') ?? 'open',
        owner: latest('owner') ?? '',
        cause: latest('cause') ?? null,
        steps: own.map(({ recordedUs, author, act }, index) => ({
          atUs: recordedUs,
          officer: author,
          title: stepTitle(act, index === 0),
          text: act.text,
        })),
      };
    },
  );
}

/** Those of the review's days or items, and those of earlier days that are still open. */
export function casesIn({ from, to, items }: Review, cases: readonly Case[]): Case[] {
  const listed = new Set(items.map(({ id }) => id));
  return cases.filter(
    (it) => listed.has(it.item) || (it.date <= to && (it.date >= from || it.state === 'open')),
  );
}

/** An item is open until it has a case, and a case until it is closed. */
export function leftOpen(review: Review, cases: readonly Case[]): LeftOpen {
  const followed = new Set(cases.map(({ item }) => item));
  return {
    items: review.items.flatMap(({ id }) => (followed.has(id) ? [] : id)),
    cases: casesIn(review, cases).flatMap(({ item, state }) => (state === 'open' ? item : [])),
  };
}

export function openWords({ items, cases }: LeftOpen): string {
  const parts = [
    items.length > 0 && `${counted(items.length, 'item')} without a case`,
    cases.length > 0 && counted(cases.length, 'open case'),
  ];
  return parts.filter(Boolean).join(' and ') || 'nothing open';
}

export function caseWords(found: Case | undefined): string {
  if (!found) return '';
  return found.state === 'open' ? `Open, ${found.owner}` : `Closed: ${found.cause}`;
}

/** What an officer wrote, after what was open if it is a sign-off. */
export function lineText({ leftOpen: open, text }: ReviewLine): string {
  return [open && `With ${openWords(open)}.`, text].filter(Boolean).join(' ');
}
