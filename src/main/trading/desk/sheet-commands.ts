import * as api from '../../../shared/views/api';
import { groupBy } from '../../../shared/base/collections';
import type { Desk } from '../../../shared/desk/desk';
import { toWireSide } from '../../../shared/protocol/fields';
import { adjusted, intendedQuotes } from '../../../shared/views/adjust';
import { listingOf } from '../../../shared/desk/draft';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import { submitEach } from '../../core/submit-each';
import { quotingSlice } from '../../../shared/trading/quoting/slice';

function pullableView(desk: Desk): api.PullableView {
  const listings = [...desk.terms.values()].map(({ listing }) => listing);
  const quotes = listings.flatMap(({ isin, group }) =>
    [...desk.instrument(isin).quotes.values()]
      .filter(({ state }) => state !== 'removed')
      .map(({ trader, state }) => ({ group, trader, state })),
  );
  // Automatic quoting that is paused has no quote, and must still be within reach of a pull.
  const running = [...desk.slice(quotingSlice).runs.values()].filter(({ suspension }) => !suspension);
  const traders = new Set([...quotes, ...running].map(({ trader }) => trader));
  return {
    groups: Array.from(
      groupBy(listings, ({ group }) => group),
      ([group, members]) => ({
        group,
        isins: members.map(({ isin }) => isin),
        quotes: quotes.filter((quote) => quote.group === group).length,
      }),
    ),
    traders: [...traders].map((trader) => {
      const own = quotes.filter((quote) => quote.trader === trader);
      return { trader, quotes: own.length, live: own.filter(({ state }) => state === 'live').length };
    }),
  };
}

/** What a trader does by hand to a selection of rows. */
export function sheetCommandsFeature(core: Core): void {
  const { registry } = core;
  const author = (): { trader: string; algorithm: null } => ({ trader: core.trader, algorithm: null });

  registry.act(api.adjustQuotes, ({ isins, ...by }, context) => {
    const desk = requireDesk(context);
    return submitEach(core, desk, isins, (isin) =>
      intendedQuotes(desk, isin).map((quote) => {
        const { quoteId, marketMaking, asOfSeq } = quote;
        const { bid, ask } = adjusted(listingOf(desk, isin), quote, by);
        return {
          kind: 'enterQuote',
          isin,
          quoteId,
          marketMaking,
          asOfSeq,
          bid: toWireSide(bid),
          ask: toWireSide(ask),
          ...author(),
        };
      }),
    );
  });
  registry.act(api.changeQuotes, ({ isins, kind }, context) => {
    const desk = requireDesk(context);
    const from = kind === 'suspendQuote' ? 'live' : 'suspended';
    return submitEach(core, desk, isins, (isin) =>
      intendedQuotes(desk, isin, from).map(({ quoteId }) => ({ kind, isin, quoteId, ...author() })),
    );
  });
  registry.publish(api.pullableTopic, { view: () => core.desk && pullableView(core.desk), refreshMs: 250 });
}
