// A side that was within the limits when it was sent may not be after a fill. Refusing the next command would
// leave it resting, so it is withdrawn.
import { restingBreach, type Breach } from '../../../shared/trading/risk/breaches';
import { legsOfQuote, unansweredFor } from '../../../shared/trading/risk/legs';
import { controlsSlice } from '../../../shared/trading/risk/slice';
import type { Desk } from '../../../shared/desk/desk';
import type { OwnQuote } from '../../../shared/desk/state';
import { InputError } from '../../../shared/base/errors';
import type { BookSide } from '../../../shared/market/quote';
import { MINUTE_US } from '../../../shared/market/time';
import { positionsSlice } from '../../../shared/trading/positions/slice';
import { toWireSide } from '../../../shared/protocol/fields';
import { type Doubt } from '../../../shared/trading/risk/doubts';
import { type Limits } from '../../../shared/trading/risk/limits';
import { intendedQuotes } from '../../../shared/views/adjust';
import type { Core } from '../../core/core';
import { canSendQuotes, reaction } from './reaction';

/** One amendment, then withdrawals; a venue that rejects them all is not asked for ever. */
const MAX_TRIES = 3;

function stoppedSides(
  limits: Limits,
  desk: Desk,
  isin: string,
  quote: OwnQuote,
  overridden: boolean,
): Map<BookSide, Breach> {
  const stopped = new Map<BookSide, Breach>();
  for (const leg of legsOfQuote(isin, quote.quoteId, quote)) {
    const breach = restingBreach(desk, limits, leg, overridden);
    if (breach) stopped.set(leg.side, breach);
  }
  return stopped;
}

export function quotesStoppedBy(desk: Desk, limits: Limits): Doubt | null {
  const breaches = [...desk.slice(controlsSlice).sent.values()].flatMap(({ isin, quoteId, overridden }) => {
    const quote = desk.instrument(isin).quotes.get(quoteId);
    const [breach] =
      quote?.state === 'live' ? stoppedSides(limits, desk, isin, quote, overridden).values() : [];
    return breach ? `in ${desk.describe(isin)}, ${breach.words}` : [];
  });
  if (!breaches[0]) return null;
  const quotes = breaches.length === 1 ? '1 live quote' : `${breaches.length} live quotes`;
  return { words: `These limits withdraw all or part of ${quotes} at once: ${breaches[0]}.` };
}

function withdraw(
  core: Core,
  desk: Desk,
  isin: string,
  quote: OwnQuote,
  sides: BookSide[],
  amend: boolean,
): BookSide[] {
  const { quoteId, marketMaking, algorithm } = quote;
  const about = { isin, quoteId, algorithm, trader: core.trader };
  const bid = sides.includes('bid') ? null : toWireSide(quote.bid);
  const ask = sides.includes('ask') ? null : toWireSide(quote.ask);
  if (amend && (bid || ask)) {
    try {
      const asOfSeq = desk.state.resume?.lastSeq ?? 0;
      core.gate.submit({ kind: 'enterQuote', ...about, bid, ask, marketMaking, asOfSeq });
      return sides;
    } catch (error) {
      // The refusal is recorded, and the whole quote goes instead.
      if (!(error instanceof InputError)) throw error;
    }
  }
  core.gate.submit({ kind: 'withdrawQuote', ...about });
  return legsOfQuote(isin, quoteId, quote).map((leg) => leg.side);
}

export function guardRestingQuotes(core: Core): void {
  const tries = new WeakMap<OwnQuote, number>();
  const due = new Set<string>();
  let judged: unknown[] = [];

  const guardQuote = (desk: Desk, isin: string, quote: OwnQuote, overridden: boolean): void => {
    const stopped = stoppedSides(core.facts.limits, desk, isin, quote, overridden);
    const [breach] = stopped.values();
    const tried = tries.get(quote) ?? 0;
    if (!breach || tried >= MAX_TRIES || unansweredFor(desk, isin, quote.quoteId).length > 0) return;
    // An amendment behind a pull would put the other side back.
    if (!intendedQuotes(desk, isin).some(({ quoteId }) => quoteId === quote.quoteId)) return;
    tries.set(quote, tried + 1);
    const sides = withdraw(core, desk, isin, quote, [...stopped.keys()], tried === 0);
    const what = sides.length > 1 ? 'Quote' : sides[0] === 'bid' ? 'Bid' : 'Ask';
    const reason = `${what} withdrawn: ${breach.words}`;
    core.recorder.record({ kind: 'sidesStopped', isin, quoteId: quote.quoteId, sides, reason });
  };

  const guard = reaction(core, (desk) => {
    if (!canSendQuotes(core)) return;
    const { sent, stops } = desk.slice(controlsSlice);
    const minute = Math.floor(desk.state.nowUs / MINUTE_US);
    const basis = [core.facts.limits, desk.slice(positionsSlice).revision, stops.size, minute];
    const all = basis.some((it, index) => it !== judged[index]);
    judged = basis;
    if (!all && due.size === 0) return;
    const quotes = [...sent.values()].filter(({ isin }) => all || due.has(isin));
    due.clear();
    for (const { isin, quoteId, overridden } of quotes) {
      const quote = desk.instrument(isin).quotes.get(quoteId);
      try {
        if (quote?.state === 'live') guardQuote(desk, isin, quote, overridden);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        core.warn(`A quote in ${isin} is over a limit and could not be withdrawn: ${error.message}`);
      }
    }
  });

  core.recorder.recorded.on((event) => {
    if (event.kind === 'quote' || (event.kind === 'rejected' && event.isin)) due.add(event.isin ?? '');
    else if (event.kind === 'link' || event.kind === 'abandoned' || event.kind === 'rejected') judged = [];
    guard();
  });
}
