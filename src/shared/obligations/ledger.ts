// Time by spread and size for one instrument and day. It holds no "compliant seconds", so any cap can be
// applied afterwards, and a change costs the same at 17:00 as at 08:00. It is plain data, fit for a snapshot.
import { overlapUs } from '../market/spans';
import type { EpochUs } from '../market/time';
import type { Obligation } from './obligation';
import { momentAfter, type Ranking } from './ranking';
import { momentOfOne, standingOf, canPair, withPairs, type Moment, type Standing } from './standing';
import { addTimeAt, copyTime, noTime, type TimeBySpread } from './time-by-spread';
import type { QuoteChange, QuoteSides } from '../market/quote';

export interface Tally {
  /** Of the tightest quote. */
  tightest: TimeBySpread;
  /** Of the tightest quote with adequate, comparable sizes. Its size makes no difference, and is kept as 0. */
  adequate: TimeBySpread;
}

export interface Ledger {
  /** The time of the last change; `tally` is complete up to here. */
  atUs: EpochUs;
  tally: Tally;
  /** The live quotes by id, where both sides must be in one. */
  quotes: Map<string, Standing>;
  /** The same, where any bid pairs with any ask. */
  sides: Map<string, QuoteSides>;
  ranking?: Ranking;
  moment: Moment;
}

export function newLedger(): Ledger {
  return {
    atUs: 0,
    tally: { tightest: noTime(), adequate: noTime() },
    quotes: new Map(),
    sides: new Map(),
    moment: momentOfOne(null),
  };
}

export function copyTally({ tightest, adequate }: Tally): Tally {
  return { tightest: copyTime(tightest), adequate: copyTime(adequate) };
}

export function addTime(tally: Tally, { tightest, adequate }: Moment, elapsedUs: number): void {
  if (!tightest || elapsedUs <= 0) return;
  addTimeAt(tally.tightest, tightest.spread, tightest.size, elapsedUs);
  if (adequate) addTimeAt(tally.adequate, adequate.spread, 0, elapsedUs);
}

function replaceQuote(ledger: Ledger, obligation: Obligation, change: QuoteChange): void {
  const standing = standingOf(obligation, change);
  if (standing) ledger.quotes.set(change.quoteId, standing);
  else ledger.quotes.delete(change.quoteId);
  const isAlone = standing && ledger.quotes.size === 1;
  ledger.moment = isAlone ? momentOfOne(standing) : momentAfter(ledger, change.quoteId);
}

function replaceSides(ledger: Ledger, obligation: Obligation, change: QuoteChange): void {
  const { sides } = ledger;
  const own = canPair(obligation, change) ? { bid: change.bid, ask: change.ask } : null;
  // The latest comes last, which a quote that is alone does already.
  const replaced = own && sides.size === 1 && sides.has(change.quoteId) ? true : sides.delete(change.quoteId);
  if (own) sides.set(change.quoteId, own);
  const all = own && sides.size === 1 ? [own] : [...sides.values()];
  if (replaced) ledger.moment = withPairs(momentOfOne(null), obligation, all, all);
  else if (own)
    ledger.moment = withPairs(withPairs(ledger.moment, obligation, [own], all), obligation, all, [own]);
}

/** Changes must come in time order; at equal times the later call wins. */
export function applyChange(ledger: Ledger, obligation: Obligation, change: QuoteChange): void {
  if (change.atUs < ledger.atUs) throw new RangeError('a quote change reached the ledger out of time order');
  addTime(ledger.tally, ledger.moment, overlapUs(obligation.counted, ledger.atUs, change.atUs));
  ledger.atUs = change.atUs;
  if (obligation.scheme.twoWay === 'sameQuote') replaceQuote(ledger, obligation, change);
  else replaceSides(ledger, obligation, change);
}

/** For changes in any order. The sort is stable, so at equal times the later one still wins. */
export function ledgerOf(obligation: Obligation, changes: readonly QuoteChange[]): Ledger {
  const ledger = newLedger();
  for (const change of [...changes].sort((a, b) => a.atUs - b.atUs)) applyChange(ledger, obligation, change);
  return ledger;
}

/** The tally if nothing changes before `atUs`. The ledger is left as it is, so a late event can still correct it. */
export function tallyAt(ledger: Ledger, obligation: Obligation, atUs: EpochUs = Infinity): Tally {
  const tally = copyTally(ledger.tally);
  addTime(tally, ledger.moment, overlapUs(obligation.counted, ledger.atUs, atUs));
  return tally;
}
