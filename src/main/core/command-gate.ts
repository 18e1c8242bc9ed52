// Every command passes here: it is checked, recorded, made durable and only then sent. A pull skips all of that.
import { randomBytes } from 'node:crypto';
import type { Desk } from '../../shared/desk/desk';
import { eventFault } from '../../shared/desk/validate';
import { InputError, messageOf } from '../../shared/base/errors';
import { type IsoDate } from '../../shared/market/dates';
import { terminalDate } from '../../shared/market/time';
import type { Command, CommandOf } from '../../shared/protocol/commands';
import type { Clock } from '../base/clock';
import type { Session } from '../connectivity/session/session';
import type { Recorder } from './recorder';
import { requireDesk } from './registry';
import { Signal } from '../base/signal';

const FIRST_PULL_KEPT_MS = 60 * 60 * 1000;
/** The venue's rule: with no answer after this long, the firm must call it. */
const ANSWER_LIMIT_MS = 5000;
/** A command that has waited this long for the disk is too old to send. */
export const DISK_LIMIT_MS = 5000;

const LINK_DROPPED = 'Not sent: the link dropped';

type Unstamped<C> = C extends Command ? Omit<C, 'requestId' | 'capacity'> : never;
export type Draft = Unstamped<Exclude<Command, { kind: 'pull' }>>;
type PullDraft = Unstamped<CommandOf<'pull'>>;

/** Returns why the command may not go, or null. `override` is the reason that a person gave for passing limits. */
export type Check = (command: Command, desk: Desk, override: string | undefined) => string | null;

function isinsOf(command: Command): string[] {
  if ('legs' in command) return command.legs.map((leg) => leg.isin);
  return 'isin' in command ? [command.isin] : [];
}

function stopsQuote(command: Command): command is CommandOf<'suspendQuote' | 'withdrawQuote'> {
  return command.kind === 'suspendQuote' || command.kind === 'withdrawQuote';
}

export class CommandGate {
  /** Comes before the pull is recorded, so that nothing quotes again behind it. */
  readonly pulling = new Signal<PullDraft>();
  /** Pulls asked for while there was no logon. They go first when there is one. */
  readonly waitingPulls: CommandOf<'pull'>[] = [];
  /** The day on the desk and the calendar's date when each of them was asked for. */
  private readonly pulledOn = new WeakMap<
    Command,
    { day: IsoDate | undefined; date: IsoDate; atMs: number }
  >();
  /** Suspensions and withdrawals that a lost link kept from the venue. They are still wanted. */
  private lostStops: CommandOf<'suspendQuote' | 'withdrawQuote'>[] = [];
  /** A command has waited too long for the disk. */
  readonly diskStalled = new Signal();
  /** Commands that wait for the disk, each with what cancels its timer. */
  private readonly unsent = new Map<Command, () => void>();
  private readonly alarms = new Map<string, () => void>();
  // Request ids must differ from those of earlier runs and other workstations.
  private readonly run = randomBytes(4).toString('hex');
  private count = 0;
  /** Sent commands that the next snapshot settles, if they still have no answer by then. */
  private inDoubt: Command[] = [];
  private reportsLost = false;

  constructor(
    private readonly recorder: Recorder,
    private readonly session: Session,
    private readonly clock: Clock,
    private readonly checks: readonly Check[],
  ) {
    recorder.recorded.on((event) => {
      if (event.kind === 'link' && event.state === 'down')
        for (const command of [...this.unsent.keys()]) this.lose(command, LINK_DROPPED);
      if (event.kind === 'dayOpened') this.lostStops = [];
      if (event.kind === 'gap') this.afterGap();
      if (event.kind === 'snapshot') this.afterSnapshot();
      if (event.kind === 'snapshot' || event.kind === 'link') this.repeatLostStops();
      if ('requestId' in event && event.requestId && !recorder.desk?.state.pending.has(event.requestId)) {
        this.alarms.get(event.requestId)?.();
        this.alarms.delete(event.requestId);
      }
    });
  }

  get waitingForDisk(): boolean {
    return this.unsent.size > 0;
  }

  /** Returns the request id. A command that may not go is recorded as refused, and its cause thrown. */
  submit(draft: Draft, override?: string): string {
    const desk = requireDesk(this.recorder);
    const command = this.stamp(draft);
    const reason = this.faultOf(command, desk, override);
    if (reason) this.refuse(draft, reason);

    const stalled = (): void => this.diskStalled.emit(undefined);
    this.unsent.set(command, this.clock.after(DISK_LIMIT_MS, stalled));
    this.recorder.record(command);
    this.recorder.durable().then(
      () => {
        if (this.release(command) && !this.send(command)) this.lose(command, LINK_DROPPED);
      },
      (error: unknown) =>
        this.discard((it) => it === command, `Not sent: it could not be recorded (${messageOf(error)})`),
    );
    return command.requestId;
  }

  refuse(
    draft: Pick<Draft, 'trader' | 'algorithm'> & { isin?: string; quoteId?: string },
    reason: string,
  ): never {
    const { isin, quoteId, trader, algorithm } = draft;
    this.recorder.record({ kind: 'refused', isin, quoteId, trader, algorithm, reason });
    throw new InputError(reason);
  }

