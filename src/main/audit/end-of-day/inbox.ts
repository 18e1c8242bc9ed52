// Takes the new files of a folder into the records. It only reads the folder, and knows a file by its content, so
// one that cannot be taken today is still there for the next run.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { ImportType } from '../../../shared/compliance/imports/api';
import { isClutter, type FileOptions } from '../../../shared/compliance/imports/options';
import { pause, type Clock } from '../../base/clock';
import type { ImportOptions, ImportResult } from '../../compliance/imports/import-file';
import { importsOfFile } from '../../compliance/imports/list';
import { recordedWords } from '../../compliance/imports/record';
import { IMPORT_ORDER, typeOfFile } from './file-type';
import type { RunState } from './state';

/** The names under which transfer programs write a file until it is whole. */
const UNFINISHED = /\.(part|partial|filepart|tmp|crdownload)$/i;
const MAX_DEPTH = 8;

export interface Inbox {
  folder: string;
  /** A file is taken once it has not changed for this long. */
  quietMs: number;
  options: FileOptions;
  facts(): Promise<Facts>;
  import(type: ImportType, path: string, options: ImportOptions): Promise<ImportResult>;
}

export interface InboxFile {
  /** Its path within the inbox. */
  file: string;
  /** `known`: on record before this run, in force or withdrawn. `waiting`: still being written. */
  state: 'imported' | 'known' | 'waiting' | 'refused';
  id?: string;
  type?: ImportType;
  words: string;
  notes?: string[];
}

interface Found {
  file: string;
  path: string;
  stat: Stats;
}

function stampOf({ size, mtimeMs, ctimeMs }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs}`;
}

class InboxRun {
  readonly outcomes: InboxFile[] = [];
  readonly hashes: RunState['files'] = {};

  constructor(
    private readonly inbox: Inbox,
    private readonly earlier: RunState['files'],
  ) {}

  async filesIn(within: string, depth = 0): Promise<Found[]> {
    const found: Found[] = [];
    const names = readdirSync(join(this.inbox.folder, within)).filter((name) => !isClutter(name));
    for (const file of names.map((name) => join(within, name))) {
      await this.attempt(file, async () => {
        const path = join(this.inbox.folder, file);
        const stat = statSync(path);
        if (stat.isFile()) found.push({ file, path, stat });
        else if (stat.isDirectory() && depth < MAX_DEPTH)
          found.push(...(await this.filesIn(file, depth + 1)));
        else throw new InputError(`${path}: it is not a plain file, or lies too deep`);
      });
    }
    return found;
  }

  /** Whatever is wrong with one file, the others go on. A bug still stops the run. */
  async attempt(file: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const unreadable = error instanceof Error && 'syscall' in error;
      if (!unreadable && !(error instanceof InputError)) throw error;
      const words = unreadable ? `${file} cannot be read: ${messageOf(error)}` : messageOf(error);
      this.outcomes.push({ file, state: 'refused', words });
    }
  }

  isWhole({ file, path, stat }: Found): boolean {
    const now = statSync(path, { throwIfNoEntry: false });
    if (now && stampOf(now) === stampOf(stat) && !UNFINISHED.test(file)) return true;
    const words = `${file} is still being written, and is left for the next run.`;
    this.outcomes.push({ file, state: 'waiting', words });
    return false;
  }

  /** A withdrawn import counts too: a person took it back, and the file must not bring it in again. */
  async isKnown({ file, path, stat }: Found, facts: Facts): Promise<boolean> {
    const [stamp, seen] = [stampOf(stat), this.hashes[path] ?? this.earlier[path]];
    const sha256 = seen?.stamp === stamp ? seen.sha256 : await hashOf(path);
    this.hashes[path] = { stamp, sha256 };
    const [known] = importsOfFile(facts, sha256);
    if (!known) return false;
    const words = `${file} is on record as import ${known.id}${known.withdrawn ? ', which was withdrawn' : ''}.`;
    this.outcomes.push({ file, state: 'known', id: known.id, type: known.type, words });
    return true;
  }

  async take(found: Found, type: ImportType): Promise<void> {
    const { options } = this.inbox;
    if (!this.isWhole(found) || (await this.isKnown(found, await this.inbox.facts()))) return;
    // As in `evaluate`: the other files come from other hands than the log.
    const own = type === 'quotes' ? options : { ...options, sizes: undefined, timeZone: undefined };
    const reason = `Put in the inbox as ${found.file}`;
    const { file, id, duplicate, notes } = await this.inbox.import(type, found.path, { ...own, reason });
    const words = recordedWords(file, { id, duplicate });
    this.outcomes.push({ file: found.file, state: duplicate ? 'known' : 'imported', id, type, words, notes });
  }
}

async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

export async function takeInbox(inbox: Inbox, state: RunState, clock: Clock): Promise<InboxFile[]> {
  const run = new InboxRun(inbox, state.files);
  let facts: Promise<Facts> | undefined;
  const found = await run.filesIn('');
  // A copy may keep the time of its original, but not the time of its last change of status.
  const changedMs = ({ stat }: Found): number => Math.max(stat.mtimeMs, stat.ctimeMs);
  const isFresh = (it: Found): boolean => clock.wallUs() / 1000 - changedMs(it) < inbox.quietMs;
  if (inbox.quietMs > 0 && found.some(isFresh)) await pause(clock, inbox.quietMs);
  // Of two files about one day the later import counts, so a correction must come last.
  found.sort(
    (a, b) => a.stat.mtimeMs - b.stat.mtimeMs || a.file.localeCompare(b.file, 'en', { numeric: true }),
  );
  const typed: (Found & { type: ImportType })[] = [];
  for (const it of found) {
    await run.attempt(it.file, async () => {
      if (run.isWhole(it) && !(await run.isKnown(it, await (facts ??= inbox.facts()))))
        typed.push({ ...it, type: typeOfFile(it.path, it.file, inbox.options) });
    });
  }
  typed.sort((a, b) => IMPORT_ORDER.indexOf(a.type) - IMPORT_ORDER.indexOf(b.type));
  for (const it of typed) await run.attempt(it.file, () => run.take(it, it.type));
  state.files = run.hashes;
  return run.outcomes;
}
