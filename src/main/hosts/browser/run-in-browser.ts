import { spawn } from 'node:child_process';
import { hasDisplay } from '../workstation/desktop-launcher';
import type { StartOptions } from '../workstation/start-options';
import { onStopSignal } from '../workstation/stop-requests';
import { Workstation } from '../workstation/workstation';
import { serveBrowser } from './browser-host';

const OPENERS: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openInBrowser(url: string): void {
  const [command, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', (error) =>
      console.error(`No browser could be opened (${error.message}); open the address yourself.`),
    )
    .unref();
}

export async function runInBrowser(options: StartOptions & { port?: number; open: boolean }): Promise<void> {
  const stopped = new Promise<void>((resolve) => onStopSignal(resolve));
  const workstation = await Workstation.open(options);
  try {
    const host = await serveBrowser(workstation.views, options.port);
    console.log(host.url);
    console.error(`Records: ${(options.review ?? [options.dataDir]).join(', ')}. Stop with Ctrl+C.`);
    if (options.open && hasDisplay()) openInBrowser(host.url);
    await stopped;
    // The market first: Windows allows only seconds once the console is closed.
    await Promise.all([workstation.close(), host.close()]);
  } finally {
    await workstation.close();
  }
}
