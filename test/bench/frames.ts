// What the desk costs the page each frame, on a quiet market and on 500 instruments at 5,000 updates a second.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page } from 'playwright';
import { chromiumPath } from '../../scripts/chromium';
import { serveBrowser } from '../../src/main/browser/browser-host';
import { systemClock } from '../../src/main/clock';
import { ViewServer } from '../../src/main/core/view-server';
import { Rig } from '../../src/main/practice/rig';
import { MINUTE_US, SECOND_US } from '../../src/shared/market/time';
import { formatMicros, toMicros } from '../../src/shared/market/units';
import type { Levels } from '../../src/shared/protocol/market-data';
import { BUILT_IN_RULES } from '../../src/shared/rulebook/day-rules';

const MEASURED_MS = 10_000;
const BATCH_MS = 20;
const FRAME_MS = 1000 / 60;
const LOADS = [
  { instruments: 64, updatesPerSecond: 50 },
  { instruments: 500, updatesPerSecond: 5000 },
];

/** The built-in rules, with the Belgian bonds copied until there are so many. */
function libraryOfSize(count: number) {
  const list = BUILT_IN_RULES.lists.at(-1);
  const bonds = list?.instruments.filter((each) => each.class === 'OLO') ?? [];
  const instruments = Array.from({ length: count }, (_, index) => ({
    ...bonds[index % bonds.length],
    isin: `BE${String(index).padStart(10, '0')}`,
  }));
  return { ...BUILT_IN_RULES, lists: list ? [{ ...list, instruments }] : [] };
}

/** Moves whole books by a price step, one instrument after another, and the market's clock with real time. */
async function feed(rig: Rig, updatesPerSecond: number) {
  const books = [...rig.desk.terms.keys()].flatMap((isin) => rig.desk.instrument(isin).book ?? []);
  const [startMs, startUs] = [performance.now(), rig.venue.nowUs];
  let sent = 0;
  for (let elapsedMs = 0; elapsedMs < MEASURED_MS; elapsedMs = performance.now() - startMs) {
    const batch = [];
    for (; sent < (elapsedMs / 1000) * updatesPerSecond; sent++) {
      const book = books[sent % books.length];
      const shift = (Math.floor(sent / books.length) % 7) * 10_000;
      const moved = (levels: Levels): Levels =>
        levels.map(([price, size]) => [formatMicros(toMicros(price) + shift), size]);
      batch.push({ ...book, venueUs: rig.desk.state.nowUs, bids: moved(book.bids), asks: moved(book.asks) });
    }
    rig.core.recorder.receive(batch);
    rig.venue.advanceTo(startUs + Math.floor(elapsedMs / 1000) * SECOND_US);
    await sleep(BATCH_MS);
  }
  return sent / (MEASURED_MS / 1000);
}

/** The page's own CPU time in each task, which other programs on the machine do not lengthen. */
async function taskTimesMs(page: Page, work: () => Promise<unknown>) {
  const browser = page.context().browser();
  await browser?.startTracing(page, {
    categories: ['disabled-by-default-devtools.timeline', 'devtools.timeline'],
  });
  await work();
  const { traceEvents } = JSON.parse(String(await browser?.stopTracing()));
  const drawing = traceEvents.find(({ name }) => name === 'FireAnimationFrame');
  return traceEvents
    .filter(({ name, pid, tid }) => name === 'RunTask' && pid === drawing.pid && tid === drawing.tid)
    .map(({ tdur = 0 }) => tdur / 1000);
}

async function measure(page: Page, { instruments, updatesPerSecond }: (typeof LOADS)[number]) {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-'));
  const venue = { library: libraryOfSize(instruments), colleague: true };
  const rig = await Rig.open({ dataDir, clock: systemClock, venue });
  await rig.runTo('08:20', 10 * MINUTE_US);
  const views = new ViewServer(systemClock, rig.core.registry);
  const host = await serveBrowser(views);
  try {
    let shown = 0;
    page.once('websocket', (socket) =>
      socket.on(
        'framereceived',
        ({ payload }) => (shown += JSON.parse(String(payload)).updates?.length ?? 0),
      ),
    );
    await page.goto(host.url);
    await page.getByRole('table', { name: 'Best five' }).waitFor();
    await feed(rig, updatesPerSecond);
    let fed = 0;
    shown = 0;
    const before = process.cpuUsage();
    let coreUs = 0;
    let viewsPerSecond = 0;
    const tasks: number[] = await taskTimesMs(page, async () => {
      fed = await feed(rig, updatesPerSecond);
      viewsPerSecond = shown / (MEASURED_MS / 1000);
      const { user, system } = process.cpuUsage(before);
      coreUs = user + system;
    });
    return {
      instruments,
      'updates a second': Math.round(fed),
      'views sent a second': Math.round(viewsPerSecond),
      'page ms a frame': tasks.reduce((a, b) => a + b, 0) / (MEASURED_MS / FRAME_MS),
      'longest task ms': Math.max(...tasks),
      'tasks over a frame': tasks.filter((ms) => ms > FRAME_MS).length,
      'core and venue, share of a CPU': coreUs / 1000 / MEASURED_MS,
    };
  } finally {
    await page.goto('about:blank');
    await host.close();
    views.stop();
    await rig.close();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

async function main() {
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const results = [];
    for (const load of LOADS) results.push(await measure(page, load));
    const rounded = (_: string, value: unknown) =>
      typeof value === 'number' ? Number(value.toFixed(2)) : value;
    console.table(JSON.parse(JSON.stringify(results, rounded)));
    const [quiet, busy] = results.map((result) => result['page ms a frame']);
    console.log(`A hundred times the updates cost the page ${(busy / quiet).toFixed(1)} times as much.`);
  } finally {
    await browser.close();
  }
}

void main();
