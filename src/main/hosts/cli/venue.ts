import { join, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { idSchema } from '../../../shared/protocol/fields';
import { seedArgument, timeArgument, wholeNumber, dateArgument } from '../workstation/start-options';
import { defaultDataDir } from '../../base/paths';
import type { SharedVenueOptions } from '../practice/shared-venue';

const DEFAULT_PORT = 9870;

function addName(name: string, names: string[] = []): string[] {
  if (idSchema.safeParse(name).success) return [...names, name];
  throw new InvalidArgumentError('Expected 1 to 64 letters, digits or . / : - _');
}

export function addVenueCommand(program: Command): void {
  program
    .command('venue')
    .description('run the practice venue alone, for several terminals')
    .option(
      '--data-dir <dir>',
      'the folder for its state and credentials',
      (dir) => resolve(dir),
      join(defaultDataDir(), 'shared-venue'),
    )
    .option(
      '--participants <names...>',
      'admit these firms too, each with a new secret (default: FIRM1 FIRM2)',
      addName,
    )
    .option('--port <n>', 'the port; 0 takes a free one', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--tls-cert <file>', 'serve wss:// with this PEM certificate')
    .option('--tls-key <file>', "the certificate's PEM key")
    .option('--allow-plain-text', 'serve ws:// off loopback, where secrets can be overheard')
    .option('--instruments <file>', 'an instrument list, as for evaluate')
    .optionsGroup('For a new market (one that has run before goes on from where it stopped):')
    .option('--seed <n>', 'the same seed gives the same market', seedArgument, 1)
    .option('--date <date>', 'the first day (default: 2022-03-15)', dateArgument)
    .option('--time <HH:MM>', 'the time at which it starts', timeArgument, '08:00')
    .option('--paused', 'start with the clock stopped')
    .option('--colleague', 'give each firm a simulated colleague who quotes for it')
    .option('--activity <n>', 'make the makers quote this many times as often', wholeNumber(1, 200))
    .option('--wide-outsiders', 'have four makers quote far outside the best five')
    .option('--afternoon-shift', 'have spreads change regime in the afternoon')
    .action(async (options: SharedVenueOptions) => {
      const { runSharedVenue } = await import('../practice/shared-venue');
      await runSharedVenue(options);
    });
}
