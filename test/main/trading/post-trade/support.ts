import { inThreadPort } from '../../../../src/main/storage/journal/port';
import type { Rig, RigOptions } from '../../../../src/main/hosts/practice/rig';
import { enterQuote } from '../../../../src/shared/desk/api';
import { startDrill } from '../../../../src/shared/trading/halts/api';
import { tradesTopic, tradeTopic } from '../../../../src/shared/trading/post-trade/api';
import type { Drill } from '../../../../src/shared/protocol/drills';
import { rigFor } from '../../../support/rig';

export const BOND = 'BE0000352618';
export const BILL = 'BE0312782544';
export const LINKER = 'DK0009923724';

/** A market with no simulated orders, so that nothing happens but what the test does. */
export async function calmRig(
  time: string,
  { isins = [BOND], ...venue }: RigOptions['venue'] & { isins?: string[] } = {},
) {
  const journalPort = inThreadPort((db) => db.pragma('synchronous = OFF'));
  const rig = await rigFor(isins, {
    journalPort,
    venue: { startAt: time, scenario: { populated: false }, ...venue },
  });
  await rig.pass(1000);
  return rig;
}

export function drill(rig: Rig, name: Drill, isin = BOND) {
  return rig.call(startDrill, { drill: name, isin });
}

export function quote(rig: Rig, bid: string, ask: string, size = '10') {
  const sides = { bid, ask, bidSize: size, askSize: size };
  return rig.call(enterQuote, {
    isin: BOND,
    quoteId: 'Q1',
    ...sides,
    marketMaking: true,
    override: 'a test',
  });
}

/** The firm's newest trade, in full. */
export function lastTrade(rig: Rig) {
  return rig.view(tradeTopic, rig.view(tradesTopic).rows[0].tradeId);
}

export function wait(rig: Rig, elapsedUs: number) {
  return rig.runTo(rig.venue.nowUs + elapsedUs, elapsedUs);
}
