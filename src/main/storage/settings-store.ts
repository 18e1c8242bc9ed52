import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../shared/base/errors';
import { checked, checkedJson } from '../../shared/protocol/parse';
import type { Setting } from '../../shared/protocol/setting';
import { Signal } from '../base/signal';

const FORMAT = 1;
const formatSchema = z.looseObject({ format: z.int() });
const fileSchema = z.object({ sections: z.record(z.string(), z.unknown()) });

/** `settings.json` in the data folder. Sections that this version does not know are kept as they are. */
export class SettingsStore {
  readonly changed = new Signal<{ setting: Setting<unknown>; value: unknown }>();
  private readonly path: string;
  private stored: Record<string, unknown> = {};
  private readonly values = new Map<string, unknown>();

  /** With `readOnly`, as on a copy of the records, changes last until the terminal closes. */
  constructor(
    private readonly dataDir: string,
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
    const value = checked(setting.schema, input);
    const sections = { ...this.stored, [setting.name]: value };
    if (!this.readOnly) {
      // Written beside the file and renamed, so that a crash leaves the old settings or the new.
      mkdirSync(this.dataDir, { recursive: true });
      writeFileSync(`${this.path}.new`, JSON.stringify({ format: FORMAT, sections }, null, 2), {
        flush: true,
      });
      renameSync(`${this.path}.new`, this.path);
    }
    this.stored = sections;
    this.values.set(setting.name, value);
    this.changed.emit({ setting, value });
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
