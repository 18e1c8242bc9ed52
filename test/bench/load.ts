import { SECOND_US } from '../../src/shared/market/time';
import type { Market } from './market';
import type { Subject } from './subject';

export const PULL = JSON.stringify({ type: 'call', id: 1, method: 'pullQuotes', params: {} });

/** A quick run takes fewer samples too. */
export function samplesFor(full: number, scale: number) {
  return Math.ceil(full * Math.min(1, Math.max(0.25, scale)));
}

/** A terminal that falls behind its feed has not borne the load. */
export async function checkKeptUp(terminal: Subject, market: Market) {
  const behindUs = market.nowUs - (await terminal.marketTime());
  if (behindUs > SECOND_US) throw new Error(`the terminal fell ${behindUs / SECOND_US} s behind the feed`);
}
