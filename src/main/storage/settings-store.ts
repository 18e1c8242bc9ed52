import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../shared/base/errors';
import { checked, checkedJson } from '../../shared/protocol/parse';
import type { Setting } from '../../shared/protocol/setting';
import { diskError } from '../base/disk-errors';
import { isInUse, LatestWrite, retryInUse } from '../base/in-use';
import { Signal } from '../base/signal';
import { checkedInput } from '../../shared/protocol/typed-input';

const FORMAT = 1;
const formatSchema = z.looseObject({ format: z.int() });
const fileSchema = z.object({ sections: z.record(z.string(), z.unknown()) });

const textOf = (sections: object): string => JSON.stringify({ format: FORMAT, sections }, null, 2);

/** `settings.json` in the data folder. Sections that this version does not know are kept as they are. */
export class SettingsStore {
  readonly changed = new Signal<{ setting: Setting<unknown>; value: unknown; before: unknown }>();
  /** A warning: a change holds for this run, but did not reach the file. */
  readonly unsaved = new Signal<string>();
  /** Set once a pull may need this thread: a change then holds at once, and the file follows. */
  writesBehind = false;
  private readonly writes = new LatestWrite((error) => this.gaveUp(error));
  private lastWrite: Promise<string | null> = Promise.resolve(null);
  private readonly path: string;
  private stored: Record<string, unknown> = {};
  private readonly values = new Map<string, unknown>();

  /** With `readOnly`, as on a copy of the records, changes last until the terminal closes. */
  constructor(
    readonly dataDir: string,
    private readonly readOnly = false,
  ) {
    this.path = join(dataDir, 'settings.json');
    if (!existsSync(this.path)) return;
    const file = this.reading('', () => checkedJson(formatSchema, readFileSync(this.path, 'utf8')));
    if (file.format > FORMAT) throw new InputError(`${this.path} was written by a newer version of Bestfive`);
    this.stored = this.reading('', () => checked(fileSchema, file)).sections;
  }

  has({ name }: Setting<unknown>): boolean {
    return name in this.stored;
  }

  get<Value>({ name, schema }: Setting<Value>): Value {
    if (!this.values.has(name)) {
      this.values.set(
        name,
        this.reading(`section "${name}": `, () => checked(schema, this.stored[name] ?? {})),
      );
    }
    return this.values.get(name) as Value;
  }

  set<Value>(setting: Setting<Value>, input: unknown): void {
    const value = checkedInput(setting.schema, input);
    // A section that cannot be read may still be replaced.
    const before = setting.schema.safeParse(this.stored[setting.name] ?? {}).data;
    const sections = { ...this.stored, [setting.name]: value };
    if (!this.readOnly && !this.writesBehind) this.writeNow(sections);
    this.stored = sections;
    if (!this.readOnly && this.writesBehind) this.lastWrite = this.lastWrite.then(() => this.writeLatest());
    this.values.set(setting.name, value);
    this.changed.emit({ setting, value, before });
  }

  /** Resolves when no change is waiting for the file, with why the latest did not reach it, or null. */
  async saved(): Promise<string | null> {
    await this.writes.settled();
    return this.lastWrite;
  }

  /** Beside the file and then renamed, so that a crash leaves the old settings or the new. */
  private writeNow(sections: Record<string, unknown>): void {
    try {
      this.writes.run(() => {
        mkdirSync(this.dataDir, { recursive: true });
        writeFileSync(`${this.path}.new`, textOf(sections), { flush: true });
        renameSync(`${this.path}.new`, this.path);
      });
    } catch (error) {
      throw diskError(error, this.path);
    }
  }

  private async writeLatest(): Promise<string | null> {
    try {
      await this.writes.settled();
      await retryInUse(async () => {
        await mkdir(this.dataDir, { recursive: true });
        await writeFile(`${this.path}.new`, textOf(this.stored), { flush: true });
        await rename(`${this.path}.new`, this.path);
      });
      return null;
    } catch (error) {
      return this.gaveUp(error);
    }
  }

  private gaveUp(error: unknown): string {
    const cause = isInUse(error)
      ? `${this.path} is in use or read-only (${messageOf(error)})`
      : messageOf(diskError(error, this.path));
    const text = `A setting holds only until Bestfive closes, because ${cause}. Save it again.`;
    console.error(text);
    this.unsaved.emit(text);
    return text;
  }

  private reading<T>(where: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw new InputError(
        `${this.path}: ${where}${messageOf(error)}. Correct the file, or move it away to start afresh.`,
        { cause: error },
      );
    }
  }
}
