// A station's past, read on a worker thread and kept until something is recorded that changes it.
import type { Fact, FactKind } from '../../../shared/audit/firm-log/fact';
import { getOrCreate } from '../../../shared/base/collections';
import type { DeskEvent } from '../../../shared/desk/events';
import { InputError, messageOf } from '../../../shared/base/errors';
import { addDays, quarterOf, type IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { Signal } from '../../base/signal';
import type { Station } from '../../core/station';
import { CancelledError } from '../../base/job';
import { RunningJobs } from '../../base/running-jobs';
import { listDays } from '../../storage/journal/folder';
import { dayListJob } from '../../storage/records/day-list';
import { periodsJob, type ReaderInput, type ReaderName, type ReaderOutput } from './job';
import type { PastQuarter } from './readers';
import type { DayRules } from '../../../shared/rulebook/day-rules';

/** These can change the figures of any day. */
const ANY_DAY_KINDS: readonly FactKind[] = [
  'import',
  'withdrawal',
  'ruleChange',
  'country',
  'restarted',
  'connected',
];

/** A failed read is not tried again at once, since the screen asks every few seconds. */
const RETRY_MS = 10_000;

interface Answer {
  /** The last day that it depends on. */
  upTo: IsoDate;
  value: Promise<unknown>;
  failedAtMs?: number;
}

interface HistoryOptions {
  /** This day is on the desk, and no later file is known. */
  replayed?: IsoDate;
  /** Resolves when all that was recorded can be read from the files. */
  written?(): Promise<void>;
  openDate?(): IsoDate | null;
}

export class History {
  revision = 0;
  /** Figures of days other than the one on the desk may have changed. */
  readonly changed = new Signal();
  /** Resolves once the first and last dates come from the files' headers, and no longer from their names. */
  readonly listed: Promise<void>;
  /** The days that were traded here, or that the venue reported. */
  private readonly recorded: Set<IsoDate>;
  private readonly answers = new Map<string, Answer>();
  private readonly jobs = new RunningJobs({ background: true });

  constructor(
    private readonly station: Station,
    private readonly options: HistoryOptions = {},
  ) {
    const { replayed } = options;
    const names = station.folders.flatMap((folder) => listDays(folder, station.mode));
    this.recorded = new Set(names.flatMap(({ date }) => (replayed && date > replayed ? [] : date)));
    this.listed = this.recorded.size > 0 ? this.correctDates() : Promise.resolve();
    station.onClose(() => this.jobs.close());
  }

  /** The day on the desk, else the last on record. A live terminal that has never logged on has its own clock's. */
  get date(): IsoDate | null {
    const { mode, clock } = this.station;
    return this.deskDate ?? this.dates.at(-1) ?? (mode === 'live' ? terminalDate(clock.wallUs()) : null);
  }

  get firstDate(): IsoDate | null {
    return this.dates[0] ?? this.date;
  }

  /** The first day that a change of the rules could apply to. */
  openDate(): IsoDate | null {
    return this.options.openDate ? this.options.openDate() : this.date;
  }

  requireDate(): IsoDate {
    const { date } = this;
    if (!date) throw new InputError('No trading day is open yet');
    return date;
  }

  hear(event: DeskEvent): void {
    switch (event.kind) {
      case 'dayOpened':
        this.recorded.add(event.rules.date);
        return this.outdate(addDays(event.rules.date, -1));
      case 'venueReport':
        this.recorded.add(event.date);
        return this.outdateOtherDay(event.date);
      case 'tradeCancelled':
        return this.outdateOtherDay(event.date);
      case 'rulesChanged':
      case 'settingChanged':
        return this.outdate(null);
    }
  }

  hearFacts(facts: readonly Fact[]): void {
    // The parts of an import count only once the import itself follows.
    for (const fact of facts.filter(({ partOf }) => partOf === null)) {
      const { kind, from } = (fact.kind === 'decision' && this.station.facts.get(fact.body.fact)) || fact;
      if (kind === 'exemption') this.outdateOtherDay(from);
      else this.outdate(ANY_DAY_KINDS.includes(kind) ? '' : null);
    }
    // The log was lost, or is back.
    if (facts.length === 0) this.outdate('');
  }

  async read<Name extends ReaderName>(name: Name, input: ReaderInput<Name>): Promise<ReaderOutput<Name>> {
    await this.options.written?.();
    // Listing fills the index, which saves each reader from opening every file.
    await this.listed;
    const { folders, mode, dataDir } = this.station;
    const question = { folders, mode, dataDir, asOf: this.options.replayed, name, input };
    return (await this.jobs.run(periodsJob, question)) as ReaderOutput<Name>;
  }

  /** As `read`, and kept until a day up to `upTo` changes. */
  kept<Name extends ReaderName>(
    name: Name,
    input: ReaderInput<Name>,
    upTo: IsoDate,
  ): Promise<ReaderOutput<Name>> {
    const { clock } = this.station;
    const key = JSON.stringify([name, input]);
    if (clock.monotonicMs() - (this.answers.get(key)?.failedAtMs ?? Infinity) > RETRY_MS)
      this.answers.delete(key);
    const { value } = getOrCreate(this.answers, key, () => {
      const answer: Answer = { upTo, value: this.read(name, input) };
      // Whoever asked gets the error itself.
      answer.value.catch(() => (answer.failedAtMs = clock.monotonicMs()));
      return answer;
    });
    return value as Promise<ReaderOutput<Name>>;
  }

  async rulesOn(date: IsoDate): Promise<DayRules> {
    const { desk } = this.station;
    return desk?.date === date ? desk.state.rules : this.read('rules', date);
  }

  quarterWith(date: IsoDate): Promise<PastQuarter> {
    const period = quarterOf(date);
    const latest = this.requireDate();
    const horizon =
      latest > period.last
        ? { through: period.last, today: null }
        : { through: latest, today: this.deskDate };
    return this.kept('quarter', { period, ...horizon }, period.last);
  }

  private get dates(): IsoDate[] {
    return [...this.recorded, ...this.station.facts.importedDates].sort();
  }

  /** A file may hold no trading day, and a report may concern a day that has no file. */
  private async correctDates(): Promise<void> {
    const { folders, mode, dataDir } = this.station;
    const named = [...this.recorded];
    try {
      const list = await this.jobs.run(dayListJob, { folders, mode, dataDir, asOf: this.options.replayed });
      const before = [this.firstDate, this.date];
      for (const date of named) if (date !== this.deskDate) this.recorded.delete(date);
      for (const date of [...list.days.map((day) => day.date), ...list.reportedDates])
        this.recorded.add(date);
      if (this.firstDate !== before[0] || this.date !== before[1]) this.outdate('');
    } catch (error) {
      if (!(error instanceof CancelledError))
        this.station.warn(`The recorded days could not be listed: ${messageOf(error)}`);
    }
  }

  private get deskDate(): IsoDate | null {
    const { desk, facts } = this.station;
    // While a link stays down, imports may pass the day that was left on the desk.
    const current = desk && desk.date >= (facts.importedDates.at(-1) ?? '');
    return this.options.replayed ?? (current ? desk.date : null);
  }

  private outdateOtherDay(date: IsoDate): void {
    this.outdate(date === this.deskDate ? null : date);
  }

  /** `from` is the first day whose figures may have changed, if any has. */
  private outdate(from: IsoDate | null): void {
    this.revision++;
    if (from === null) return;
    for (const [key, { upTo }] of this.answers) if (upTo >= from) this.answers.delete(key);
    this.changed.emit(undefined);
  }
}
