// The terminal in a real browser, on a practice market that moves only when the test moves it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect, type Page } from '@playwright/test';
import { serveBrowser } from '../../src/main/hosts/browser/browser-host';
import { systemClock } from '../../src/main/base/clock';
import { ViewServer } from '../../src/main/core/view-server';
import { Rig, type RigOptions } from '../../src/main/hosts/practice/rig';
import { MINUTE_US } from '../../src/shared/market/time';
import { libraryOf } from '../support/library';

interface Practice {
  /** The market is run to this Brussels time before the page opens. */
  time?: string;
  /** A short list makes a test much faster. By default all 64. */
  isins?: string[];
  venue?: RigOptions['venue'];
}

/** Shows a view server's terminal, and returns what closes it. For a test that builds its own core or station. */
export async function show(page: Page, views: ViewServer) {
  const host = await serveBrowser(views);
  await page.goto(host.url);
  return async () => {
    await page.goto('about:blank');
    await host.close();
    views.stop();
  };
}

export const test = base.extend<{ practice: Practice; dataDir: string; rig: Rig; terminal: Page }>({
  practice: [{}, { option: true }],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  dataDir: async ({}, use) => {
    const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-'));
    await use(dataDir);
    rmSync(dataDir, { recursive: true, force: true });
  },

  rig: async ({ practice: { time = '08:30', isins, venue }, dataDir }, use) => {
    const library = isins && { library: libraryOf(isins) };
    const rig = await Rig.open({ dataDir, clock: systemClock, venue: { ...library, ...venue } });
    await rig.runTo(time, 5 * MINUTE_US);
    await use(rig);
    await rig.close();
  },

  /** The page, open on the rig's terminal. Any error that the page throws fails the test. */
  terminal: async ({ page, rig }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const close = await show(page, new ViewServer(systemClock, rig.core.registry));
    await use(page);
    await close();
    expect(errors).toEqual([]);
  },
});

export { expect };
