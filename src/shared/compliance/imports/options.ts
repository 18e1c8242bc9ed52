import { z } from 'zod';
import { dateSchema } from '../../market/dates';
import { tagMapSchema } from '../../protocol/fix/dialect';

export const TIME_ZONES = ['brussels', 'utc', 'london', 'helsinki'] as const;
export type TimeZone = (typeof TIME_ZONES)[number];

/** What a user can say about a file where the file itself leaves it open. */
export const fileOptionsSchema = z.object({
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  sizes: z.enum(['millions', 'units']).optional(),
  /** Of times in a table that have no offset. */
  timeZone: z.enum(TIME_ZONES).optional(),
  sheet: z.string().max(100).optional(),
  /** By field: a heading, `#3` for the third column, or empty for none. */
  columns: z.record(z.string().max(40), z.string().max(200)).optional(),
  /** The start of an instrument list that has no `valid_from`. */
  validFrom: dateSchema.optional(),
  /** `TAG=VALUE`: in a FIX log, only quotes with this value are market making. */
  marketMakingTag: z
    .string()
    .regex(/^\d{1,9}=.{1,100}$/, 'expected TAG=VALUE, such as 9001=Y')
    .optional(),
  /** How a FIX log names instruments, and its units, as in a connection profile. */
  fixTags: tagMapSchema.optional(),
  skipUnassigned: z.boolean().optional(),
  /** The venues whose rows count. One name is also the venue of a log that names none. */
  venues: z.array(z.string().trim().max(60)).max(50).optional(),
  /** A row with one side leaves the quote's other side as it was. */
  joinSides: z.boolean().optional(),
});
export type FileOptions = z.infer<typeof fileOptionsSchema>;
export type FileOption = keyof FileOptions;

export interface FileProblem {
  cause: string;
  /** One of several that are read together. */
  file?: string | undefined;
  line?: number | undefined;
  column?: string | undefined;
  /** The option that would let the file be read. */
  settledBy?: FileOption | undefined;
}

/** What a system or an office program leaves in a folder beside the user's files. */
export function isClutter(path: string): boolean {
  return /(^|\/)(\.|~\$|__MACOSX(\/|$)|(Thumbs\.db|desktop\.ini)$)/i.test(path);
}

export function placeOf({ file, line, column }: FileProblem): string[] {
  return [
    ...(file ? [file] : []),
    ...(line === undefined ? [] : [`line ${line}`]),
    ...(column ? [`column ${column}`] : []),
  ];
}
