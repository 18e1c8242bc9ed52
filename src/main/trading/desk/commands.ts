import * as api from '../../../shared/desk/api';
import { InputError } from '../../../shared/base/errors';
import type { QuoteSide } from '../../../shared/market/quote';
import { formatMicros } from '../../../shared/market/units';
import { toWireSide, type WireSide } from '../../../shared/protocol/fields';
import { listingOf, readDraft, readOrder } from '../../../shared/desk/draft';
import { asQuoted } from '../../../shared/desk/typed-price';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';

/** The ticket and the sheet have no field for hidden size, so an amendment keeps what stands. */
function amended(typed: QuoteSide | null, standing: QuoteSide | null | undefined): WireSide | null {
  return toWireSide(typed && { ...typed, hiddenSize: standing?.hiddenSize });
}

/** What a trader does by hand. */
export function deskCommandsFeature(core: Core): void {
  const { registry, gate, session } = core;
  const author = (): { trader: string; algorithm: null } => ({ trader: core.trader, algorithm: null });

  registry.act(api.enterQuote, (draft, context) => {
    const desk = requireDesk(context);
    const { isin, quoteId, override } = draft;
    const { bid, ask, marketMaking } = readDraft(asQuoted(listingOf(desk, isin), draft));
    const asOfSeq = desk.state.resume?.lastSeq ?? 0;
    const known = desk.instrument(isin).quotes.get(quoteId);
    const standing = known?.state === 'removed' ? undefined : known;
    const sides = { bid: amended(bid, standing?.bid), ask: amended(ask, standing?.ask) };
    gate.submit(
      { kind: 'enterQuote', isin, quoteId, ...sides, marketMaking, asOfSeq, ...author() },
      override,
    );
  });
  registry.act(api.changeQuote, (change) => void gate.submit({ ...change, ...author() }));
  registry.act(api.sendOrder, ({ override, ...order }, context) => {
    const { limit, size } = readOrder(listingOf(requireDesk(context), order.isin), order);
    const terms = { limit: formatMicros(limit), size: formatMicros(size) };
    gate.submit({ kind: 'sendOrder', ...order, ...terms, ...author() }, override);
  });
  registry.serve(api.pullQuotes, (scope) => gate.pull({ kind: 'pull', ...scope, ...author() }));
  registry.act(api.controlPractice, (control) => {
    if (core.mode !== 'practice' || !session.control(control))
      throw new InputError('No practice venue is connected');
  });
}
