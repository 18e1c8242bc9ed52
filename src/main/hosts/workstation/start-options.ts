import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { z } from 'zod';
import { type IsoDate, dateSchema } from '../../../shared/market/dates';
import { timeOfDaySchema } from '../../../shared/market/time';
import { defaultDataDir } from '../../base/paths';

/** What the command line and the desktop app both take. */
export interface StartOptions {
  dataDir: string;
  review?: string[];
  practice?: boolean;
  live?: boolean;
  seed?: number;
  date?: IsoDate;
  time?: string;
  paused?: boolean;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function matching(schema: z.ZodType<string>, expected: string): (text: string) => string {
  return (text) => {
    if (schema.safeParse(text).success) return text;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const seedArgument = wholeNumber(0, 2 ** 31 - 1);
export const timeArgument = matching(timeOfDaySchema, 'a time such as 11:00');

export function withStartOptions(command: Command): Command {
  return command
    .option(
      '--data-dir <dir>',
      'the folder for records and settings',
      (dir) => resolve(dir),
      defaultDataDir(),
    )
    .option('--review <dirs...>', 'open these folders of records, with no venue and without changing them')
    .option(
      '--practice',
      'use the practice venue, whichever connection is chosen; with --review, the practice records',
    )
    .addOption(new Option('--live', 'with --review, the live records').conflicts('practice'))
    .option('--seed <n>', 'the seed of a new practice market (default: 1)', seedArgument)
    .option(
      '--date <date>',
      "the day on which a new practice market starts (default: the latest trading day, on today's bonds)",
      dateArgument,
    )
    .option('--time <HH:MM>', 'the time at which it starts (default: 11:00)', timeArgument)
    .option('--paused', 'start the practice market with its clock stopped');
}

export function dateArgument(text: string): IsoDate {
  if (dateSchema.safeParse(text).success) return text;
  throw new InvalidArgumentError('Expected a date such as 2022-03-15.');
}
