// What the venue needs to go on after a restart: the day's opening, its inputs, and how far the clock had come.
// Each is written before anything that depends on it is sent, so a killed venue never takes back what it said.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../shared/base/errors';
import { dateSchema } from '../shared/market/dates';
import { epochUsSchema } from '../shared/market/time';
import { checkedJson } from '../shared/protocol/parse';
import { inputSchema, openingSchema, type Input, type Opening } from './trading-day';

const progressSchema = z.object({
  date: dateSchema,
  nowUs: epochUsSchema,
  paused: z.boolean(),
  speed: z.number(),
  /** The inputs applied and the reports made by then, to notice a replay that turns out differently. */
  inputs: z.int(),
  reports: z.int(),
  /** Rises when that happens, and so names a new stream of reports. */
  generation: z.int(),
});
export type Progress = z.infer<typeof progressSchema>;

export interface SavedDay {
  opening: Opening;
  inputs: Input[];
  progress: Progress | null;
}

export interface VenueStore {
  load(): SavedDay | null;
  /** Replaces the day before. */
  open(opening: Opening): void;
  append(input: Input): void;
  mark(progress: Progress): void;
}

export class MemoryStore implements VenueStore {
  private day: SavedDay | null = null;

  load(): SavedDay | null {
    return structuredClone(this.day);
  }

  open(opening: Opening): void {
    this.day = { opening, inputs: [], progress: null };
  }

  append(input: Input): void {
    this.day?.inputs.push(input);
  }

  mark(progress: Progress): void {
    if (this.day) this.day.progress = progress;
  }
}

/** One write of a fixed length replaces the last, so a kill cannot leave half of each. */
const PROGRESS_BYTES = 256;

export class FolderStore implements VenueStore {
  private readonly dayPath: string;
  private readonly progressPath: string;
  private dayFile: number | null = null;
  private progressFile: number | null = null;

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
    this.dayPath = join(folder, 'day.jsonl');
    this.progressPath = join(folder, 'progress.json');
  }

  load(): SavedDay | null {
    if (!existsSync(this.dayPath)) return null;
    const bytes = readFileSync(this.dayPath);
    // A line cut short by a kill was never acted on.
    const whole = bytes.lastIndexOf('\n') + 1;
    truncateSync(this.dayPath, whole);
    const [first = '', ...lines] = bytes.toString('utf8', 0, whole).split('\n').slice(0, -1);
    const opening = this.read(openingSchema, first, 'day.jsonl, line 1');
    const inputs = lines.map((line, index) => this.read(inputSchema, line, `day.jsonl, line ${index + 2}`));
    const marked = existsSync(this.progressPath) ? readFileSync(this.progressPath, 'utf8') : '';
    const progress = marked ? this.read(progressSchema, marked, 'progress.json') : null;
    return { opening, inputs, progress: progress?.date === opening.date ? progress : null };
  }

  open(opening: Opening): void {
    this.close();
    writeFileSync(`${this.dayPath}.new`, `${JSON.stringify(opening)}\n`);
    renameSync(`${this.dayPath}.new`, this.dayPath);
    writeFileSync(this.progressPath, '');
  }

  append(input: Input): void {
    this.dayFile ??= openSync(this.dayPath, 'a');
    writeFileSync(this.dayFile, `${JSON.stringify(input)}\n`);
  }

  mark(progress: Progress): void {
    this.progressFile ??= openSync(this.progressPath, existsSync(this.progressPath) ? 'r+' : 'w');
    writeSync(this.progressFile, JSON.stringify(progress).padEnd(PROGRESS_BYTES), 0);
  }

  close(): void {
    for (const file of [this.dayFile, this.progressFile]) if (file !== null) closeSync(file);
    this.dayFile = this.progressFile = null;
  }

  private read<T>(schema: z.ZodType<T>, text: string, where: string): T {
    try {
      return checkedJson(schema, text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `the practice venue's state in ${this.folder} is damaged (${where}: ${error.message}); move that folder away to start afresh`,
      );
    }
  }
}
