// The day as a strip: for each stretch of the window, whether it counted and if not why.
import type { CapOutlook } from '../obligations/forecast/types';
import { overlapUs, type Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import { MICROS, type Micros } from '../market/units';
import type { Obligation } from '../obligations/obligation';
import { spreadAnswer, type Reason, type SpreadAnswer } from './counting';
import type { QuoteChange } from '../market/quote';
import { widestAdmitted } from '../obligations/caps';
import { certainCap, type Evidence } from '../obligations/evidence';
import { judgedQuote, momentAmong, sizeFaultUnder, onCountedVenue } from '../obligations/standing';

/** A stretch counts, or is too wide, only where that is certain. */
const BY_SPREAD = {
  yes: 'counts',
  likely: 'likelyCounts',
  doubtful: 'nearCap',
  unknown: 'capUnknown',
  unlikely: 'likelyTooWide',
  no: 'tooWide',
} as const satisfies Record<SpreadAnswer, string>;

export type ShownReason = Reason | (typeof BY_SPREAD)[SpreadAnswer];

export interface Stretch extends Span {
  reason: Reason;
  /** The spread of the quote that speaks for the firm, in the class's unit, and its smaller side. */
  spread: number | null;
  size: number | null;
}

interface StripInput {
  obligation: Obligation;
  unobserved: readonly Span[];
  halts: readonly Span[];

  widest: Micros;
}

type Judged = Omit<Stretch, keyof Span>;

function bare(reason: Reason): Judged {
  return { reason, spread: null, size: null };
}

function within(spans: readonly Span[], atUs: EpochUs): boolean {
  return overlapUs(spans, atUs, atUs + 1) > 0;
}

function judge(input: StripInput, quotes: ReadonlyMap<string, QuoteChange>, atUs: EpochUs): Judged {
  const { obligation } = input;
  if (!within(obligation.counted, atUs)) return bare('exempt');
  const live = [...quotes.values()];
  const quote = judgedQuote(obligation, momentAmong(obligation, live));
  if (quote) {
    const reason = sizeFaultUnder(obligation, quote) ?? (quote.spread <= input.widest ? 'counts' : 'tooWide');
    return { reason, spread: quote.spread / MICROS, size: quote.size / MICROS };
  }
  if (within(input.unobserved, atUs)) return bare('linkDown');
  if (within(input.halts, atUs)) return bare('halted');
  if (quotes.size === 0) return bare('noQuote');
  const placed = live.filter((it) => onCountedVenue(obligation, it));
  if (placed.length === 0) return bare('otherVenue');
  return bare(placed.some(({ bid, ask }) => bid && ask) ? 'notFlagged' : 'oneSide');
}

/** Neighbouring stretches differ in reason, spread or size. `widest` is the widest spread that passes. */
export function stripOf(
  { obligation, quoting }: Evidence,

  widest = Infinity,
): Stretch[] {
  const { window, counted } = obligation;
  const input = { obligation, widest, unobserved: quoting.unobserved, halts: quoting.halts() };
  const endUs = Math.min(window.toUs, quoting.untilUs);
  const changes = quoting.changes();
  const edges = [...counted, ...input.unobserved, ...input.halts].flatMap((span) => [span.fromUs, span.toUs]);
  const quotes = new Map<string, QuoteChange>();
  const strip: Stretch[] = [];
  for (let fromUs = window.fromUs, next = 0; fromUs < endUs;) {
    for (let change = changes[next]; change && change.atUs <= fromUs; change = changes[++next]) {
      if (change.bid || change.ask) quotes.set(change.quoteId, change);
      else quotes.delete(change.quoteId);
    }
    let toUs = Math.min(endUs, changes[next]?.atUs ?? endUs);
    for (const edgeUs of edges) if (edgeUs > fromUs && edgeUs < toUs) toUs = edgeUs;
    const { reason, spread, size } = judge(input, quotes, fromUs);
    const last = strip.at(-1);
    if (last?.reason === reason && last.spread === spread && last.size === size) last.toUs = toUs;
    else strip.push({ fromUs, toUs, reason, spread, size });
    fromUs = toUs;
  }
  return strip;
}

/** With no estimate: a spread beyond what is certain of the cap is too wide only where the cap is final. */
export function certainStrip(evidence: Evidence): (Span & { reason: Reason | 'capUnknown' })[] {
  const cap = certainCap(evidence);
  return byReason(stripOf(evidence, widestAdmitted(cap))).map((it) =>
    it.reason === 'tooWide' && cap.basis !== 'final' ? { ...it, reason: 'capUnknown' } : it,
  );
}

/** Judges the spreads of a strip that was made without a cap, by what is known of the cap. */
export function underCap(strip: readonly Stretch[], cap: CapOutlook): (Span & { reason: ShownReason })[] {
  const judged = strip.map(({ fromUs, toUs, reason, spread }) => {
    const answer = reason === 'counts' && spread !== null && spreadAnswer(Math.round(spread * MICROS), cap);
    return { fromUs, toUs, reason: answer ? BY_SPREAD[answer] : reason };
  });
  return byReason(judged);
}

/** Joins neighbours that have the same reason. */
export function byReason<R>(strip: readonly (Span & { reason: R })[]): (Span & { reason: R })[] {
  const joined: (Span & { reason: R })[] = [];
  for (const { fromUs, toUs, reason } of strip) {
    const last = joined.at(-1);
    if (last?.reason === reason) last.toUs = toUs;
    else joined.push({ fromUs, toUs, reason });
  }
  return joined;
}
