// Sends the difference between what `decide` wants and what rests at the venue, one request at a time.
import { marketPhase } from '../../../shared/desk/phases';
import { unansweredFor } from '../../../shared/trading/risk/legs';
import { controlsSlice } from '../../../shared/trading/risk/slice';
import type { Desk } from '../../../shared/desk/desk';
import { InputError, messageOf } from '../../../shared/base/errors';
import { BOOK_SIDES, type QuoteSides } from '../../../shared/market/quote';
import { SECOND_US, type EpochUs } from '../../../shared/market/time';
import { isSuspended } from '../../../shared/trading/halts/notices-slice';
import { quoteRoleFault } from '../../../shared/protocol/roles';
import { rolesSetting } from '../../../shared/trading/orders/settings';
import { positionsSlice } from '../../../shared/trading/positions/slice';
import { toWireSide } from '../../../shared/protocol/fields';
import { aimOf, type Aim } from '../../../shared/trading/quoting/aim';
import { decide } from '../../../shared/trading/quoting/decide';
import { restingSides } from '../../../shared/trading/quoting/quote-prices';
import { sameStance, stanceOf, type Stance } from '../../../shared/trading/quoting/stance';
import type { Plan } from '../../../shared/trading/quoting/plan';
import { quotingSlice, type Run } from '../../../shared/trading/quoting/slice';
import type { Listing } from '../../../shared/rulebook/listing';
import type { MessageRate } from '../risk/message-rate';
import { canSendQuotes } from '../risk/reaction';
import type { Core } from '../../core/core';
import { VERSION } from '../../base/paths';
import type { Steps } from '../../../shared/base/steps';

const MAX_FAILURES = 5;
const RETRY_US = SECOND_US;
/** The rest of the message limit is left for people. */
const SHARE_OF_RATE = 0.8;

/** So many decisions of a round are made at once, ahead of other long work. The rest take their turn. */
const DECISIONS_AT_ONCE = 8;

/** What the driver remembers of one run. All of it can be worked out again. */
interface Memory {
  aim: Aim | null;
  /** What the prices that were last sent followed. */
  sentPlan: Plan | null;
  sentStance: Stance | null;
  /** What the last decision rested on, and how long it holds. */
  shared: unknown[];
  own: unknown[];
  untilUs: EpochUs;
}

function sameSides(a: QuoteSides, b: QuoteSides): boolean {
  return BOOK_SIDES.every((side) => a[side]?.price === b[side]?.price && a[side]?.size === b[side]?.size);
}

function sameBasis(a: readonly unknown[], b: readonly unknown[]): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

export class Driver {
  /** A change of plan makes a new `Run`, and so a fresh memory. */
  private readonly memories = new WeakMap<Run, Memory>();
  private readonly refusedAt = new WeakMap<Run, EpochUs>();
  /** What every decision rests on. It is the same list for as long as none of it changes. */
  private shared: unknown[] = [];
  private state: 'idle' | 'driving' | 'askedAgain' | 'stopped' = 'idle';

  constructor(
    private readonly core: Core,
    private readonly rate: MessageRate,
  ) {}

  /** Looks at every run. A fill makes all of them decide again, which is too long for a pull to wait behind. */
  drive(): void {
    if (this.state === 'driving') this.state = 'askedAgain';
    if (this.state !== 'idle' || !this.core.desk?.slice(quotingSlice).runs.size) return;
    const steps = this.rounds();
    for (let made = 0; made < DECISIONS_AT_ONCE; made++) if (steps.next().done) return;
    this.core.inBackground(this.core.turns.run(steps));
  }

  stop(): void {
    this.state = 'stopped';
  }

  /** Withdraws the algorithm's own quote, but none that a person has put in its place. */
  withdrawOwn(desk: Desk, run: Run): void {
    const last = unansweredFor(desk, run.isin, run.quoteId).at(-1);
    const quote = desk.instrument(run.isin).quotes.get(run.quoteId);
    const own = last
      ? last.kind === 'enterQuote' && last.algorithm === run.algorithm
      : quote?.algorithm === run.algorithm && quote.state !== 'removed';
    if (own) this.withdraw(run);
  }

  private *rounds(): Steps<void> {
    try {
      do {
        this.state = 'driving';
        if (this.core.desk) yield* this.round(this.core.desk);
      } while (this.isIn('askedAgain'));
    } finally {
      if (!this.isIn('stopped')) this.state = 'idle';
    }
  }

  private isIn(state: Driver['state']): boolean {
    return this.state === state;
  }

  /** Each step is one decision, and the desk may have moved on after it. */
  private *round(desk: Desk): Steps<void> {
    if (!this.readShared(desk)) return;
    for (const run of desk.slice(quotingSlice).runs.values()) {
      let decided = true;
      try {
        decided = !run.suspension && this.step(desk, run);
      } catch (error) {
        // A fault in one instrument, even a bug, must end with its quote withdrawn and the others running.
        if (!(error instanceof InputError)) console.error(error);
        this.suspend(run, messageOf(error));
      }
      if (run.suspension) this.withdrawSuspended(desk, run);
      if (!decided) continue;
      yield;
      if (!this.readShared(desk)) return;
    }
  }

