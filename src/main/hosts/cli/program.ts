import { Command, CommanderError } from 'commander';
import { InputError } from '../../../shared/base/errors';
import { VERSION } from '../../base/paths';
import { COMMANDS } from './commands';
import { diskError } from '../../base/disk-errors';

const EXIT_BAD_INPUT = 2;
// Not 1, which outside programs read as a failed verification.
const EXIT_FAULT = 3;

function buildProgram(): Command {
  const program = new Command('bestfive')
    .description('A terminal for market makers in European government bonds.')
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Run with --help for usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}

export async function runCli(argv: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
  try {
    await buildProgram().parseAsync(argv);
  } catch (thrown) {
    const error = diskError(thrown);
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
      return;
    }
    console.error(error instanceof InputError ? `bestfive: ${error.message}` : error);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAULT;
  }
}
