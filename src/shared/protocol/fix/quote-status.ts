// What a QuoteStatusReport (AI), a MassQuoteAcknowledgement (b) or a QuoteAck (CW) says, as a whole and of each entry.
import type { Dialect } from './dialect';
import { instrumentOf, layered, valuesOf } from './fields';
import type { FixMessage } from './message';
import { massEntries, massHead, statesSizes } from './quote-entries';

export type Withdrawal = 'cancelled' | 'removed' | 'expired';
export type QuoteStatus =
  | Withdrawal
  | 'accepted'
  // It states how the quote stands now, perhaps long after it was accepted.
  | 'active'
  | 'traded'
  | 'rejected'
  | 'notFound'
  | 'pending'
  | 'unknown';

/** QuoteStatus (297) and QuoteEntryStatus (1167). A warning of a locked or crossed market leaves the quote standing. */
const CODES: Record<Exclude<QuoteStatus, 'unknown'>, number[]> = {
  accepted: [0, 12, 13],
  active: [8, 16, 18],
  traded: [21],
  rejected: [5, 11],
  cancelled: [1, 2, 3, 4, 17],
  removed: [6, 14, 15, 22, 23],
  expired: [7],
  notFound: [9],
  pending: [10, 19, 20],
};
const STATUSES = new Map(
  Object.entries(CODES).flatMap(([status, codes]) =>
    codes.map((code) => [String(code), status as QuoteStatus]),
  ),
);
/** QuoteAckStatus (1865). */
const ACK_STATUSES: Record<string, QuoteStatus | undefined> = { 0: 'pending', 1: 'accepted', 2: 'rejected' };
export const ANSWER_TYPES = new Set(['AI', 'b', 'CW']);

/** How far a cancel reaches: one quote, the instruments named, some class of instrument, or everything. */
export type Reach = 'quote' | 'instruments' | 'class' | 'all';
/** The first four values of QuoteStatus (297) are those of QuoteCancelType (298). */
export const REACHES: Record<string, Reach | undefined> = {
  ...{ 1: 'instruments', 2: 'class', 3: 'class', 4: 'all' },
  ...{ 5: 'quote', 6: 'all', 7: 'class', 8: 'class' },
};

export interface Statement {
  status: QuoteStatus;
  fields: FixMessage;
  isin: string | undefined;
  /** QuoteEntryID (299). */
  entryId: string | undefined;
}

export interface QuoteAnswer extends Statement {
  /** QuoteMsgID (1166) and QuoteID (117). */
  ids: string[];
  reach: Reach;
  entries: Statement[];
  /** It answers a QuoteStatusRequest, and so no quote or cancel. */
  listed: boolean;
}

export function isWithdrawal(status: QuoteStatus): status is Withdrawal {
  return status === 'cancelled' || status === 'removed' || status === 'expired';
}

export function isStanding(status: QuoteStatus): boolean {
  return status === 'accepted' || status === 'active' || status === 'traded';
}

function statusOf(head: FixMessage): QuoteStatus {
  if (head.type === 'CW') return ACK_STATUSES[head.get(1865) ?? ''] ?? 'unknown';
  const code = head.get(297);
  if (code !== undefined) return STATUSES.get(code) ?? 'unknown';
  return head.get(300) !== undefined ? 'rejected' : statesSizes(head) ? 'active' : 'unknown';
}

function entryStatusOf(entry: FixMessage, whole: QuoteStatus): QuoteStatus {
  const code = entry.get(1167);
  if (code !== undefined) return STATUSES.get(code) ?? 'unknown';
  return entry.get(368) === undefined ? whole : 'rejected';
}

export function answerOf(message: FixMessage, dialect: Dialect): QuoteAnswer {
  const head = massHead(message);
  const status = statusOf(head);
  const statement = (fields: FixMessage): Omit<Statement, 'status' | 'fields'> => ({
    isin: instrumentOf(fields, dialect),
    entryId: fields.get(299),
  });
  const entries = (head === message ? [] : massEntries(message)).map((entry) => ({
    ...statement(entry),
    status: entryStatusOf(entry, status),
    fields: layered(entry, head),
  }));
  const code = Number(message.get(297));
  return {
    ...statement(head),
    status: head === message && head.get(299) !== undefined ? entryStatusOf(head, status) : status,
    fields: head,
    ids: valuesOf(message, [1166, 117]),
    reach: (code <= 4 && REACHES[code]) || 'quote',
    entries,
    listed: message.get(649) !== undefined,
  };
}

/** The reason for a refusal, in the venue's words or by its code. */
export function refusalOf({ fields, status }: Statement): string {
  const text = fields.get(1328) ?? fields.get(58);
  const tag = [368, 300].find((it) => fields.get(it) !== undefined);
  if (tag === 368 || (tag && !text)) return `The venue refused the quote (${tag}=${fields.get(tag)})`;
  return (
    text?.slice(0, 900) ??
    (isWithdrawal(status) ? `The quote was ${status} at once` : 'The venue gave no reason')
  );
}