  pull(draft: PullDraft): void {
    const cannot = this.session.unsupported.pull;
    if (cannot) throw new InputError(cannot);
    const command = this.stamp(draft);
    if (!this.send(command)) {
      this.waitingPulls.push(command);
      this.pulledOn.set(command, {
        day: this.recorder.desk?.date,
        date: terminalDate(this.clock.wallUs()),
        atMs: this.clock.monotonicMs(),
      });
    }
    this.pulling.emit(draft);
    this.recorder.record(command);
    const { isins, ofTrader } = draft;
    const covered = (it: Command): boolean =>
      (!isins || isinsOf(it).some((isin) => isins.includes(isin))) &&
      // A trader's stop may be of a colleague's quote, which this pull leaves.
      (!ofTrader || (it.trader === ofTrader && !stopsQuote(it)));
    this.discard(covered, 'Not sent: quotes were pulled first');
  }

  /** Called as soon as the venue accepts a logon, before any resend. */
  loggedOn(venueDay: IsoDate): void {
    for (const pull of this.waitingPulls.splice(0)) {
      if (this.isMeantFor(pull, venueDay)) this.waitingPulls.push(pull);
      else this.abandon(pull, 'Not sent: the day that it was meant for has ended');
    }
    this.inDoubt = this.unanswered();
    while (this.waitingPulls[0] && this.send(this.waitingPulls[0])) this.waitingPulls.shift();
  }

  stop(): void {
    for (const cancel of [...this.alarms.values(), ...this.unsent.values()]) cancel();
  }

  private stamp<D extends Draft | PullDraft>(draft: D): D & Pick<Command, 'requestId' | 'capacity'> {
    return { ...draft, requestId: `${this.run}-${++this.count}`, capacity: 'ownAccount' };
  }

  private faultOf(command: Command, desk: Desk, override: string | undefined): string | null {
    const cannot =
      this.session.unsupported[command.kind === 'sendOrder' ? 'orders' : 'quotes'] ??
      this.session.cannotCarry?.(command);
    if (cannot) return cannot;
    if (this.recorder.fault) return `Nothing is sent while it cannot be recorded: ${this.recorder.fault}`;
    if (!desk.synchronised) return `The link is down: ${desk.state.link.reason}`;
    for (const check of this.checks) {
      const fault = check(command, desk, override);
      if (fault) return fault;
    }
    // One that would be set aside in the journal must not leave.
    return eventFault(command);
  }

  private send(command: Command): boolean {
    if (!this.session.send(command)) return false;
    const { requestId } = command;
    const raise = (): void => this.recorder.record({ kind: 'overdue', requestId });
    this.alarms.set(requestId, this.clock.after(ANSWER_LIMIT_MS, raise));
    return true;
  }

  private abandon({ requestId }: Command, reason: string): void {
    this.recorder.record({ kind: 'abandoned', requestId, reason });
  }

  /** The quotes of a later day are not those that the trader pulled. The morning's desk may still show yesterday. */
  private isMeantFor(pull: Command, venueDay: IsoDate): boolean {
    const { day, date, atMs = 0 } = this.pulledOn.get(pull) ?? {};
    if (day === venueDay || date === venueDay) return true;
    // With no day on the desk, and a clock that may be wrong, only the pull's age tells.
    return !day && this.clock.monotonicMs() - atMs < FIRST_PULL_KEPT_MS;
  }

  private lose(command: Command, reason: string): void {
    this.release(command);
    this.abandon(command, reason);
    // An algorithm works out for itself what is still to be withdrawn.
    if (stopsQuote(command) && command.algorithm === null) this.lostStops.push(command);
  }

  private repeatLostStops(): void {
    const { desk } = this.recorder;
    if (!desk?.synchronised) return;
    for (const { kind, isin, quoteId, trader } of this.lostStops.splice(0)) {
      if (desk.instrument(isin).quotes.get(quoteId)?.state !== 'live') continue;
      try {
        this.submit({ kind, isin, quoteId, trader, algorithm: null });
      } catch (error) {
        // The refusal is recorded, and shown on the row.
        if (!(error instanceof InputError)) throw error;
      }
    }
  }

  /** False where the command had already been discarded. */
  private release(command: Command): boolean {
    this.unsent.get(command)?.();
    return this.unsent.delete(command);
  }

  private unanswered(): Command[] {
    const waiting = new Set([...this.waitingPulls, ...this.unsent.keys()].map(({ requestId }) => requestId));
    const pending = [...(this.recorder.desk?.state.pending.values() ?? [])];
    return pending.map(({ command }) => command).filter(({ requestId }) => !waiting.has(requestId));
  }

  private discard(matches: (command: Command) => boolean, reason: string): void {
    for (const command of [...this.unsent.keys()].filter(matches)) {
      this.release(command);
      this.abandon(command, reason);
    }
  }

  /** An answer may be among the lost reports, and would then be awaited for ever. */
  private afterGap(): void {
    this.inDoubt = this.unanswered();
    this.reportsLost = true;
  }

  /** Only a complete resend proves that a command with no answer never arrived. */
  private afterSnapshot(): void {
    const reason = this.reportsLost
      ? "The venue's answer may have been lost: check its quotes and trades as now shown"
      : 'The venue did not receive it before the link dropped';
    this.reportsLost = false;
    for (const command of this.inDoubt.splice(0)) {
      if (!this.recorder.desk?.state.pending.has(command.requestId)) continue;
      this.lose(command, reason);
      // Like any stop, a lost pull is still wanted.
      if (command.kind === 'pull') {
        const { trader, algorithm, isins, ofTrader } = command;
        this.pull({ kind: 'pull', trader, algorithm, isins, ofTrader });
      }
    }
  }
}
