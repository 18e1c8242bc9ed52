// Trades that the venue confirmed by telephone. They are typed, so they are questioned, and can be put right.
import type { z } from 'zod';
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import { listingOf } from '../../../shared/desk/draft';
import { terminalInstant, formatMinute, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { formatMicros, parseSize, parseTyped } from '../../../shared/market/units';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import { idSchema } from '../../../shared/protocol/fields';
import { orderFault } from '../../../shared/rulebook/lots';
import * as api from '../../../shared/trading/post-trade/api';
import { cancellationOf } from '../../../shared/trading/post-trade/cancellation/slice';
import type { SettlementEvent } from '../../../shared/trading/post-trade/settlement/events';
import { tradeOf } from '../../../shared/trading/post-trade/settlement/slice';
import { priceDoubt, sizeDoubt, type Doubt } from '../../../shared/trading/risk/doubts';
import { limitsIn } from '../../../shared/trading/risk/limits';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk, type Context } from '../../core/registry';

/** The caller's watch and the venue's clock differ a little. */
const CLOCK_SLACK_US = 2 * MINUTE_US;
/** Before any market opens: probably the afternoon on a twelve-hour clock. */
const EARLIEST = '07:00';

function readTradeId(desk: Desk, typed: string, replaces: string | undefined): string {
  const tradeId = typed.trim();
  if (!idSchema.safeParse(tradeId).success)
    throw new InputError("Give the venue's id of the trade, in letters, digits or . / : - _");
  if (tradeId !== replaces && tradeOf(desk, tradeId))
    throw new InputError(`Trade ${tradeId} is already on record`);
  return tradeId;
}

/** Without a link the desk's time stands still, and a practice market's is not the workstation's. */
function timeDoubt({ clock, mode }: Core, desk: Desk, agreedUs: EpochUs): Doubt | null {
  const time = `The time ${formatMinute(agreedUs)}`;
  if (agreedUs < terminalInstant(desk.date, EARLIEST)) return { words: `${time} is early in the morning.` };
  if (agreedUs <= desk.state.nowUs + CLOCK_SLACK_US) return null;
  const nowUs = desk.synchronised ? desk.state.nowUs : Math.max(desk.state.nowUs, clock.wallUs());
  if (agreedUs > nowUs + CLOCK_SLACK_US)
    throw new InputError(`${time} has not come yet: it is ${formatMinute(nowUs)}`);
  if (mode === 'live') return null;
  return { words: `${time} is after the venue was last heard, at ${formatMinute(desk.state.nowUs)}.` };
}

function readTrade(
  core: Core,
  context: Context,
  typed: z.output<typeof api.recordPhoneTrade.params>,
  replaces?: string,
): SettlementEvent {
  const desk = requireDesk(context);
  const { isin, side } = typed;
  const { limits } = core.facts;
  const tradeId = readTradeId(desk, typed.tradeId, replaces);
  const listing = listingOf(desk, isin);
  const price = parseTyped(typed.price, listing.quotedIn === 'price' ? 'Price' : 'Yield');
  const size = parseSize(typed.size, 'Size');
  if (size <= 0) throw new InputError('The size must be above zero');
  // A mid-price trade or a partial fill need not be on a step, so only the price's range is checked.
  const { priceStep, minOrder } = listing.lots;
  if (orderFault(listing, Math.round(price / priceStep) * priceStep, minOrder))
    throw new InputError(`${formatMicros(price)} is not a possible ${listing.quotedIn}`);
  const agreedUs = terminalInstant(desk.date, parseTimeOfDay(typed.time, 'The time'));
  askAbout(
    context,
    sizeDoubt('A size', size, limitsIn(limits, listing.instrument.currency).maxSize),
    priceDoubt(desk, limits, listing, price),
    timeDoubt(core, desk, agreedUs),
  );
  const terms = { tradeId, isin, side, price: formatMicros(price), size: formatMicros(size) };
  return {
    kind: 'phoneTrade',
    ...terms,
    counterparty: typed.counterparty || null,
    agreedUs,
    trader: core.trader,
  };
}

function withdrawal({ trader }: Core, desk: Desk, tradeId: string, reason: string): SettlementEvent {
  const trade = tradeOf(desk, tradeId);
  if (!trade) throw new InputError(`There is no trade ${tradeId} on ${desk.date}`);
  if (trade.how !== 'telephone')
    throw new InputError(`The venue has reported trade ${tradeId}, so only the venue can cancel it`);
  if (cancellationOf(desk, tradeId)) throw new InputError(`Trade ${tradeId} is already cancelled`);
  if (!reason) throw new InputError('Give a reason, which is recorded');
  return { kind: 'phoneTradeWithdrawn', tradeId, isin: trade.isin, reason, trader };
}

export function servePhoneTrades(core: Core): void {
  const { registry, recorder } = core;

  registry.act(api.recordPhoneTrade, (typed, context) => recorder.record(readTrade(core, context, typed)));

  registry.act(api.withdrawPhoneTrade, ({ tradeId, reason }, context) =>
    recorder.record(withdrawal(core, requireDesk(context), tradeId, reason)),
  );

  registry.act(api.correctPhoneTrade, ({ replaces, reason, ...typed }, context) => {
    const withdrawn = withdrawal(core, requireDesk(context), replaces, reason);
    const corrected = readTrade(core, context, typed, replaces);
    recorder.record(withdrawn);
    recorder.record(corrected);
  });
}
