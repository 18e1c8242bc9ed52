import { Command, CommanderError } from 'commander';
import { InputError } from '../../../shared/base/errors';
import { VERSION } from '../../base/paths';
import { COMMANDS } from './commands';
import { diskError } from '../../base/disk-errors';
import { EXIT } from './exit-status';

/** A database's address that is given in the wrong place would be repeated with its password. */
function withoutPasswords(text: string): string {
  return text.replace(/(:\/+[^\s:/@]*:)\S*@/g, '$1…@').replace(/([?&]password=)[^\s&']*/g, '$1…');
}

function buildProgram(): Command {
  const program = new Command('bestfive')
    .description('A terminal for market makers in European government bonds.')
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Run with --help for usage.')
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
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
      process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
      return;
    }
    console.error(error instanceof InputError ? `bestfive: ${withoutPasswords(error.message)}` : error);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.fault;
  }
}
