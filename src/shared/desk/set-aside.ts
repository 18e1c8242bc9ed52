// An event that is not valid, or that the fold cannot take, stays in the journal and is left out of the desk.
// Whatever it might have changed becomes unobserved, so that no figure that it bears on is called certain.
import { formatClock, type EpochUs } from '../market/time';
import type { Desk } from './desk';
import { doubtQuotes } from './own-quotes';
import type { Stamp } from './stamp';

/** Stands in the journal for an event that was refused, with all that it held as `text`. */
export type SetAsideEvent = { kind: 'setAside'; of: string; isin?: string; reason: string; text: string };

export interface SetAside {
  kind: string;
  isin: string | null;
  atUs: EpochUs;
  reason: string;
}

/** These say what was quoted from their own time on. */
const QUOTING_KINDS = new Set(['quote', 'snapshot', 'gap']);
/** These bear on the whole day. */
const SCORING_KINDS = new Set([
  'exemption',
  'rulesChanged',
  'venueReport',
  'reportImported',
  'peersImported',
  'logImported',
]);
/** A fault in the fold of market data could repeat by the million. */
const MAX_LISTED = 20;

function isinOf(event: Stamp): string | undefined {
  return 'isin' in event && typeof event.isin === 'string' ? event.isin : undefined;
}

function readable(_: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  const lost = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return lost ? String(value) : value;
}

export function setAsideEvent(event: Stamp, reason: string): SetAsideEvent & Omit<Stamp, 'kind'> {
  const { kind, venueUs, localUs } = event;
  const isin = isinOf(event);
  const text = JSON.stringify(event, readable);
  return { kind: 'setAside', of: kind, ...(isin && { isin }), reason, text, venueUs, localUs };
}

export function setAside(desk: Desk, event: Stamp, reason: string): void {
  const { state } = desk;
  const { kind } = event;
  const isin = isinOf(event) ?? null;
  const atUs = Math.min(event.venueUs, state.nowUs);
  const listed = (state.setAside ??= []);
  const repeated = listed.some((it) => it.kind === kind && it.reason === reason);
  if (!repeated && listed.length < MAX_LISTED) listed.push({ kind, isin, atUs, reason });

  const otherDay = 'date' in event && typeof event.date === 'string' && event.date !== desk.date;
  if (otherDay || !(QUOTING_KINDS.has(kind) || SCORING_KINDS.has(kind))) return;
  for (const each of isin && desk.terms.has(isin) ? [isin] : desk.terms.keys())
    doubtQuotes(desk, each, QUOTING_KINDS.has(kind) ? atUs : 0);
}

export function setAsideWarnings({ state, date }: Desk): string[] {
  return (state.setAside ?? []).map(({ kind, isin, atUs, reason }) => {
    const entry = `A "${kind}" entry${isin ? ` for ${isin}` : ''} of ${date} ${formatClock(atUs)}`;
    const bears = QUOTING_KINDS.has(kind) || SCORING_KINDS.has(kind);
    const effect = bears
      ? 'The time that it bears on is unobserved'
      : 'What it would have changed is missing';
    return `${entry} was set aside (${reason}). ${effect}; the entry itself is kept in Records.`;
  });
}
