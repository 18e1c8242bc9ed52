// The order book's own commands, from a terminal to the engine.
import { toMicros } from '../shared/market/units';
import type { CommandOf } from '../shared/protocol/commands';
import { fromWireSide } from '../shared/protocol/fields';
import type { Quote } from './engine/ladder';
import type { Market } from './market';
import type { Service } from './service';

/** So that one terminal cannot fill the venue's memory. */
const MOST_QUOTES_PER_INSTRUMENT = 100;

type QuoteCommand = CommandOf<'suspendQuote' | 'resumeQuote' | 'withdrawQuote'>;

export function orderEntry(market: Market): Service {
  const { exchange } = market;

  function withQuote(
    participant: string,
    command: QuoteCommand,
    act: (quote: Quote) => string | null,
  ): string | null {
    const quote = exchange.quote(participant, command.isin, command.quoteId);
    return quote ? act(quote) : `The firm has no quote ${command.quoteId} on ${command.isin}`;
  }

  function enterQuote(participant: string, command: CommandOf<'enterQuote'>): string | null {
    const { isin, quoteId, trader, algorithm, marketMaking, requestId } = command;
    if (market.changedSince(participant, isin, quoteId, command.asOfSeq)) {
      return 'The quote was filled or pulled while this change was on its way';
    }
    const isNew = !exchange.quote(participant, isin, quoteId);
    if (isNew && exchange.quotesOf(participant, isin).length >= MOST_QUOTES_PER_INSTRUMENT) {
      return `The firm already has ${MOST_QUOTES_PER_INSTRUMENT} quotes on ${isin}`;
    }
    const [bid, ask] = [fromWireSide(command.bid), fromWireSide(command.ask)];
    return exchange.enterQuote({
      participant,
      trader,
      algorithm,
      isin,
      quoteId,
      bid,
      ask,
      marketMaking,
      requestId,
    });
  }

  function pull(participant: string, command: CommandOf<'pull'>): null {
    const { requestId, ofTrader } = command;
    const isins = command.isins && new Set(command.isins);
    const quotes = exchange
      .quotesOf(participant)
      .filter((quote) => (!isins || isins.has(quote.isin)) && (!ofTrader || quote.trader === ofTrader));
    for (const quote of quotes) exchange.remove(quote, 'pulled', requestId);
    for (const service of market.services) service.onPull?.(participant, command);
    market.feed.report(participant, { kind: 'pulled', requestId, count: quotes.length });
    return null;
  }

  return {
    commands: {
      enterQuote,
      pull,
      suspendQuote: (participant, command) =>
        withQuote(participant, command, (quote) => {
          exchange.suspend(quote, 'suspended', command.requestId);
          return null;
        }),
      resumeQuote: (participant, command) =>
        withQuote(participant, command, (quote) => {
          const { trader, algorithm, requestId } = command;
          return exchange.resume(quote, { participant, trader, algorithm }, requestId);
        }),
      withdrawQuote: (participant, command) =>
        withQuote(participant, command, (quote) => {
          exchange.remove(quote, 'withdrawn', command.requestId);
          return null;
        }),
      sendOrder: (participant, command) =>
        exchange.sendOrder({
          ...command,
          participant,
          limit: toMicros(command.limit),
          size: toMicros(command.size),
        }),
    },
  };
}
