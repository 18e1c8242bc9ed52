// The run of trading days: it opens each, logs its inputs, and rebuilds the current one after a restart.
import { createHash } from 'node:crypto';
import { sum } from '../shared/base/collections';
import { InputError } from '../shared/base/errors';
import { addDays, type IsoDate } from '../shared/market/dates';
import { rulesOn, type DayRules, type RuleLibrary } from '../shared/rulebook/day-rules';
import { nextTradingDay } from '../shared/rulebook/trading-days';
import { SIMULATED_ROLES } from './simulation/participants';
import type { Scenario } from './simulation/scenario';
import type { Progress, SavedDay, VenueStore } from './store';
import { TradingDay, type Input, type Opening } from './trading-day';

export interface DiaryOptions {
  seed: number;
  /** The first day, or the trading day after it. A store that holds a day wins. */
  date: IsoDate;
  library: RuleLibrary;
  participants: readonly { participant: string; secret: string }[];
  /** `HH:MM`. The first day is run to this time at once. */
  startAt?: string;
  colleague: boolean;
  scenario?: Scenario;
  store?: VenueStore;
  /** The options and the store have passed. What is left is to play the day so far, which takes a while. */
  onAccepted?: () => void;
}

export class Diary {
  day: TradingDay;
  /** Where the clock stood before a restart. */
  readonly restored: Progress | null;
  private inputs = 0;
  private generation = 0;

  constructor(private readonly options: DiaryOptions) {
    const saved = options.store?.load() ?? null;
    this.restored = saved?.progress ?? null;
    this.day = saved ? this.rebuild(saved) : this.openFirstDay();
    // Whoever was logged on when the venue stopped has been disconnected.
    for (const session of this.day.sessions.all) {
      this.apply({ kind: 'disconnect', atUs: this.day.market.nowUs, ...session });
    }
  }

  /** Names a run of reports, so that a terminal never mistakes another run for its own. */
  get stream(): string {
    const { seed, date, firms, colleagues, scenario, startAt, curve } = this.day.opening;
    const identity = JSON.stringify([
      seed,
      firms,
      colleagues,
      // A key that is undefined does not come back from the store.
      Object.entries(scenario)
        .filter(([, value]) => value !== undefined)
        .sort(),
      startAt,
      curve?.level,
    ]);
    return `${date}.${createHash('sha256').update(identity).digest('hex').slice(0, 8)}.${this.generation}`;
  }

  /** For when a terminal holds reports that this venue never made. */
  renameStream(): void {
    this.generation++;
  }

  apply(input: Input): string | null {
    // Logged afterwards, so that an input which makes the venue fail cannot do so again at every restart.
    const refusal = this.day.apply(input);
    this.options.store?.append(input);
    this.inputs++;
    return refusal;
  }

  mark({ paused, speed }: { paused: boolean; speed: number }): void {
    const { inputs, generation, day } = this;
    const at = { date: day.opening.date, nowUs: day.market.nowUs };
    this.options.store?.mark({ ...at, paused, speed, inputs, reports: reportCount(day), generation });
  }

  openNextDay(): void {
    const { seed, scenario, date: today } = this.day.opening;
    const date = nextTradingDay(today, this.options.library);
    this.day = this.open({
      seed,
      date,
      rules: this.rulesOn(date),
      firms: this.firms,
      scenario,
      ...this.day.legacy(),
    });
  }

  private get firms(): string[] {
    return this.options.participants.map(({ participant }) => participant);
  }

  /** The venue scores every maker, whatever holidays the firm has. */
  private rulesOn(date: IsoDate): DayRules {
    return { ...rulesOn(this.options.library, date), country: undefined };
  }

  private openFirstDay(): TradingDay {
    const { seed, startAt, colleague, scenario = {} } = this.options;
    const { firms } = this;
    if (new Set(firms).size < firms.length) throw new InputError('two participants have the same name');
    const taken = firms.find((firm) => SIMULATED_ROLES.has(firm));
    if (taken) throw new InputError(`${taken} is the name of a simulated participant`);
    const date = nextTradingDay(addDays(this.options.date, -1), this.options.library);
    const colleagues = colleague ? firms : [];
    return this.open(
      {
        seed,
        date,
        rules: this.rulesOn(date),
        firms,
        colleagues,
        scenario,
        startAt,
        carry: {},
      },
      this.options.onAccepted,
    );
  }

  private open(opening: Opening, beforeMorning?: () => void): TradingDay {
    const day = new TradingDay(opening, beforeMorning);
    this.options.store?.open(opening);
    this.inputs = this.generation = 0;
    return day;
  }

  private rebuild({ opening, inputs, progress }: SavedDay): TradingDay {
    const day = new TradingDay(
      { ...opening, firms: [...new Set([...opening.firms, ...this.firms])] },
      this.options.onAccepted,
    );
    const marked = progress?.inputs ?? 0;
    for (const input of inputs.slice(0, marked)) day.apply(input);
    if (progress) {
      day.runUntil(progress.nowUs);
      // Another version of the simulation, or another set of firms, makes another day of the same inputs.
      this.generation = progress.generation + (reportCount(day) === progress.reports ? 0 : 1);
    }
    for (const input of inputs.slice(marked)) day.apply(input);
    this.inputs = inputs.length;
    return day;
  }
}

function reportCount({ market }: TradingDay): number {
  return sum(market.firms, (firm) => market.feed.reportsOf(firm).length);
}