  /** False where nothing may be sent. */
  private readShared(desk: Desk): boolean {
    const { core } = this;
    if (this.isIn('stopped') || core.desk !== desk || !canSendQuotes(core) || core.recorder.sealed)
      return false;
    const { marketStalled, schedule } = desk.slice(quotingSlice);
    const shared = [
      core.facts.limits,
      desk.slice(positionsSlice).revision,
      desk.slice(controlsSlice).stops.size,
      desk.state.rules.rulebooks.map(({ market }) => marketPhase(desk, market)).join(),
      isSuspended(desk),
      marketStalled,
      schedule,
    ];
    if (!sameBasis(shared, this.shared)) this.shared = shared;
    return true;
  }

  private withdrawSuspended(desk: Desk, run: Run): void {
    if (run.suspension?.cause === 'manual' || !this.mayRetry(desk, run)) return;
    for (const { command } of desk.state.pending.values()) if (command.kind === 'pull') return;
    try {
      this.withdrawOwn(desk, run);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusedAt.set(run, desk.state.nowUs);
      this.core.warn(`The automatic quote in ${run.isin} could not be withdrawn: ${error.message}`);
    }
  }

  private mayRetry({ state: { nowUs } }: Desk, run: Run): boolean {
    const { failures } = run;
    if (nowUs < (this.refusedAt.get(run) ?? 0) + RETRY_US) return false;
    // The first rejection is usually a fill that crossed with an amendment.
    return (
      !failures ||
      failures.count === 1 ||
      (failures.count < MAX_FAILURES && nowUs >= failures.atUs + RETRY_US)
    );
  }

  /** False where the last decision still holds. */
  private step(desk: Desk, run: Run): boolean {
    let memory = this.memories.get(run);
    const own = this.basisOf(desk, run);
    const failed = run.failures && run.failures.count >= MAX_FAILURES ? run.failures : null;
    if (
      !failed &&
      memory?.shared === this.shared &&
      desk.state.nowUs < memory.untilUs &&
      sameBasis(own, memory.own)
    )
      return false;
    const listing = desk.terms.get(run.isin)?.listing;
    if (!listing) return false;
    if (failed) {
      this.suspend(run, failed.reason);
      return true;
    }
    memory ??= { aim: null, sentPlan: null, sentStance: null, shared: [], own, untilUs: 0 };
    this.memories.set(run, memory);
    memory.shared = this.shared;
    memory.own = own;
    memory.untilUs = this.act(desk, listing, run, memory);
    return true;
  }

  private basisOf(desk: Desk, { isin, status, plan: { reference } }: Run): unknown[] {
    const { book, revision } = desk.instrument(isin);
    const { firmPrices, elsewhere } = desk.slice(quotingSlice);
    const other = reference.kind === 'bond' ? desk.instrument(reference.isin) : null;
    return [
      book,
      revision,
      status === null,
      other?.book,
      other?.revision,
      firmPrices.get(isin),
      elsewhere.get(isin),
    ];
  }

  /** Returns when to look again if nothing changes. */
  private act(desk: Desk, listing: Listing, run: Run, memory: Memory): EpochUs {
    const { recorder, facts } = this.core;
    const { isin, quoteId } = run;
    const { limits } = facts;
    if (!memory.aim || !run.status || desk.state.nowUs >= memory.aim.untilUs)
      memory.aim = aimOf(desk, listing, run);
    const stance = stanceOf(desk, limits, listing, run.plan);
    const settled = memory.sentPlan === run.plan && sameStance(stance, memory.sentStance);
    const { sides, status, untilUs } = decide({
      desk,
      listing,
      run,
      limits,
      aim: memory.aim,
      stance,
      settled,
    });
    if (status.words !== run.status?.words || status.state !== run.status.state)
      recorder.record({ kind: 'automaticDecided', isin, status, engine: VERSION });

    if (!this.mayRetry(desk, run)) return 0;
    const unanswered = unansweredFor(desk, isin, quoteId).at(-1);
    const quote = desk.instrument(isin).quotes.get(quoteId);
    if (!sides.bid && !sides.ask) {
      const standing = unanswered ? unanswered.kind !== 'withdrawQuote' : quote && quote.state !== 'removed';
      if (standing) this.withdraw(run);
      return untilUs;
    }
    if (unanswered) return untilUs;
    if (quote?.algorithm !== run.algorithm || !sameSides(sides, restingSides(desk, run))) {
      if (this.rate.lastSecond() >= this.rate.limit * SHARE_OF_RATE) return 0;
      this.enter(desk, listing, run, sides);
    }
    memory.sentPlan = run.plan;
    memory.sentStance = stance;
    return untilUs;
  }

  private enter(
    desk: Desk,
    listing: Listing,
    { isin, quoteId, trader, algorithm }: Run,
    { bid, ask }: QuoteSides,
  ): void {
    const { roles } = this.core.settings.get(rolesSetting);
    this.core.gate.submit({
      kind: 'enterQuote',
      isin,
      quoteId,
      bid: toWireSide(bid),
      ask: toWireSide(ask),
      marketMaking: quoteRoleFault(roles, listing.instrument.class, true) === null,
      asOfSeq: desk.state.resume?.lastSeq ?? 0,
      trader,
      algorithm,
    });
  }

  private withdraw({ isin, quoteId, trader, algorithm }: Run): void {
    this.core.gate.submit({ kind: 'withdrawQuote', isin, quoteId, trader, algorithm });
  }

  private suspend({ isin, trader }: Run, detail: string): void {
    this.core.recorder.record({ kind: 'automaticSuspended', isin, cause: 'rejected', trader, detail });
  }
}
