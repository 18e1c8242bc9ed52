// From the command to a screen with prices, against the release. Chromium is open already, as a browser usually is.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Browser } from 'playwright';
import { chromiumPath } from '../../scripts/chromium';
import { entryPath } from '../../src/main/base/paths';
import { lacksPastQuarter } from '../../src/main/hosts/practice/past-quarter';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { samplesFor } from './load';
import { buildRelease, RELEASE } from './release';
import { atMost, duration, percentile, type Row } from './row';
import type { UsualDay } from './usual-day';

const STARTS = 7;
const PAST_WRITTEN_WITHIN_S = 120;
/** Ten rows of the sheet show the market's best ask. */
const HAS_PRICES = `document.querySelectorAll(
  '[aria-label="Quote sheet"] .num.muted.sheet-edge .decimal:not(.muted)').length >= 10`;

/** `meanwhile` runs once the screen is there, before the terminal is stopped. */
async function timeStart(browser: Browser, cli: string, dataDir: string, meanwhile = async () => {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const startMs = performance.now();
  const child = spawn(process.execPath, [cli, '--browser', '--no-open', '--data-dir', dataDir]);
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const exited = once(child, 'exit');
  try {
    const ended = exited.then(() => Promise.reject(new Error(`${cli} ended: ${errors}`)));
    const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
    await page.goto(url, { waitUntil: 'commit' });
    // Not `waitForFunction`, which the page's content security policy would refuse.
    await page.evaluate(`new Promise((resolve, reject) => {
      new MutationObserver(() => ${HAS_PRICES} && requestAnimationFrame(resolve))
        .observe(document, { subtree: true, childList: true, attributes: true });
      setTimeout(() => reject(new Error('no prices were shown')), 60000);
    })`);
    const ms = performance.now() - startMs;
    await meanwhile();
    return ms;
  } finally {
    await page.close();
    child.kill();
    await exited;
  }
}

async function pastWritten(dataDir: string) {
  for (let waited = 0; lacksPastQuarter(new FirmLog(dataDir, 'practice').facts); await sleep(1000))
    if (++waited > PAST_WRITTEN_WITHIN_S) throw new Error('the simulated past was not written');
}

export async function benchStart(usual: UsualDay): Promise<Row[]> {
  const [ours, release] = [entryPath('cli'), buildRelease(usual.newFolder())].map((cli) => ({
    cli,
    used: usual.newFolder(),
    first: [] as number[],
    later: [] as number[],
  }));
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  try {
    await timeStart(browser, ours.cli, ours.used, () => pastWritten(ours.used));
    await timeStart(browser, release.cli, release.used);
    // In turns, so that both meet the same disk and the same load.
    for (let count = samplesFor(STARTS, usual.scale); count > 0; count--) {
      for (const { cli, used, first, later } of [ours, release]) {
        first.push(await timeStart(browser, cli, usual.newFolder()));
        later.push(await timeStart(browser, cli, used));
      }
    }
  } finally {
    await browser.close();
  }
  return (['first', 'later'] as const).map((start) => {
    const [ms, releaseMs] = [ours, release].map((it) => percentile(it[start], 50));
    return {
      work: `${start === 'first' ? 'First' : 'Later'} start, to a screen with prices`,
      figure: duration(ms),
      baseline: `release ${RELEASE}, ${duration(releaseMs)}`,
      ...atMost(1, ms / releaseMs),
    };
  });
}
