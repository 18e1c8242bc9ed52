import { InvalidArgumentError, Option, type Command } from 'commander';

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
