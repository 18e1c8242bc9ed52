// The Electron shell. It holds no rule of the market: it opens the workstation and gives it windows and a menu.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import {
  app,
  BrowserWindow,
  dialog,
  globalShortcut,
  powerMonitor,
  powerSaveBlocker,
  safeStorage,
} from 'electron';
import { InputError, messageOf } from '../../../shared/base/errors';
import { systemClock } from '../../base/clock';
import { screenLocked } from '../workstation/attendance';
import { READY_LINE } from '../workstation/desktop-launcher';
import { withStartOptions, type StartOptions } from '../workstation/start-options';
import { onLauncherStop } from '../workstation/stop-requests';
import { Workstation } from '../workstation/workstation';
import { modesIn } from '../../storage/records/modes';
import { commonMode } from '../../storage/records/record-set';
import { WindowBridge } from './bridge';
import { watchDeparture } from './departure';
import { keychainIn } from './keychain';
import { mayLeave } from './leaving';
import { installMenu, PULL_ACCELERATOR } from './menu';
import { declarePageScheme, servePage } from './page-protocol';
import { forkUtility } from './utility-process';
import { Windows } from './windows';

/** The installer's `appId`. Under any other, Windows shows no notification and pins a second icon. */
const APP_ID = 'app.bestfive.terminal';

function readOptions(): StartOptions {
  // Chromium's own switches are among the arguments.
  const command = withStartOptions(new Command('bestfive')).allowUnknownOption().allowExcessArguments();
  return command.parse(process.argv.slice(1), { from: 'user' }).opts<StartOptions>();
}

/** Unlike `showErrorBox`, this does not stop the thread that keeps the link. */
async function showError(error: unknown): Promise<void> {
  console.error(error instanceof InputError ? `bestfive: ${error.message}` : error);
  await dialog.showMessageBox({ type: 'error', title: 'Bestfive', message: messageOf(error) });
}

function reporting(action: () => unknown): () => void {
  return () => void (async () => action())().catch(showError);
}

function pullAll({ core }: Workstation): void {
  if (!core) throw new InputError('A review has no quotes to pull');
  core.gate.pull({ kind: 'pull', trader: core.trader, algorithm: null });
}

async function reviewRecords(workstation: Workstation): Promise<void> {
  const title = 'Choose one or more folders of records';
  const { filePaths } = await dialog.showOpenDialog({
    title,
    properties: ['openDirectory', 'multiSelections'],
  });
  if (filePaths.length === 0) return;
  // Real records come first. A wrong folder is found out here, before any quote is pulled.
  const live = filePaths.some((folder) => modesIn(folder).includes('live'));
  const mode = commonMode(filePaths, live ? 'live' : 'practice');
  if (await mayLeave(workstation.core, 'review')) await workstation.review(filePaths, mode);
}

async function open(options: StartOptions): Promise<void> {
  servePage();
  const workstation = await Workstation.open({
    ...options,
    secrets: await keychainIn(app.getPath('userData'), safeStorage),
    fork: forkUtility,
  });
  const windows = new Windows(new WindowBridge(workstation.views), workstation.settings);
  const pull = reporting(() => pullAll(workstation));
  installMenu({
    pullAll: pull,
    newWindow: () => windows.open(),
    reviewRecords: reporting(() => reviewRecords(workstation)),
    backToTrading: reporting(() => workstation.core ?? workstation.reopen()),
  });
  if (!globalShortcut.register(PULL_ACCELERATOR, pull)) {
    workstation.core?.warn(
      'Another program holds the system-wide pull hotkey, so it works only inside Bestfive.',
    );
  }
  powerMonitor.on('lock-screen', () => workstation.core && screenLocked(workstation.core));
  powerSaveBlocker.start('prevent-app-suspension');
  app.on('second-instance', () => windows.bringForward());
  watchDeparture(workstation, {
    app,
    powerMonitor,
    process,
    clock: systemClock,
    windowCount: () => BrowserWindow.getAllWindows().length,
    rememberWindows: () => windows.remember(),
    mayQuit: () => mayLeave(workstation.core, 'quit'),
    showError,
  });
  windows.restore();
}

export async function runDesktop(): Promise<void> {
  const options = readOptions();
  // The launcher that reads these may be gone while the app still logs out.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  // Electron's single-instance lock is per user-data folder, which makes it one instance per data folder.
  const userData = join(options.dataDir, 'desktop');
  try {
    mkdirSync(userData, { recursive: true });
    app.setPath('userData', userData);
    app.setAppUserModelId(APP_ID);
    declarePageScheme();
    if (!app.requestSingleInstanceLock()) {
      console.log(`${READY_LINE} It was already running on ${options.dataDir}.`);
      return app.exit();
    }
    await app.whenReady();
    console.log(READY_LINE);
    await open(options);
  } catch (error) {
    await app.whenReady();
    onLauncherStop(() => app.exit(2));
    await showError(error);
    app.exit(2);
  }
}
