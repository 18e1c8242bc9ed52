// From a renderer's call to the bytes on the wire, on the usual day's desk at 17:00, under load.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UPDATES_A_SECOND } from './feed';
import { Market } from './market';
import { checkKeptUp, samplesFor } from './load';
import { atMost, duration, percentile, type Row } from './row';
import { withTerminal, type UsualDay } from './usual-day';

const SAMPLES = 2000;
const WARM_UP = 200;
/** At random, so that commands fall at every moment of the feed's and the writer's rhythm. */
const PAUSE_MS = [1, 12] as const;

function callFor(market: Market) {
  const { isin, quoteId, bid, ask } = market.random.pick(market.instruments).nextQuote(market.random, 'Q1');
  const sides = { bid: bid.price, bidSize: bid.size, ask: ask.price, askSize: ask.size };
  const params = { isin, quoteId, ...sides, marketMaking: true };
  return JSON.stringify({ type: 'call', id: 1, method: 'enterQuote', params });
}

export async function benchCommand(usual: UsualDay): Promise<Row[]> {
  const { dataDir, state } = await usual.atFive();
  const market = new Market(state);
  const [ours, bare]: number[][] = [[], []];
  await withTerminal(dataDir, state, async (terminal, feed) => {
    await terminal.openBare(join(dataDir, 'bare.sqlite'), feed.url);
    feed.run(market, UPDATES_A_SECOND);
    await sleep(1000);
    // In turns, so that both meet the same disk and the same load.
    while (ours.length < WARM_UP + samplesFor(SAMPLES, usual.scale)) {
      await sleep(market.random.integer(...PAUSE_MS));
      ours.push(await terminal.sendCommand(callFor(market)));
      await sleep(market.random.integer(...PAUSE_MS));
      bare.push(await terminal.bareCommand(callFor(market)));
    }
    await checkKeptUp(terminal, market);
  });
  const row = (name: string, percent: number, most: number): Row => {
    const [oursMs, bareMs] = [ours, bare].map((times) => percentile(times.slice(WARM_UP), percent));
    return {
      work: `Command to the wire, ${name}`,
      figure: duration(oursMs),
      baseline: `bare commit and send, ${duration(bareMs)}`,
      ...atMost(most, oursMs / bareMs),
    };
  };
  return [row('median', 50, 2), row('p99', 99, 5)];
}
