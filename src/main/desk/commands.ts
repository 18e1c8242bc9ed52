import * as api from '../../shared/api/desk';
import { InputError } from '../../shared/errors';
import { formatMicros, parseTyped } from '../../shared/market/units';
import { toWireSide } from '../../shared/protocol/fields';
import { readDraft } from '../../shared/views/draft';
import type { Core } from '../core/core';
import { requireDesk } from '../core/registry';

/** What a trader does by hand. */
export function deskCommandsFeature(core: Core): void {
  const { registry, gate, session } = core;
  const author = (): { trader: string; algorithm: null } => ({ trader: core.trader, algorithm: null });

  registry.act(api.enterQuote, (draft, context) => {
    const { bid, ask, marketMaking } = readDraft(draft);
    const { isin, quoteId, override } = draft;
    const asOfSeq = requireDesk(context).state.resume?.lastSeq ?? 0;
    const sides = { bid: toWireSide(bid), ask: toWireSide(ask) };
    gate.submit(
      { kind: 'enterQuote', isin, quoteId, ...sides, marketMaking, asOfSeq, ...author() },
      override,
    );
  });
  registry.act(api.changeQuote, (change) => void gate.submit({ ...change, ...author() }));
  registry.act(api.sendOrder, ({ override, ...order }) => {
    const limit = formatMicros(parseTyped(order.limit, 'Limit'));
    const size = formatMicros(parseTyped(order.size, 'Size'));
    gate.submit({ kind: 'sendOrder', ...order, limit, size, ...author() }, override);
  });
  registry.serve(api.pullQuotes, (scope) => gate.pull({ kind: 'pull', ...scope, ...author() }));
  registry.act(api.controlPractice, (control) => {
    if (core.mode !== 'practice' || !session.control(control))
      throw new InputError('No practice venue is connected');
  });
}
