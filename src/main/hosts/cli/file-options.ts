import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../../shared/base/errors';
import { fileOptionsSchema, TIME_ZONES, type FileOptions } from '../../../shared/compliance/imports/options';
import { dateArgument } from '../workstation/start-options';
import { fixTagsOption } from './fix-options';

/** Collects a repeated `NAME=VALUE` option. `parse` may refuse a pair, or respell its value. */
export function pairArgument(
  parse: (name: string, value: string) => string = (_, value) => value,
): (text: string, pairs?: Record<string, string>) => Record<string, string> {
  return (text, pairs = {}) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
    if (!name) throw new InvalidArgumentError('Expected NAME=VALUE.');
    return { ...pairs, [name]: parse(name, value) };
  };
}

/** The options that settle what a table leaves open. `--column` is collected as `column`. */
export function addFileOptions(command: Command): Command {
  return command
    .optionsGroup('Where a file is ambiguous:')
    .addOption(
      new Option('--date-order <order>', 'how to read 03/04/2022').choices(['day-first', 'month-first']),
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark, to read 1,000').choices(['point', 'comma']))
    .option('--sheet <name>', 'the sheet of a workbook that has several such tables')
    .option('--column <field=heading>', 'the heading, or #number, of a column; repeatable', pairArgument());
}

export function fileOptionsOf(flags: FileOptions & { column?: FileOptions['columns'] }): FileOptions {
  const options = fileOptionsSchema.safeParse({ ...flags, columns: flags.column });
  if (!options.success) throw new InputError('The name given with --sheet or --column is too long');
  return options.data;
}

function parseTag(text: string): string {
  if (fileOptionsSchema.shape.marketMakingTag.safeParse(text).success) return text;
  throw new InvalidArgumentError('Expected TAG=VALUE, such as 9001=Y.');
}

/** `--venue` is given once for each, and collected as `venues`. */
class VenueOption extends Option {
  override attributeName(): string {
    return 'venues';
  }
}

function addVenue(name: string, earlier: string[] = []): string[] {
  const parsed = fileOptionsSchema.shape.venues.unwrap().safeParse([...earlier, name]);
  if (parsed.success) return parsed.data;
  throw new InvalidArgumentError('Expected at most 50 names of at most 60 characters.');
}

/** With those for quote logs and instrument lists. */
export function addImportOptions(command: Command): Command {
  return addFileOptions(command)
    .addOption(new Option('--sizes <unit>', "the unit of the log's sizes").choices(['millions', 'units']))
    .addOption(new Option('--time-zone <zone>', 'of times with no offset').choices(TIME_ZONES))
    .addOption(
      new VenueOption('--venue <name>', 'a venue whose quotes count; repeatable').argParser(addVenue),
    )
    .option('--join-sides', 'a row with one side leaves the other side of its quote as it was')
    .option('--no-join-sides', 'such a row removes the other side, however the log looks')
    .option('--valid-from <date>', 'the start of an instrument list that gives none', dateArgument)
    .addOption(fixTagsOption())
    .option('--market-making-tag <tag=value>', 'what flags a FIX quote as market making', parseTag);
}
