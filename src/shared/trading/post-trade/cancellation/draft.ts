// A request to cancel a trade, before it is made: whether it can be, its arithmetic, and the email.
import type { CancellationDraft, CancellationPreview } from '../api';
import type { Desk } from '../../../desk/desk';
import { InputError } from '../../../base/errors';
import { DEFAULT_CITY, formatClock, formatMinute, formatUtc } from '../../../market/time';
import { formatMicros, parseTyped, toMicros } from '../../../market/units';
import type { CancellationMethod, Evidence } from '../../../protocol/cancellation';
import { tradeOf, type OwnTrade } from '../settlement/slice';
import { appraisalLines, appraise, parseTwoWay, type Appraisal } from './appraisal';
import { askByUs, cancellationRulesOf, decideByUs, METHOD_NAMES, requestFault } from './rules';
import { cancellationOf, cancellationsSlice, isOpen } from './slice';

export function requireTrade(desk: Desk, tradeId: string): OwnTrade {
  const trade = tradeOf(desk, tradeId);
  if (!trade) throw new InputError(`The firm has no trade ${tradeId} on ${desk.date}`);
  return trade;
}

/** Why this request cannot be made now, or null. */
export function cancellationFault(desk: Desk, trade: OwnTrade, method: CancellationMethod): string | null {
  const { tradeId, atUs } = trade;
  if (cancellationOf(desk, tradeId)) return `Trade ${tradeId} is already cancelled`;
  if (isOpen(desk.slice(cancellationsSlice).cases.get(tradeId))) {
    return `A request to cancel trade ${tradeId} is already open`;
  }
  return requestFault(
    cancellationRulesOf(desk.terms.get(trade.isin)?.listing),
    method,
    atUs,
    desk.state.nowUs,
  );
}

function afterCloseWarning(desk: Desk, { isin }: OwnTrade): string | null {
  const listing = desk.terms.get(isin)?.listing;
  const closeUs = listing?.instantOf(listing.rulebook.phases.closed) ?? Infinity;
  if (desk.state.nowUs < closeUs) return null;
  return `The market closed at ${formatMinute(closeUs)}. The venue takes requests only just after the close.`;
}

function procedureOf(desk: Desk, trade: OwnTrade, method: CancellationMethod): string {
  if (method === 'agreement')
    return 'The venue asks the counterparty, and cancels the trade only if it agrees.';
  const rules = cancellationRulesOf(desk.terms.get(trade.isin)?.listing);
  const test =
    method === 'poll'
      ? 'polls banks that are not party to the trade'
      : 'tests the price against the BondVision mid';
  const askedUs = Math.min(desk.state.nowUs, askByUs(rules, trade.atUs));
  const decision = formatMinute(decideByUs(rules, trade.atUs, askedUs));
  return `The venue asks the counterparty. If it does not agree, the venue ${test} and decides by ${decision}.`;
}

function typedEvidence({ method, quotes, mid, spreads }: CancellationDraft): Evidence | null {
  const filled = (texts: string[]): string[] => texts.filter((text) => text.trim());
  const decimal = (text: string, what: string): string => formatMicros(parseTyped(text, what));
  if (method === 'poll' && filled(quotes).length > 0)
    return { method, quotes: filled(quotes).map(parseTwoWay) };
  if (method !== 'mid' || filled([mid, ...spreads]).length === 0) return null;
  return {
    method,
    mid: decimal(mid, 'The mid'),
    spreads: filled(spreads).map((it) => decimal(it, 'The spread')),
  };
}

function appraiseDraft(
  desk: Desk,
  trade: OwnTrade,
  draft: CancellationDraft,
): Pick<CancellationPreview, 'appraisal' | 'appraisalFault'> {
  const claim = {
    side: trade.side,
    price: toMicros(trade.price),
    listing: desk.terms.get(trade.isin)?.listing,
  };
  try {
    const evidence = typedEvidence(draft);
    const appraisal =
      evidence && appraise(cancellationRulesOf(desk.terms.get(trade.isin)?.listing), evidence, claim);
    return { appraisal, appraisalFault: null };
  } catch (error) {
    if (error instanceof InputError) return { appraisal: null, appraisalFault: error.message };
    throw error;
  }
}

interface Sender {
  firm: string;
  trader: string;
}

function emailOf(
  desk: Desk,
  trade: OwnTrade,
  { method, reason }: CancellationDraft,
  appraisal: Appraisal | null,
  { firm, trader }: Sender,
): string {
  const { tradeId, isin, side, size, atUs } = trade;
  const { participant } = desk.state;
  const listing = desk.terms.get(isin)?.listing;
  const price = listing?.formatPrice(toMicros(trade.price)) ?? trade.price;
  const fallback = method === 'agreement' ? '' : `, or failing that ${METHOD_NAMES[method]}`;
  return [
    `Subject: Cancellation request, trade ${tradeId}, ${isin}`,
    '',
    `We ask you to cancel this trade by agreement with the counterparty${fallback}.`,
    '',
    `Participant: ${firm ? `${firm} (${participant})` : participant}`,
    `Trade: ${tradeId}`,
    `Instrument: ${desk.describe(isin)} (${isin})`,
    `Time: ${desk.date} ${formatClock(atUs)} ${DEFAULT_CITY} (${formatUtc(atUs)})`,
    `We ${side === 'buy' ? 'bought' : 'sold'}: ${size} million ${listing?.instrument.currency ?? ''}`.trimEnd(),
    listing?.quotedIn === 'yield' ? `Yield: ${price}%` : `Price: ${price}`,
    ...(reason ? [`Reason: ${reason}`] : []),
    ...(appraisal ? ['', 'Our own figures, which are indicative:', ...appraisalLines(appraisal)] : []),
    '',
    `Trader ${trader}`,
  ].join('\n');
}

export function previewCancellation(
  desk: Desk,
  draft: CancellationDraft,
  sender: Sender,
): CancellationPreview {
  const trade = requireTrade(desk, draft.tradeId);
  const worked = appraiseDraft(desk, trade, draft);
  const faultOf = (method: CancellationMethod): string | null => cancellationFault(desk, trade, method);
  return {
    faults: { agreement: faultOf('agreement'), poll: faultOf('poll'), mid: faultOf('mid') },
    warning: afterCloseWarning(desk, trade),
    procedure: procedureOf(desk, trade, draft.method),
    ...worked,
    email: emailOf(desk, trade, draft, worked.appraisal, sender),
  };
}
