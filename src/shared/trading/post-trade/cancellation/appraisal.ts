// A fair value with its arithmetic written out, for the screen, the email, the command line and the venue.
import type Fraction from 'fraction.js';
import { InputError } from '../../../base/errors';
import { formatMicros, MICROS, parseTyped, toMicros, type Micros } from '../../../market/units';
import type { Evidence, TwoWay } from '../../../protocol/cancellation';
import type { TradeSide } from '../../../protocol/fields';
import type { Listing } from '../../../rulebook/listing';
import { isCancellable, midValue, pollValue, type FairLimits, type PollValue } from './fair-value';
import type { CancellationRules } from './rules';

/** The trade, from the side of whoever asks. Without a listing, every figure is taken as a price. */
interface Claim {
  side: TradeSide;
  price: Micros;
  listing?: Listing;
}

export interface Appraisal {
  method: Evidence['method'];
  /** In prices. `dropped` says why a pair is left out. */
  quotes: (TwoWay & { dropped: string | null })[];
  /** The fair bid and offer of a poll. */
  fair: TwoWay | null;
  low: string;
  high: string;
  cancellable: boolean;
  steps: { label: string; working: string }[];
  verdict: string;
}

export function cleanPrice(listing: Listing | undefined, quoted: Micros): Micros {
  return listing ? Math.round(listing.priceOf(quoted) * MICROS) : quoted;
}

/** A pair as a person writes it: `108.60/109.60`. */
export function parseTwoWay(text: string): TwoWay {
  const sides = text.split('/');
  if (sides.length !== 2) throw new InputError(`"${text}" is not a quote; write it as BID/ASK`);
  const [bid = '', ask = ''] = sides;
  return {
    bid: formatMicros(parseTyped(bid, `In "${text}", the bid`)),
    ask: formatMicros(parseTyped(ask, `In "${text}", the ask`)),
  };
}

function shown(price: Micros): string {
  return formatMicros(price, 2);
}

function shownExact(value: Fraction): string {
  return shown(value.mul(MICROS).round().valueOf());
}

function judge(
  limits: FairLimits,
  { side, price, listing }: Claim,
): Pick<Appraisal, 'low' | 'high' | 'cancellable' | 'verdict'> {
  const clean = cleanPrice(listing, price);
  if (clean <= 0) throw new InputError(`${shown(clean)} is not a possible price`);
  const cancellable = isCancellable(limits, side, clean);
  const [low, high] = [shownExact(limits.low), shownExact(limits.high)];
  const trade = `The ${side === 'sell' ? 'sale' : 'purchase'} at ${shown(clean)}`;
  const limit = side === 'sell' ? `below the low limit of ${low}` : `above the high limit of ${high}`;
  const verdict = cancellable
    ? `${trade} is ${limit}, so it can be cancelled.`
    : `${trade} is not ${limit}, so it stands.`;
  return { low, high, cancellable, verdict };
}

function whyDropped({ highestBid, lowestOffer }: PollValue, place: number): string | null {
  if (place === highestBid) return place === lowestOffer ? 'highest bid and lowest offer' : 'highest bid';
  return place === lowestOffer ? 'lowest offer' : null;
}

function appraisePoll(rules: CancellationRules, quoted: readonly TwoWay[], claim: Claim): Appraisal {
  const priceOf = (text: string): Micros => cleanPrice(claim.listing, toMicros(text));
  const pairs = quoted.map(({ bid, ask }) => ({ bid: priceOf(bid), ask: priceOf(ask) }));
  const value = pollValue(rules.poll, pairs);
  const quotes = pairs.map(({ bid, ask }, place) => ({
    bid: shown(bid),
    ask: shown(ask),
    dropped: whyDropped(value, place),
  }));
  const kept = quotes.filter((quote) => !quote.dropped);
  const fair = { bid: shown(value.bid), ask: shown(value.ask) };
  const average = (side: keyof TwoWay): string =>
    `(${kept.map((quote) => quote[side]).join(' + ')}) ÷ ${kept.length} → ${fair[side]}`;
  const margin = `${rules.poll.marginPct}% × ${shown(value.ask - value.bid)}`;
  const result = judge(value, claim);
  const steps = [
    { label: 'Fair bid', working: average('bid') },
    { label: 'Fair offer', working: average('ask') },
    { label: 'Low limit', working: `${fair.bid} − ${margin} = ${result.low}` },
    { label: 'High limit', working: `${fair.ask} + ${margin} = ${result.high}` },
  ];
  return { method: 'poll', quotes, fair, steps, ...result };
}

function appraiseMid(rules: CancellationRules, mid: Micros, spreads: Micros[], claim: Claim): Appraisal {
  if (!rules.mid) throw new InputError('These rules have no cancellation by BondVision mid');
  const value = midValue(rules.mid, mid, spreads);
  const spread = shownExact(value.spread);
  const margin = `${rules.mid.factor} × ${spread} ÷ 2`;
  const result = judge(value, claim);
  const steps = [
    {
      label: 'Average spread',
      working: `(${spreads.map(shown).join(' + ')}) ÷ ${spreads.length} = ${spread}`,
    },
    { label: 'Low limit', working: `${shown(mid)} − ${margin} = ${result.low}` },
    { label: 'High limit', working: `${shown(mid)} + ${margin} = ${result.high}` },
  ];
  return { method: 'mid', quotes: [], fair: null, steps, ...result };
}

export function appraise(rules: CancellationRules, evidence: Evidence, claim: Claim): Appraisal {
  return evidence.method === 'poll'
    ? appraisePoll(rules, evidence.quotes, claim)
    : appraiseMid(rules, toMicros(evidence.mid), evidence.spreads.map(toMicros), claim);
}

export function appraisalLines({ quotes, steps, verdict }: Appraisal): string[] {
  return [
    ...quotes.map(({ bid, ask, dropped }) => `${bid}/${ask}${dropped ? `  dropped: ${dropped}` : ''}`),
    ...(quotes.length > 0 ? [''] : []),
    ...steps.map(({ label, working }) => `${label.padEnd(15)}${working}`),
    '',
    verdict,
  ];
}
