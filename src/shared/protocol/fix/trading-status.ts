// Halts and resumptions: of an instrument in a SecurityStatus (f), of the market in a TradingSessionStatus (h).
import type { FixMessage } from './message';

/** SecurityTradingStatus (326): opening delayed, halted, no open, not available, not traded here; resumed, ready. */
const OF_INSTRUMENT = { tag: 326, halted: ['1', '2', '4', '18', '19'], resumed: ['3', '17', '23'] };
/** TradSesStatus (340). */
const OF_MARKET = { tag: 340, halted: ['1'], resumed: ['2'] };

export function tradingStatusOf(message: FixMessage): 'halted' | 'resumed' | null {
  if (message.type !== 'f' && message.type !== 'h') return null;
  const { tag, halted, resumed } = message.type === 'f' ? OF_INSTRUMENT : OF_MARKET;
  const status = message.get(tag) ?? '';
  return halted.includes(status) ? 'halted' : resumed.includes(status) ? 'resumed' : null;
}
