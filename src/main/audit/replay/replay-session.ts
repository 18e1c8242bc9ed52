// One window's replay: its player, its clock, and the order in which its controls take effect.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReplayControl, ReplayView } from '../../../shared/audit/replay/api';
import { messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalInstant, type EpochUs } from '../../../shared/market/time';
import { every } from '../../base/clock';
import type { Client } from '../../core/registry';
import type { Entry } from '../../storage/journal/reader';
import { DayThread } from './day-thread';
import { Player } from './player';
import { describeOn } from './words';
import type { Firm } from './day-jobs';
import type { Desk } from '../../../shared/desk/desk';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import type { Station } from '../../core/station';

const TICK_MS = 50;
/** What is not folded in this long makes the replay run slower than asked. */
const TICK_BUDGET_MS = 35;
const FIND_END_MS = 2000;

interface ReplayedDay {
  date: IsoDate;
  folder: string;
  path: string;
  sealed: boolean;
}

function instantTyped(date: IsoDate, typed: string): EpochUs {
  return terminalInstant(date, parseTimeOfDay(typed));
}

export class ReplaySession {
  /** For the jobs that read the whole day; seeking has its own thread, and never waits for them. */
  readonly surveys: DayThread;
  /** For the check of recorded verdicts, which folds every entry and would hold the others up. */
  readonly checks: DayThread;
  private readonly seeks: DayThread;
  private readonly player: Player;
  private readonly stops: (() => void)[];
  private state: Pick<ReplayView, 'playing' | 'speed' | 'stepped' | 'fault'> = {
    playing: false,
    speed: 10,
    stepped: null,
    fault: null,
  };
  private turn: Promise<unknown> = Promise.resolve();
  private queued = 0;
  private jumps = 0;
  private playedMs = 0;
  private closed = false;
  /** At the end of a sealed day. `desk` is null where the report says what the trader saw. */
  private ending: { desk: Desk | null } | null = null;

  constructor(
    readonly day: ReplayedDay,
    private readonly client: Client,
    private readonly station: Pick<Station, 'clock' | 'inBackground' | 'turns'>,
    private readonly firm: Firm,
  ) {
    const { clock } = station;
    this.surveys = new DayThread(day.path);
    this.checks = new DayThread(day.path);
    this.seeks = new DayThread(day.path);
    this.player = new Player(this.seeks, station.turns);
    this.stops = [every(clock, TICK_MS, () => this.state.playing && this.byItself(() => this.play()))];
    if (!day.sealed)
      this.stops.push(every(clock, FIND_END_MS, () => this.byItself(() => this.player.findEnd())));
  }

  get view(): ReplayView | null {
    const { span, atUs, position } = this.player;
    return position > 0
      ? {
          date: this.day.date,
          folder: this.day.folder,
          span,
          atUs,
          position,
          hindsight: Boolean(this.ending?.desk),
          ...this.state,
        }
      : null;
  }

  async control(control: ReplayControl): Promise<void> {
    if (control.action === 'goTo')
      return this.control({ action: 'seek', atUs: instantTyped(this.day.date, control.time) });
    const jump = control.action === 'seek' ? ++this.jumps : null;
    return this.inTurn(async () => {
      const { player, state } = this;
      state.fault = null;
      if (control.action === 'speed') state.speed = control.speed;
      else if (control.action === 'play') await this.setPlaying(control.playing);
      else if (control.action === 'step') this.landOn(await player.step(control.by, control.marketData));
      else if (control.action === 'seekEntry') this.landOn(await player.seekEntry(control.position));
      // A day with no snapshots is folded for each jump, so only the last of those that wait is made.
      else if (jump === this.jumps) await this.seek(control.atUs);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.stops.forEach((stop) => stop());
    await Promise.all([this.seeks.close(), this.surveys.close(), this.checks.close()]);
  }

  private async seek(atUs: EpochUs): Promise<void> {
    await this.player.seek(atUs);
    this.state.stepped = null;
    this.playedMs = this.station.clock.monotonicMs();
  }

  private async setPlaying(playing: boolean): Promise<void> {
    // A tick is skipped while the last is at work, so some of the time played may still be owed.
    if (this.state.playing) await this.play();
    if (playing && this.player.atEnd && this.day.sealed) await this.seek(0);
    this.state = { ...this.state, playing, stepped: null };
    this.playedMs = this.station.clock.monotonicMs();
  }

  private landOn(entry: Entry | undefined): void {
    this.state = {
      ...this.state,
      playing: false,
      stepped: entry ? describeOn(this.player.desk, entry.event) : null,
    };
  }

  private async play(): Promise<void> {
    const { player } = this;
    const { clock } = this.station;
    const startMs = clock.monotonicMs();
    const untilUs = player.atUs + Math.round((startMs - this.playedMs) * 1000 * this.state.speed);
    this.playedMs = startMs;
    while (!(await player.playTowards(untilUs)) && clock.monotonicMs() - startMs < TICK_BUDGET_MS)
      await nextTurn();
    if (player.atEnd) this.state.playing = false;
  }

  /** Every other instant is as the trader saw it. The last is as a report has it. */
  private async findEnding(): Promise<void> {
    if (!this.day.sealed || !this.player.atEnd) this.ending = null;
    else if (!this.ending) {
      const bytes = await this.seeks.run('hindsight', this.firm);
      this.ending = { desk: bytes && (await this.player.deskFrom(bytes)) };
    }
  }

  private byItself(work: () => Promise<void>): void {
    if (this.queued > 0) return;
    const fail = (error: unknown): void => {
      this.state = { ...this.state, playing: false, fault: messageOf(error) };
    };
    // A manual clock waits for it, or the disk's speed would decide how much of a tick's budget is spent.
    this.station.inBackground(this.inTurn(work).catch(fail));
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const run = async (): Promise<void> => {
      try {
        if (!this.closed) await work();
        if (!this.closed) await this.findEnding();
        if (!this.closed && this.player.position > 0)
          this.client.replay = this.ending?.desk ?? this.player.desk;
      } finally {
        this.queued--;
      }
    };
    this.queued++;
    // An earlier failure has already gone to its own caller.
    return (this.turn = this.turn.then(run, run));
  }
}
