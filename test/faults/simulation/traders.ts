// What the firm's trader and its counterparties do at random, faults or no faults.
import type { z } from 'zod';
import { COUNTERPARTY, type Rig } from '../../../src/main/hosts/practice/rig';
import type { Method } from '../../../src/shared/protocol/channel';
import { changeQuote, enterQuote, pullQuotes, sendOrder } from '../../../src/shared/desk/api';
import { startAutomatic } from '../../../src/shared/trading/quoting/api';
import { InputError } from '../../../src/shared/base/errors';
import { MICROS } from '../../../src/shared/market/units';
import type { Random } from '../../../src/venue/random';
import type { Venue } from '../../../src/venue/venue';

/** Two bonds that are quoted in price, on a step of 0.01. */
export const ISINS = ['BE0000352618', 'FI4000507231'];

interface Act {
  method: Method<z.ZodType, unknown>;
  params: object;
}

function priceNear(venue: Venue, isin: string, steps: number) {
  return ((Math.round((venue.fairValue(isin) / MICROS) * 100) + steps) / 100).toFixed(2);
}

export function randomAct(venue: Venue, random: Random): Act {
  const isin = random.pick(ISINS);
  const quote = { isin, quoteId: random.pick(['Q1', 'Q1', 'Q2']) };
  const draw = random.unit();
  if (draw < 0.55) {
    const [bid, ask] = [-1, 1].map((sign) => priceNear(venue, isin, sign * random.integer(1, 4)));
    const sides = { bid, bidSize: '15', ask, askSize: '15' };
    return { method: enterQuote, params: { ...quote, ...sides, marketMaking: random.chance(0.9) } };
  }
  if (draw < 0.75) {
    const kind = random.pick(['suspendQuote', 'resumeQuote', 'withdrawQuote']);
    return { method: changeQuote, params: { ...quote, kind } };
  }
  if (draw < 0.85) {
    const side = random.pick(['buy', 'sell']);
    const limit = priceNear(venue, isin, side === 'buy' ? 15 : -15);
    return { method: sendOrder, params: { isin, orderType: 'fillAndKill', side, limit, size: '5' } };
  }
  if (draw < 0.9) return { method: pullQuotes, params: random.chance(0.5) ? {} : { isins: [isin] } };
  const plan = { width: { kind: 'median', pct: 70 }, size: '15', refillSeconds: 0 };
  return { method: startAutomatic, params: { isins: [isin], plan } };
}

/** Unlike `rig.call`, it does not wait for the disk. A refusal is the terminal doing its job. */
export async function perform({ core: { registry }, client }: Rig, { method, params }: Act) {
  try {
    await registry.handlers.get(method.name)?.(params, registry.contextOf(client));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Another participant trades with whoever is best, which is often the firm. */
export function takeLiquidity(venue: Venue, random: Random) {
  const [isin, side] = [random.pick(ISINS), random.pick(['buy', 'sell'] as const)];
  venue.market.exchange.sendOrder({
    ...{ participant: COUNTERPARTY.participant, trader: 'OTHER1', algorithm: null, requestId: 'taken' },
    ...{ isin, side, orderType: 'fillAndKill', size: random.pick([5, 15]) * MICROS },
    limit: Math.round(Number(priceNear(venue, isin, side === 'buy' ? 4 : -4)) * MICROS),
  });
}
