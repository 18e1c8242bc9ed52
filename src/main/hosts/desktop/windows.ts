import { join } from 'node:path';
import { BrowserWindow, screen, type Rectangle } from 'electron';
import { z } from 'zod';
import { setting } from '../../../shared/protocol/setting';
import { systemClock } from '../../base/clock';
import type { SettingsStore } from '../../storage/settings-store';
import { ROOT } from '../../base/paths';
import type { WindowBridge } from './bridge';
import { isOwnPage, PAGE_URL } from './page-protocol';

const RELOAD_MS = 500;
/** A page that is frozen this long is ended, and comes back as a crashed one does. */
const FROZEN_MS = 5000;

const boundsSchema = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
const windowsSetting = setting('windows', z.object({ bounds: z.array(boundsSchema).default([]) }), {
  recorded: false,
});

function onSomeScreen({ x, y }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ bounds }) =>
        x >= bounds.x && y >= bounds.y && x < bounds.x + bounds.width && y < bounds.y + bounds.height,
    );
}

function keepAlive(window: BrowserWindow): void {
  const { webContents } = window;
  const later = (delayMs: number, task: () => void): (() => void) =>
    systemClock.after(delayMs, () => window.isDestroyed() || task());
  webContents.on('render-process-gone', () => later(RELOAD_MS, () => webContents.reload()));
  window.on('unresponsive', () =>
    window.once(
      'responsive',
      later(FROZEN_MS, () => webContents.forcefullyCrashRenderer()),
    ),
  );
}

export class Windows {
  constructor(
    private readonly bridge: WindowBridge,
    private readonly settings: SettingsStore,
  ) {}

  /** Opens a window where each was last time, if its monitor is still there. */
  restore(): void {
    const [first, ...others] = this.settings.get(windowsSetting).bounds.filter(onSomeScreen);
    this.open(PAGE_URL, first);
    for (const bounds of others) this.open(PAGE_URL, bounds);
  }

  remember(): void {
    const bounds = BrowserWindow.getAllWindows().map((window) => window.getNormalBounds());
    if (bounds.length > 0) this.settings.set(windowsSetting, { bounds });
  }

  open(url = PAGE_URL, bounds?: Rectangle): void {
    const window = new BrowserWindow({
      ...(bounds ?? { width: 1440, height: 900 }),
      minWidth: 900,
      minHeight: 600,
      title: 'Bestfive',
      backgroundColor: '#0e1116',
      icon: join(ROOT, 'resources', 'icon.png'),
      webPreferences: {
        preload: join(ROOT, 'out', 'preload', 'preload.js'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        // A covered or minimised window must go on alerting.
        backgroundThrottling: false,
        autoplayPolicy: 'no-user-gesture-required',
      },
    });
    const { webContents } = window;
    this.bridge.add(webContents);
    keepAlive(window);
    webContents.on('will-navigate', (event, target) => isOwnPage(target) || event.preventDefault());
    // The shell asks about live quotes itself, so the page's own question is not needed.
    webContents.on('will-prevent-unload', (event) => event.preventDefault());
    webContents.setWindowOpenHandler(({ url: target }) => {
      if (isOwnPage(target)) this.open(target);
      return { action: 'deny' };
    });
    window.loadURL(url).catch((error: unknown) => console.error(error));
  }

  bringForward(): void {
    const [window] = BrowserWindow.getAllWindows();
    if (window?.isMinimized()) window.restore();
    window?.focus();
  }
}
