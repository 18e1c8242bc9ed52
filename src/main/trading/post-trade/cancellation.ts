import * as api from '../../../shared/trading/post-trade/api';
import { cancellationFault, requireTrade } from '../../../shared/trading/post-trade/cancellation/draft';
import { cancellationOf, cancellationsSlice } from '../../../shared/trading/post-trade/cancellation/slice';
import { cancelsByEmail } from '../../../shared/trading/post-trade/cancellation/views';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { formatMicros, parseTyped } from '../../../shared/market/units';
import type { CancelledTrade } from '../../../shared/protocol/cancellation';
import { settlementSlice } from '../../../shared/trading/post-trade/settlement/slice';
import { priceDoubt } from '../../../shared/trading/risk/doubts';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';

/** A trade of today, or of an earlier day that has yet to settle. */
function termsOf(desk: Desk, tradeId: string, date: IsoDate): Omit<CancelledTrade, 'cause' | 'reason'> {
  if (date === desk.date) {
    const { isin, side, price, size } = requireTrade(desk, tradeId);
    return { tradeId, date, isin, side, price, size };
  }
  const { carried } = desk.slice(settlementSlice);
  const earlier = carried.find((it) => it.tradeId === tradeId && it.tradeDate === date);
  if (!earlier) throw new InputError(`The firm has no unsettled trade ${tradeId} of ${date}`);
  const { isin, side, price, nominal } = earlier;
  return { tradeId, date, isin, side, price, size: formatMicros(nominal) };
}

/** Asking for a trade to be cancelled, answering others, and recording what the venue decides by email. */
export function cancellationFeature(core: Core): void {
  const { registry, gate, recorder } = core;
  const author = (): { trader: string; algorithm: null } => ({ trader: core.trader, algorithm: null });

  registry.act(api.requestCancellation, (request, context) => {
    const desk = requireDesk(context);
    const byEmail = cancelsByEmail(desk);
    // An email sent in time may be recorded late, so only the venue can hold it to the deadline.
    const heldTo = byEmail ? 'agreement' : request.method;
    const fault = cancellationFault(desk, requireTrade(desk, request.tradeId), heldTo);
    if (fault) throw new InputError(fault);
    if (byEmail) recorder.record({ kind: 'cancellationEmailed', ...request, trader: core.trader });
    else gate.submit({ kind: 'requestCancellation', ...request, ...author() });
  });

  registry.act(api.answerCancellation, (answer) => {
    gate.submit({ kind: 'answerCancellation', ...answer, ...author() });
  });

  registry.act(api.answerPoll, ({ pollId, ...typed }, context) => {
    const desk = requireDesk(context);
    const [bid, ask] = [parseTyped(typed.bid, 'Bid'), parseTyped(typed.ask, 'Ask')];
    const listing = desk.terms.get(desk.slice(cancellationsSlice).polls.get(pollId)?.isin ?? '')?.listing;
    if (listing)
      askAbout(context, ...[bid, ask].map((it) => priceDoubt(desk, core.facts.limits, listing, it)));
    gate.submit({ kind: 'answerPoll', pollId, bid: formatMicros(bid), ask: formatMicros(ask), ...author() });
  });

  registry.act(api.recordDecision, ({ tradeId, date, cancelled, reason }, context) => {
    const desk = requireDesk(context);
    const { trader } = core;
    const terms = termsOf(desk, tradeId, date);
    if (cancellationOf(desk, tradeId, date)) throw new InputError(`Trade ${tradeId} is already cancelled`);
    if (!reason) throw new InputError('Say who at the venue gave the decision, and how');
    const request = date === desk.date ? desk.slice(cancellationsSlice).cases.get(tradeId) : undefined;
    if (cancelled) {
      recorder.record({
        kind: 'tradeCancelled',
        ...terms,
        cause: request?.method ?? 'venue',
        reason,
        trader,
      });
    } else if (request) {
      recorder.record({ kind: 'cancellationRefused', tradeId, reason, trader });
    } else {
      throw new InputError(`No request to cancel trade ${tradeId} is on record`);
    }
  });
}
