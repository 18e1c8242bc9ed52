// Control events, waiting exemptions and message ratios, as items of the review.
import { groupBy } from '../../../shared/base/collections';
import { counted } from '../../../shared/base/words';
import {
  approvalWords,
  type ControlEvent,
  type ControlKind,
} from '../../../shared/audit/review/control-event';
import { reviewItem, type ReviewItem } from '../../../shared/audit/review/review';
import { orderToTrade, type OrderToTradeLimits } from '../../../shared/compliance/conduct/order-to-trade';
import type { InstrumentActivity } from '../../../shared/compliance/conduct/quarter-edits';
import { timeWords, type ExemptionCase } from '../../../shared/compliance/exemptions/exemptions';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate, formatClock } from '../../../shared/market/time';
import type { OrderCounts } from '../../../shared/rulebook/conduct';

export type NameOf = (isin: string | null | undefined) => string;

/** These can come by the hundred, and a day's are one item. The export of control events has each. */
const FOLDED: Partial<Record<ControlKind, string>> = {
  pull: 'pull',
  refusal: 'refusal',
  incident: 'incident',
  stop: 'stop event',
};
const MAX_DETAILS = 40;

/** A stop stays with its lifting, and apart from other instruments'. */
function itemIdOf({ id, date, kind, isin }: ControlEvent): string {
  if (!FOLDED[kind]) return id;
  return kind === 'stop' ? `${date} stop ${isin ?? 'all'}` : `${date} ${kind}`;
}

export function controlItems(events: readonly ControlEvent[], nameOf: NameOf): ReviewItem[] {
  return Array.from(groupBy(events, itemIdOf), ([id, own]) => {
    const [first] = own;
    const { kind, date, atUs, what, changes, actor, reason } = first;
    const isin = own.every((it) => it.isin === first.isin) ? first.isin : null;
    const about = { id, kind, date, atUs, isin, subject: nameOf(isin) };
    if (own.length === 1)
      return reviewItem({ ...about, summary: what, changes, actor, reason, approval: approvalWords(first) });
    const lines = own.slice(0, MAX_DETAILS).map((it) => {
      const name = !isin && it.isin ? ` ${nameOf(it.isin)}:` : '';
      return `${formatClock(it.atUs)}${name} ${it.what}${it.actor ? ` (${it.actor})` : ''}`;
    });
    const more =
      own.length > MAX_DETAILS
        ? [`${own.length - MAX_DETAILS} more are in the export of control events`]
        : [];
    const summary = `${counted(own.length, FOLDED[kind] ?? '')}. The first: ${what}`;
    return reviewItem({ ...about, summary, details: [...lines, ...more] });
  });
}

const WAITING: Partial<Record<ExemptionCase['state'], string>> = {
  proposed: 'The venue has not been notified',
  notified: 'The venue has not answered',
};

/** It stays on every review from the day that it concerns or was proposed on, until the venue has answered. */
export function exemptionItems(cases: readonly ExemptionCase[], to: IsoDate, nameOf: NameOf): ReviewItem[] {
  return cases.toReversed().flatMap(({ id, exemption, state, steps: [proposal] }) => {
    const { date, isin = null, group, reason } = exemption;
    if (!WAITING[state] || !proposal || (date > to && terminalDate(proposal.atUs) > to)) return [];
    return reviewItem({
      id: `${date} exemption ${id}`,
      kind: 'exemption',
      date: date < to ? date : to,
      isin,
      subject: group ?? nameOf(isin),
      summary: `${WAITING[state]}: ${date}, ${timeWords(exemption)}`,
      actor: proposal.trader,
      reason,
    });
  });
}

export interface Messages {
  date: IsoDate;
  /** Null for a day that no workstation recorded. */
  activity: readonly InstrumentActivity[] | null;
  counts: OrderCounts;
  limits: OrderToTradeLimits;
}

export function messageItems({ date, activity, counts, limits }: Messages): ReviewItem[] {
  return (activity ?? []).flatMap((row) => {
    const { overLimit, orders, transactions, byNumber, byVolume } = orderToTrade(row, counts, limits);
    if (!overLimit) return [];
    const against = (name: string, ratio: number | null, limit: number | null): string[] =>
      limit === null
        ? []
        : [`${name} ${ratio === null ? 'with no trade' : ratio.toFixed(1)} (limit ${limit})`];
    const ratios = [
      ...against('by number', byNumber, limits.byNumber),
      ...against('by volume', byVolume, limits.byVolume),
    ];
    return reviewItem({
      id: `${date} messages ${row.isin}`,
      kind: 'messages',
      date,
      isin: row.isin,
      subject: row.description,
      summary: `${counted(orders, 'order')} to ${counted(transactions, 'trade')}: ${ratios.join(', ')}`,
    });
  });
}

export function messageNotes(days: readonly Messages[]): string[] {
  const unlimited = days.some(({ limits }) => limits.byNumber === null && limits.byVolume === null);
  if (days.some(({ activity }) => activity) && unlimited)
    return ['Message ratios are not checked where no limit is set for them.'];
  return days.some(({ activity }) => !activity)
    ? ['Message ratios are known only for days that a terminal recorded.']
    : [];
}
