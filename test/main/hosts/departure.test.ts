import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { entryPath, ROOT } from '../../../src/main/base/paths';
import { CLOSE_LIMIT_MS, watchDeparture, type Shell } from '../../../src/main/hosts/desktop/departure';
import { READY_LINE } from '../../../src/main/hosts/workstation/desktop-launcher';
import { STOP_MESSAGE } from '../../../src/main/hosts/workstation/stop-requests';
import { Workstation } from '../../../src/main/hosts/workstation/workstation';
import { startTerminal } from '../../support/command-line';
import { LEFT_IN_ORDER, quotedGateway, STILL_QUOTING } from '../../support/quoted-gateway';
import { tempDir } from '../../support/temp-dir';

const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function desktop(changes: Partial<Shell> = {}) {
  const dataDir = tempDir();
  const gateway = await quotedGateway(dataDir);
  const workstation = await Workstation.open({ dataDir });
  onTestFinished(() => Promise.allSettled([workstation.close()]).then(gateway.close));
  const app = Object.assign(new EventEmitter(), { exit: (code?: number) => void app.emit('exit', code) });
  const parts = {
    app,
    powerMonitor: new EventEmitter(),
    process: new EventEmitter(),
    clock: new ManualClock(),
  };
  const window = new EventEmitter();
  const shown: unknown[] = [];
  const mayQuit = vi.fn(async () => true);
  const showError = async (error: unknown) => void shown.push(error);
  watchDeparture(workstation, {
    ...parts,
    windowCount: () => 1,
    rememberWindows() {},
    mayQuit,
    showError,
    ...changes,
  });
  app.emit('browser-window-created', {}, window);
  await gateway.synchronised();
  const event = { preventDefault: vi.fn() };
  return { ...parts, window, gateway, workstation, shown, mayQuit, event, exited: once(app, 'exit') };
}

describe('the desktop app cancels and logs out', () => {
  test.each([
    { source: 'app', name: 'before-quit', asks: true, delays: true },
    { source: 'window', name: 'close', asks: true, delays: true },
    { source: 'window', name: 'query-session-end', asks: false, delays: true },
    { source: 'window', name: 'session-end', asks: false, delays: false },
    { source: 'powerMonitor', name: 'shutdown', asks: false, delays: true },
    { source: 'process', name: 'SIGTERM', asks: false, delays: false },
    { source: 'process', name: 'message', asks: false, delays: false },
    { source: 'process', name: 'disconnect', asks: false, delays: false },
  ] as const)('on $name', async ({ source, name, asks, delays }) => {
    const it = await desktop();
    it[source].emit(name, name === 'message' ? STOP_MESSAGE : it.event);
    expect(await it.exited).toEqual([0]);
    expect(it.gateway.seen()).toEqual(LEFT_IN_ORDER);
    expect([it.mayQuit.mock.calls.length > 0, it.event.preventDefault.mock.calls.length > 0]).toEqual([
      asks,
      delays,
    ]);
  });

  test('at a shutdown while its question is open, before the handler returns', async () => {
    const { app, window, event, gateway, workstation, exited } = await desktop({
      mayQuit: () => new Promise(() => {}),
    });
    const stop = vi.spyOn(workstation.core?.session ?? { stop() {} }, 'stop');
    app.emit('before-quit', event);
    expect(gateway.seen()).toEqual(STILL_QUOTING);
    window.emit('session-end');
    expect(stop).toHaveBeenCalled();
    await exited;
    expect(gateway.seen()).toEqual(LEFT_IN_ORDER);
  });

  test('though the windows cannot be saved and a feature fails to close', async () => {
    const fail = (message: string) => () => {
      throw new Error(message);
    };
    const { app, event, gateway, workstation, shown, exited } = await desktop({
      rememberWindows: fail('disk full'),
    });
    const recorder = workstation.core?.recorder;
    workstation.core?.onClose(fail('a bug'));
    app.emit('before-quit', event);
    expect(await exited).toEqual([3]);
    expect(gateway.seen()).toEqual(LEFT_IN_ORDER);
    expect(shown).toMatchObject([{ message: 'a bug' }, { message: 'disk full' }]);
    expect(recorder?.closing).toBeTruthy();
  });

  test('though a feature hangs in closing', async () => {
    const { powerMonitor, clock, gateway, workstation, exited } = await desktop();
    const hang = new EventEmitter();
    const released = once(hang, 'release');
    workstation.core?.onClose(() => released);
    powerMonitor.emit('shutdown');
    await until(() => expect(gateway.seen()).toEqual(LEFT_IN_ORDER));
    clock.advance(CLOSE_LIMIT_MS);
    expect(await exited).toEqual([3]);
    hang.emit('release');
  });

  test('before the workstation sleeps, and logs on again when it wakes', async () => {
    const { powerMonitor, gateway, workstation } = await desktop();
    powerMonitor.emit('suspend');
    await until(() => expect(gateway.seen()).toEqual(LEFT_IN_ORDER));
    powerMonitor.emit('resume');
    await until(() => expect(workstation.core?.link.state).toBe('up'));
    expect([...(workstation.core?.warnings ?? [])]).toContainEqual(expect.stringContaining('went to sleep'));
  });
});

// Windows has no way to send these to another process.
describe.skipIf(process.platform === 'win32')('signals', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    'the browser host cancels and logs out on %s',
    async (signal) => {
      const dataDir = tempDir();
      const gateway = await quotedGateway(dataDir);
      onTestFinished(gateway.close);
      const terminal = await startTerminal('--data-dir', dataDir);
      await gateway.synchronised();
      expect(await terminal.stop(signal)).toBe(0);
      expect(gateway.seen()).toEqual(LEFT_IN_ORDER);
    },
  );

  test.each(['SIGINT', 'SIGHUP'] as const)(
    "the launcher keeps the console's %s from the app, and asks it to stop",
    async (signal) => {
      const binary = join(tempDir(), 'electron');
      const app = `process.on('message', (it) => process.exit(it === '${STOP_MESSAGE}' ? 7 : 1)); console.log('${READY_LINE}')`;
      writeFileSync(binary, `#!${process.execPath}\n${app}`, { mode: 0o755 });
      const env = { ...process.env, DISPLAY: ':0', ELECTRON_PATH: binary };
      const launcher = spawn(process.execPath, [entryPath('cli')], { env, detached: true });
      await once(launcher.stdout, 'data');
      // As a console does, to the launcher's whole group.
      process.kill(-Number(launcher.pid), signal);
      expect(await once(launcher, 'exit')).toEqual([7, null]);
    },
  );
});

test("the app has the installer's id", () => {
  const id = /^appId: (.+)/m.exec(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'))?.[1];
  expect(readFileSync(join(ROOT, 'src/main/hosts/desktop/app.ts'), 'utf8')).toContain(`APP_ID = '${id}'`);
});
