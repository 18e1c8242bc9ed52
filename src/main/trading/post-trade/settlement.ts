import * as api from '../../../shared/trading/post-trade/api';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { brusselsInstant, timeOfDaySchema, type EpochUs } from '../../../shared/market/time';
import { formatMicros, parseTyped } from '../../../shared/market/units';
import { idSchema } from '../../../shared/protocol/fields';
import { orderFault } from '../../../shared/rulebook/lots';
import { indexRatioKey, settlementSlice, tradeOf } from '../../../shared/trading/post-trade/settlement/slice';
import { unsettled } from '../../../shared/trading/post-trade/unsettled';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';

/** Each day's file holds the trades that are still to settle, so that its list is whole in replay too. */
function carrySettlements(core: Core): void {
  let previous = core.desk;
  core.recorder.recorded.on((event) => {
    if (event.kind !== 'dayOpened') return;
    const { date } = event.rules;
    const settlements = previous ? unsettled(previous).filter((it) => it.settlementDate >= date) : [];
    previous = core.desk;
    if (settlements.length > 0) core.recorder.record({ kind: 'settlementsCarried', settlements });
  });
}

function newTradeId(desk: Desk, typed: string): string {
  const tradeId = typed.trim();
  if (!idSchema.safeParse(tradeId).success) {
    throw new InputError("Give the venue's id of the trade, in letters, digits or . / : - _");
  }
  if (tradeOf(desk, tradeId)) throw new InputError(`Trade ${tradeId} is already on record`);
  return tradeId;
}

function timeOn(desk: Desk, typed: string): EpochUs {
  const time = timeOfDaySchema.safeParse(typed.trim());
  if (!time.success) throw new InputError(`The time "${typed}" is not HH:MM or HH:MM:SS`);
  return brusselsInstant(desk.date, time.data);
}

export function settlementFeature(core: Core): void {
  const { registry, recorder } = core;
  carrySettlements(core);

  registry.act(api.enterIndexRatio, ({ isin, settlementDate, indexRatio }, context) => {
    const ratio = parseTyped(indexRatio, 'The index ratio');
    if (ratio <= 0) throw new InputError('The index ratio must be above zero');
    const known = requireDesk(context)
      .slice(settlementSlice)
      .indexRatios.get(indexRatioKey(isin, settlementDate));
    if (known?.from === 'venue')
      throw new InputError(`The venue has given the index ratio: ${known.indexRatio}`);
    const entered = { isin, settlementDate, indexRatio: formatMicros(ratio), trader: core.trader };
    recorder.record({ kind: 'indexRatioEntered', ...entered });
  });

  registry.act(api.recordPhoneTrade, (typed, context) => {
    const desk = requireDesk(context);
    const { isin, side } = typed;
    const tradeId = newTradeId(desk, typed.tradeId);
    const listing = desk.terms.get(isin)?.listing;
    if (!listing) throw new InputError(`${isin} does not trade on ${desk.date}`);
    const price = parseTyped(typed.price, listing.quotedIn === 'price' ? 'Price' : 'Yield');
    const size = parseTyped(typed.size, 'Size');
    if (size <= 0) throw new InputError('The size must be above zero');
    // A mid-price trade or a partial fill need not be on a step, so only the price's range is checked.
    const { priceStep, minOrder } = listing.lots;
    if (orderFault(listing, Math.round(price / priceStep) * priceStep, minOrder)) {
      throw new InputError(`${formatMicros(price)} is not a possible ${listing.quotedIn}`);
    }
    recorder.record({
      kind: 'phoneTrade',
      tradeId,
      isin,
      side,
      price: formatMicros(price),
      size: formatMicros(size),
      counterparty: typed.counterparty || null,
      agreedUs: timeOn(desk, typed.time),
      trader: core.trader,
    });
  });
}
