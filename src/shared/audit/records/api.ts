import { z } from 'zod';
import type { Mode } from '../../desk/events';
import { dateSchema, type IsoDate } from '../../market/dates';
import { timeOfDaySchema, type EpochUs } from '../../market/time';
import { EXPORT_NAMES, EXTRACT_FORMATS, REPORT_FORMATS } from './exports';
import type { CheckedLine } from './review';
import type { Verification } from './verification';
import { folderSchema } from './settings';
import { method, NO_PARAMS, topic } from '../../protocol/channel';

/** One file, as it describes itself. */
export interface DayLine {
  date: IsoDate;
  folder: string;
  path: string;
  /** False for a file that so far holds only what came after the last seal. */
  tradingDay: boolean;
  seal: { late: boolean; sealedUs: EpochUs } | null;
  entries: number;
  bytes: number;
  /** These are null for a file that cannot be read. */
  head: string | null;
  fingerprint: string | null;
}

export interface RecordsOverview {
  folders: readonly string[];
  /** Newest first. */
  days: DayLine[];
  /** Every day that has a review, newest first. It is `over` once it is sealed, or known from imports. */
  reviewDates: { date: IsoDate; over: boolean }[];
  review: CheckedLine[];
  instruments: { isin: string; description: string }[];
  traders: string[];
  kinds: string[];
  warnings: string[];
}

export const openRecordsTopic = topic<{ folders: readonly string[]; mode: Mode }>('openRecords');

export const recordsOverview = method('recordsOverview', NO_PARAMS).returns<RecordsOverview>();

const word = z.string().max(200);
const text = z.string().max(5000);
const range = { from: dateSchema, to: dateSchema };

export interface Hit {
  date: IsoDate;
  folder: string;
  position: number;
  venueUs: EpochUs;
  localUs: EpochUs;
  kind: string;
  isin: string | null;
  trader: string | null;
  algorithm: string | null;
  marketMaking: boolean | null;
  words: string;
}

/** The day that a page ended in, and how far each folder's file of that day was read. */
const cursorSchema = z.object({ date: dateSchema, positions: z.array(z.int()).max(1000) });

export const searchSchema = z.object({
  ...range,
  /** By the terminal's clock, on each of the days. */
  fromTime: timeOfDaySchema.optional(),
  isin: word.optional(),
  trader: word.optional(),
  kind: word.optional(),
  marketMaking: z.boolean().optional(),
  text: word.optional(),
  after: cursorSchema.optional(),
});
export type Search = z.infer<typeof searchSchema>;

export interface SearchPage {
  hits: Hit[];
  next: Search['after'] | null;
  warnings: string[];
}

export const searchRecords = method('searchRecords', searchSchema).returns<SearchPage>();

const entrySchema = z.object({
  folder: z.string().max(4096),
  date: dateSchema,
  position: z.int().positive(),
});
export type EntryPlace = z.infer<typeof entrySchema>;

/** The quote, order or trade that an entry belongs to. */
export interface Life {
  title: string;
  /** The entry as it is stored. */
  json: string;
  hits: Hit[];
  /** How many more there are before and after `hits`. */
  earlier: number;
  later: number;
}

export const followEntry = method('followEntry', entrySchema).returns<Life>();

export const writing = {
  officer: z.string().trim().min(1, 'give your name').max(100),
  date: dateSchema,
  text,
};

export const addNote = method(
  'addNote',
  z.object({ ...writing, text: text.trim().min(1, 'the note is empty'), entry: z.int().nullable() }),
);
export const signDayOff = method(
  'signDayOff',
  // `seen` are the ids of the open items that the officer was shown.
  z.object({ ...writing, seen: z.array(z.string().max(500)).max(20_000).optional() }),
);

/** Who releases the venue's market data, and why. */
const release = z.object({ officer: writing.officer, reason: text }).optional();

export const recordsTaskSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('verify'), keys: z.array(word).max(100), heads: z.array(word).max(100) }),
  z.object({ type: z.literal('report'), ...range, format: z.enum(REPORT_FORMATS) }),
  z.object({ type: z.literal('selfAssessment'), ...range, format: z.enum(EXTRACT_FORMATS) }),
  z.object({ type: z.literal('export'), ...range, name: z.enum(EXPORT_NAMES), release }),
  z.object({ type: z.literal('evidence'), date: dateSchema, release }),
  z.object({ type: z.literal('backup'), target: folderSchema.refine(Boolean, 'name a folder') }),
]);
export type RecordsTask = z.infer<typeof recordsTaskSchema>;

export interface TaskResult {
  words: string;
  warnings: string[];
  /** What it wrote. `download` is false for a folder, or for a file too large to pass through the page. */
  output?: { path: string; download: boolean };
  verification?: Verification;
}

export type TaskView = { id: number; type: RecordsTask['type']; title: string; startedUs: EpochUs } &
  // The fraction is null while the job waits for its turn.
  (
    | { state: 'running'; fraction: number | null }
    | { state: 'done'; result: TaskResult }
    | { state: 'failed'; error: string }
    | { state: 'cancelled' }
  );

/** Newest first. */
export const recordsTasks = topic<TaskView[]>('recordsTasks');
export const startRecordsTask = method('startRecordsTask', recordsTaskSchema).returns<{ id: number }>();
const taskId = z.object({ id: z.int() });
export const cancelRecordsTask = method('cancelRecordsTask', taskId);
export const fetchRecordsOutput = method('fetchRecordsOutput', taskId).returns<{
  name: string;
  base64: string;
}>();
