// Mid-price orders, strikers and hidden size, from the ticket to the command gate.
import { phaseOf } from '../../../shared/desk/phases';
import * as api from '../../../shared/trading/orders/api';
import type { Desk } from '../../../shared/desk/desk';
import { formatMicros, toMicros } from '../../../shared/market/units';
import { previewHiddenDraft, readHiddenDraft } from '../../../shared/trading/orders/hidden-draft';
import { previewMidDraft } from '../../../shared/trading/orders/mid-draft';
import { midOrderFault } from '../../../shared/protocol/mid-price';
import { greyMarketView, midPriceView, ordersView } from '../../../shared/trading/orders/views';
import type { Command } from '../../../shared/protocol/commands';
import { toWireSide } from '../../../shared/protocol/fields';
import { listingOf, readOrder } from '../../../shared/desk/draft';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { unlessHalted } from '../../../shared/trading/halts/tickets';

/** The mid moves with market data, which does not raise the desk's revision. */
const REFRESH_MS = 500;

export function orderViewsFeature(station: Station): void {
  const { registry } = station;
  const revision = (desk: Desk): number => desk.revision;
  registry.publishDesk(api.ordersTopic, { view: ordersView, revision });
  registry.publishDesk(api.greyMarketTopic, { view: greyMarketView, revision });
  registry.publishDesk(api.midPriceTopic, { view: midPriceView, revision, refreshMs: REFRESH_MS });
}

export function midPriceRuleFault(command: Command, desk: Desk): string | null {
  if (command.kind !== 'sendMidOrder') return null;
  const listing = desk.terms.get(command.isin)?.listing;
  if (!listing) return `${command.isin} does not trade on ${desk.date}`;
  return midOrderFault(listing, phaseOf(desk, listing.isin), toMicros(command.limit), toMicros(command.size));
}

export function orderCommandsFeature(core: Core): void {
  const { registry, gate } = core;
  const author = (): { trader: string; algorithm: null } => ({ trader: core.trader, algorithm: null });

  registry.serve(api.previewMidOrder, (draft, context) =>
    unlessHalted(previewMidDraft)(requireDesk(context), draft),
  );
  registry.act(api.sendMidOrder, ({ override, ...order }, context) => {
    const { limit, size } = readOrder(listingOf(requireDesk(context), order.isin), {
      ...order,
      orderType: 'fillOrKill',
    });
    const terms = { limit: formatMicros(limit), size: formatMicros(size) };
    gate.submit({ kind: 'sendMidOrder', ...order, ...terms, ...author() }, override);
  });
  registry.act(
    api.cancelMidOrder,
    (order) => void gate.submit({ kind: 'cancelMidOrder', ...order, ...author() }),
  );

  registry.serve(api.previewHiddenQuote, (draft, context) =>
    unlessHalted(previewHiddenDraft)(requireDesk(context), draft),
  );
  registry.act(api.enterHiddenQuote, (draft, context) => {
    const desk = requireDesk(context);
    const { isin, quoteId, override } = draft;
    const { bid, ask, marketMaking } = readHiddenDraft(listingOf(desk, isin), draft);
    const quote = { isin, quoteId, bid: toWireSide(bid), ask: toWireSide(ask), marketMaking };
    gate.submit(
      { kind: 'enterQuote', ...quote, asOfSeq: desk.state.resume?.lastSeq ?? 0, ...author() },
      override,
    );
  });
}
