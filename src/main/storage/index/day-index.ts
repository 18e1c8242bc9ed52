// What was worked out from sealed days, so that a screen need not work it out again. No chain covers it, so
// nothing that is written for others may read it. An entry that is missing, damaged or out of date is a miss.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { retryInUseSync } from '../../base/in-use';
import { codeOf } from '../journal/errors';
import { fromJson, toJson } from './json';

function checksumOf(name: string, basis: string, json: string): string {
  return createHash('sha256')
    .update(JSON.stringify([name, basis]))
    .update(json)
    .digest('hex');
}

/** Null where the file system refuses. The index then only saves no time. */
function unlessRefused<T>(use: () => T): T | null {
  try {
    return use();
  } catch (error) {
    if (/^E[A-Z]+$/.test(codeOf(error))) return null;
    throw error;
  }
}

/** Each entry is a file of two JSON lines, replaced whole, so that several threads can fill it with no lock. */
export class DayIndex {
  readonly folder: string;

  /** `dataDir` is the user's own folder, whoever's records are read. */
  constructor(dataDir: string, mode: Mode) {
    this.folder = join(dataDir, mode, 'index');
  }

  /** `basis` names all that the value follows from, such as a chain head and a version. */
  get(name: string, basis: string): unknown {
    const text = unlessRefused(() => readFileSync(this.pathOf(name), 'utf8'));
    const [label, json = ''] = text?.split('\n') ?? [];
    return label === this.labelOf(name, basis, json) ? fromJson(json) : undefined;
  }

  put(name: string, basis: string, value: unknown): void {
    const json = toJson(value);
    const draft = `${this.pathOf(name)}.${randomUUID()}.draft`;
    unlessRefused(() => {
      mkdirSync(this.folder, { recursive: true });
      try {
        writeFileSync(draft, `${this.labelOf(name, basis, json)}\n${json}\n`);
        retryInUseSync(() => renameSync(draft, this.pathOf(name)));
      } finally {
        rmSync(draft, { force: true });
      }
    });
  }

  private labelOf(name: string, basis: string, json: string): string {
    return JSON.stringify({ basis, sha256: checksumOf(name, basis, json) });
  }

  private pathOf(name: string): string {
    return join(this.folder, `${name}.jsonl`);
  }
}
