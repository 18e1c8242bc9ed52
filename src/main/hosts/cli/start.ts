import type { Command } from 'commander';
import { wholeNumber, withStartOptions, type StartOptions } from '../workstation/start-options';

type Options = StartOptions & { browser?: boolean; open: boolean; port?: number };

async function start(options: Options): Promise<void> {
  if (!options.browser) {
    const { launchDesktop } = await import('../workstation/desktop-launcher');
    const launch = await launchDesktop(process.argv.slice(2));
    if ('exitCode' in launch) {
      process.exitCode = launch.exitCode;
      return;
    }
    console.error(
      `The desktop app cannot run here (${launch.cannotRun}), so the terminal is served to a browser.`,
    );
  }
  const { runInBrowser } = await import('../browser/run-in-browser');
  await runInBrowser(options);
}

/** With no command, `bestfive` starts the terminal. */
export function addStartCommand(program: Command): void {
  withStartOptions(program)
    .option('--browser', 'serve the terminal to a browser on this machine, not as the desktop app')
    .option('--no-open', 'print the address without opening a browser')
    .option('--port <n>', 'the port for the browser (default: any free one)', wholeNumber(0, 65_535))
    .argument('[command]')
    .allowExcessArguments()
    .usage('[options] [command]')
    .action((command: string | undefined, options: Options) =>
      command ? program.error(`error: unknown command '${command}'`) : start(options),
    );
}
