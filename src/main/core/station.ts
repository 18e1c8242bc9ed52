import { Facts } from '../../shared/audit/firm-log/facts';
import type { Desk } from '../../shared/desk/desk';
import type { Mode } from '../../shared/desk/events';
import { InputError } from '../../shared/base/errors';
import { firmSetting } from '../../shared/desk/firm-setting';
import { saveSetting, settingTopic, type Setting } from '../../shared/protocol/setting';
import { type Doubt } from '../../shared/trading/risk/doubts';
import type { Clock } from '../base/clock';
import { HEADLESS_HOST, type Host } from '../base/host';
import { Registry, requireLive, type Context } from './registry';
import type { SettingsStore } from '../storage/settings-store';
import { askAbout } from './questions';
import { checkedInput } from '../../shared/protocol/typed-input';
import { Turns } from '../base/turns';

const MAX_WARNINGS = 20;

export interface StationOptions {
  dataDir: string;
  mode: Mode;
  clock: Clock;
  settings: SettingsStore;
  host?: Host;
  /** For a review: the folders to read. `dataDir` is then the officer's own. */
  folders?: readonly string[];
  /** For a review: the facts of those folders. */
  facts?: Facts;
}

/** Where a section that the renderer edits is kept. */
interface SettingSource {
  get(): unknown;
  /** May answer in words, where not all of it holds at once. */
  set(input: unknown, context: Context): Promise<string | undefined>;
}

/** What features have with or without a venue: a folder of records, the settings, and the renderer. */
export class Station {
  readonly dataDir: string;
  readonly mode: Mode;
  readonly clock: Clock;
  readonly settings: SettingsStore;
  readonly host: Host;
  /** The folders whose records are shown. */
  readonly folders: readonly string[];
  /** For all long work on this thread. */
  readonly turns: Turns;
  readonly registry: Registry;
  /** Shown to the user until dismissed. */
  readonly warnings = new Set<string>();
  /** Reads of past days whose answers the desk is waiting for. A market in lockstep stands still for them. */
  readonly background = new Set<Promise<unknown>>();
  private readonly offered = new Map<string, SettingSource & { setting: Setting<unknown> }>();
  private readonly doubts = new Map<string, (input: unknown) => (Doubt | null)[]>();
  private readonly reviewed: Facts;
  private readonly closers: (() => unknown)[] = [];

  constructor({ dataDir, mode, clock, settings, host, folders, facts }: StationOptions) {
    this.host = host ?? HEADLESS_HOST;
    this.folders = folders ?? [dataDir];
    this.reviewed = facts ?? Facts.merge();
    this.dataDir = dataDir;
    this.mode = mode;
    this.clock = clock;
    this.turns = new Turns(clock);
    this.registry = new Registry(() => this.desk, this.turns);
    this.settings = settings;
    const named = (name: string): SettingSource & { setting: Setting<unknown> } => {
      const setting = this.offered.get(name);
      if (!setting) throw new InputError(`There is no setting "${name}"`);
      return setting;
    };
    const view = (_: unknown, name: string): unknown => named(name).get();
    this.registry.publish(settingTopic, { view, revision: view });
    this.registry.serve(saveSetting, ({ name, value }, context) => {
      const source = named(name);
      // A limit or a role acts on the live quotes.
      if (source.setting.recorded && this.desk) requireLive(context);
      askAbout(context, ...(this.doubts.get(name)?.(value) ?? []));
      return source.set(value, context);
    });
    this.offer(firmSetting);
  }

  /** The live desk; there is none without a venue. */
  get desk(): Desk | null {
    return null;
  }

  /** What the firm log holds. */
  get facts(): Facts {
    return this.reviewed;
  }

  get trader(): string {
    return this.settings.get(firmSetting).trader;
  }

  /** Resolves when a reader of the records would see all that has happened. */
  async flush(): Promise<void> {}

  /** Lets the renderer read and change a section of the settings. */
  offer<Value>(setting: Setting<Value>, elsewhere?: SettingSource): void {
    const source = elsewhere ?? {
      get: () => this.settings.get(setting),
      set: (input) => this.save(setting, input),
    };
    source.get();
    this.offered.set(setting.name, { ...source, setting });
  }

  async save(setting: Setting<unknown>, input: unknown): Promise<undefined> {
    this.settings.set(setting, input);
    const failure = await this.settings.saved();
    if (failure) throw new InputError(failure);
  }

  /** What a person is asked before a new value is saved, such as that it would take quotes out of the market. */
  askBeforeSaving<Value>(setting: Setting<Value>, doubtsOf: (value: Value) => (Doubt | null)[]): void {
    this.doubts.set(setting.name, (input) => doubtsOf(checkedInput(setting.schema, input)));
  }

  warn(text: string): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(text);
  }

  /** `work` reports its own failures. */
  inBackground(work: Promise<unknown>): void {
    this.background.add(work);
    void work.finally(() => this.background.delete(work));
  }

  /** Closers run in reverse order. */
  onClose(closer: () => unknown): void {
    this.closers.push(closer);
  }

  /** A closer that fails must not leave the link or the journal open, so all of them run. */
  async close(): Promise<void> {
    const errors: unknown[] = [];
    for (const closer of this.closers.splice(0).reverse()) {
      try {
        await closer();
      } catch (error) {
        errors.push(error);
      }
    }
    for (const later of errors.slice(1)) console.error(later);
    if (errors.length > 0) throw errors[0];
  }
}
