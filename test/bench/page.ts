// The rows that need the terminal's page, in Chromium.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page } from 'playwright';
import { WebSocket } from 'ws';
import { chromiumPath } from '../../scripts/chromium';
import { UPDATES_A_SECOND, type Feed } from './feed';
import { checkKeptUp, PULL, samplesFor } from './load';
import { Market } from './market';
import { atMost, duration, megabytes, percentile, type Row } from './row';
import type { Subject } from './subject';
import { OWN_SHARE, play, withTerminal, type UsualDay } from './usual-day';

const FRAME_MS = 1000 / 60;
const LONG_TASK_MS = 50;
const SETTLE_MS = 3000;
const WATCHED_MS = 20_000;
const PULLS = 200;
const QUOTES = 500;

async function withPage<T>(terminal: Subject, use: (page: Page, url: string) => Promise<T>) {
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const url = await terminal.servePage();
    await page.goto(url);
    await page.getByRole('table', { name: 'Best five' }).waitFor();
    return await use(page, url);
  } finally {
    await browser.close();
  }
}

function quoteUpTo(market: Market, count: number) {
  const { instruments, random } = market;
  for (let index = 0; market.quotes.size < count; index++) {
    const quoteId = `Q${1 + Math.floor(index / instruments.length)}`;
    market.setQuote(instruments[index % instruments.length].nextQuote(random, quoteId));
  }
}

/** The clock starts before `pull` is called, so the time includes the message to Chromium or to the core. */
async function timePull(feed: Feed, pull: () => unknown) {
  const received = new Promise<number>((resolve) => {
    const stop = feed.received.on(({ command, atMs }) => command.kind === 'pull' && (stop(), resolve(atMs)));
  });
  const startMs = performance.now();
  const [receivedMs] = await Promise.all([received, pull()]);
  return receivedMs - startMs;
}

export async function benchPull(usual: UsualDay): Promise<Row[]> {
  const { dataDir, state } = await usual.atFive();
  const market = new Market(state);
  const [fromKey, fromCore]: number[][] = [[], []];
  await withTerminal(dataDir, state, async (terminal, feed) => {
    feed.run(market, UPDATES_A_SECOND);
    await withPage(terminal, async (page, url) => {
      // On the page's own kind of socket, so that the time includes any wait for the core's thread.
      const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/bridge?'));
      await once(socket, 'open');
      const sample = async (pull: () => unknown) => {
        await sleep(100);
        quoteUpTo(market, QUOTES);
        await sleep(market.random.integer(150, 250));
        return timePull(feed, pull);
      };
      await sleep(SETTLE_MS);
      while (fromKey.length < samplesFor(PULLS, usual.scale)) {
        fromKey.push(await sample(() => page.keyboard.press('F9')));
        fromCore.push(await sample(() => socket.send(PULL)));
      }
      await checkKeptUp(terminal, market);
      socket.close();
    });
  });
  const row = (from: string, times: number[], frames: number): Row => ({
    work: `Pull ${QUOTES} quotes from ${from}, p99`,
    figure: `${duration(percentile(times, 99))}, median ${duration(percentile(times, 50))}`,
    baseline: `a frame, ${duration(FRAME_MS)}`,
    ...atMost(frames, percentile(times, 99) / FRAME_MS),
  });
  return [row('the key', fromKey, 2), row("the core's receipt", fromCore, 1)];
}

/** As text, because tsx adds helpers to functions that the page lacks. Chromium reports tasks over 50 ms. */
const watchFrames = (forMs: number) => `new Promise((resolve) => {
  const [frames, longTasks, start] = [[], [], performance.now()];
  const observer = new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((it) => it.duration)));
  observer.observe({ type: 'longtask' });
  let last;
  requestAnimationFrame(function frame(now) {
    if (last) frames.push(now - last);
    last = now;
    if (now - start < ${forMs}) return requestAnimationFrame(frame);
    observer.disconnect();
    resolve({ frames, longTasks });
  });
})`;

export async function benchFrames(usual: UsualDay): Promise<Row[]> {
  const market = new Market();
  const watchedMs = samplesFor(WATCHED_MS, usual.scale);
  const measure = async (terminal: Subject, feed: Feed) => {
    quoteUpTo(market, QUOTES);
    feed.run(market, UPDATES_A_SECOND, OWN_SHARE);
    return withPage(terminal, async (page) => {
      const watch = async (forMs: number) => {
        await sleep(SETTLE_MS);
        return page.evaluate<{ frames: number[]; longTasks: number[] }>(watchFrames(forMs));
      };
      const busy = await watch(watchedMs);
      await checkKeptUp(terminal, market);
      feed.run(market, 0);
      return { busy, idle: await watch(watchedMs / 4) };
    });
  };
  const { busy, idle } = await withTerminal(usual.newFolder(), market.state, measure);
  const [busyMs, idleMs] = [busy, idle].map(({ frames }) => percentile(frames, 95));
  const long = busy.longTasks.length;
  const tasks =
    long > 0 ? `${long} long tasks, up to ${duration(Math.max(...busy.longTasks))}` : 'no long task';
  return [
    {
      work: `Frame time, ${market.instruments.length} instruments, p95`,
      figure: `${duration(busyMs)}, ${tasks}`,
      baseline: `the idle page, ${duration(idleMs)}`,
      ratio: busyMs / idleMs,
      target: { words: `≤ 1.5, no task over ${LONG_TASK_MS} ms`, held: busyMs <= 1.5 * idleMs && long === 0 },
    },
  ];
}

function residentBytes(pid: number) {
  if (process.platform === 'win32')
    return Number(execFileSync('powershell', ['-Command', `(Get-Process -Id ${pid}).WorkingSet64`]));
  return 1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]));
}

async function rendererMemory(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const browser = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  // Chromium may keep a spare renderer, which has done no work.
  const [{ id }] = processInfo
    .filter(({ type }) => type === 'renderer')
    .sort((a, b) => b.cpuTime - a.cpuTime);
  return { resident: residentBytes(id), live: usedSize };
}

export async function benchMemory(usual: UsualDay): Promise<Row[]> {
  const { morning, day, evening } = usual.frames();
  const [atNine, atClose] = await withTerminal(usual.newFolder(), morning.from, (terminal, feed) =>
    withPage(terminal, async (page) => {
      const measure = async () => {
        await sleep(SETTLE_MS);
        const [core, renderer] = await Promise.all([terminal.coreMemory(), rendererMemory(page)]);
        return { core, renderer };
      };
      await play(terminal, feed, morning);
      const first = await measure();
      await feed.play(day.path);
      await feed.play(evening.path);
      await terminal.sealed();
      return [first, await measure()];
    }),
  );
  return (['core', 'renderer'] as const).flatMap((part) =>
    (['resident', 'live'] as const).map((kind): Row => {
      const ratio = atClose[part][kind] / atNine[part][kind];
      return {
        work: `Memory of the ${part} at the close, ${kind === 'live' ? 'live objects only' : kind}`,
        figure: megabytes(atClose[part][kind]),
        baseline: `at 09:00, ${megabytes(atNine[part][kind])}`,
        ...(kind === 'resident' ? atMost(1.3, ratio) : { ratio }),
      };
    }),
  );
}
