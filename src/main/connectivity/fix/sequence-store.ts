// One session's sequence numbers. Outgoing ones are reserved far ahead, so that no message waits for the disk,
// and so that a pull can leave with the disk full and the next logon still be accepted.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../../shared/base/errors';
import { dateSchema, type IsoDate } from '../../../shared/market/dates';
import { checkedJson } from '../../../shared/protocol/parse';

const RESERVED_AHEAD = 200_000;
const RETRY_EVERY_MESSAGES = 100;
/** Every write has this size and goes in place: it needs no free space, and fits in one sector. */
const FILE_BYTES = 256;

const storedSchema = z.object({
  /** Names this run of numbers. It changes whenever they start again. */
  sequence: z.string(),
  since: dateSchema,
  /** Nothing has been received under it yet. */
  fresh: z.boolean(),
  /** No message was sent with this number or a higher one. */
  unusedOut: z.int().positive(),
  /** Every earlier message is in the journal. */
  nextIn: z.int().positive(),
});
type Stored = z.infer<typeof storedSchema>;

export interface SequenceFile {
  readonly path: string;
  read(): string | null;
  write(text: string, durably: boolean): void;
}

export function sequenceFile(path: string): SequenceFile {
  return {
    path,
    read: () => (existsSync(path) ? readFileSync(path, 'utf8') : null),
    write(text, durably) {
      mkdirSync(dirname(path), { recursive: true });
      const descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
      try {
        writeSync(descriptor, text.padEnd(FILE_BYTES), 0);
        if (durably) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

function freshSequence(since: IsoDate): Stored {
  return { sequence: randomBytes(6).toString('hex'), since, fresh: true, unusedOut: 1, nextIn: 1 };
}

export function readSequence(file: SequenceFile): Stored | null {
  try {
    const text = file.read();
    return text ? checkedJson(storedSchema, text) : null;
  } catch (error) {
    const advice = 'Set the sequence numbers in Settings, Connections';
    throw new InputError(`${file.path}: ${messageOf(error)}. ${advice}`, { cause: error });
  }
}

export class SequenceStore {
  nextOut: number;
  private stored: Stored;
  private retryAt = 0;

  constructor(
    private readonly file: SequenceFile,
    today: IsoDate,
    private readonly warn: (text: string) => void,
  ) {
    this.stored = readSequence(file) ?? freshSequence(today);
    this.nextOut = this.stored.unusedOut;
  }

  /** For numbers agreed with the venue by hand. */
  static set(file: SequenceFile, today: IsoDate, next: { nextOut: number; nextIn: number }): void {
    const stored: Stored = { ...freshSequence(today), unusedOut: next.nextOut, nextIn: next.nextIn };
    file.write(JSON.stringify(stored), true);
  }

  get sequence(): string {
    return this.stored.sequence;
  }

  get since(): IsoDate {
    return this.stored.since;
  }

  get fresh(): boolean {
    return this.stored.fresh;
  }

  get nextIn(): number {
    return this.stored.nextIn;
  }

  takeOut(): number {
    const runningLow = this.stored.unusedOut - this.nextOut < RESERVED_AHEAD / 2;
    if (runningLow && this.nextOut >= this.retryAt) {
      this.retryAt = this.nextOut + RETRY_EVERY_MESSAGES;
      this.save({ unusedOut: this.nextOut + RESERVED_AHEAD }, true);
    }
    return this.nextOut++;
  }

  /** Losing this write costs only a longer resend, so it is not forced to disk. */
  confirmIn(sequence: string, nextIn: number): void {
    if (sequence === this.sequence && nextIn > this.nextIn) this.save({ nextIn, fresh: false }, false);
  }

  reset(today: IsoDate): void {
    this.stored = freshSequence(today);
    this.nextOut = 1;
    this.retryAt = 0;
  }

  /** Where the venue starts its numbers again and the terminal's go on. */
  resetIn(today: IsoDate): void {
    this.stored = { ...freshSequence(today), unusedOut: this.stored.unusedOut };
  }

  /** Gives back what was reserved, so that the next logon shows no gap. */
  release(): void {
    this.retryAt = 0;
    if (this.stored.unusedOut !== this.nextOut) this.save({ unusedOut: this.nextOut }, true);
  }

  private save(change: Partial<Stored>, durably: boolean): void {
    const next = { ...this.stored, ...change };
    try {
      this.file.write(JSON.stringify(next), durably);
      this.stored = next;
    } catch (error) {
      this.warn(`The FIX sequence numbers could not be stored in ${this.file.path}: ${messageOf(error)}`);
    }
  }
}
