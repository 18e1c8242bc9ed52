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

const MAX_FAILURES = 5;
const RETRY_US = SECOND_US;
/** The rest of the message limit is left for people. */
const SHARE_OF_RATE = 0.8;

/** What the driver remembers of one run. All of it can be worked out again. */
interface Memory {
  aim: Aim | null;
  /** What the prices that were last sent followed. */
  sentPlan: Plan | null;
  sentStance: Stance | null;
  /** What the last decision rested on, and how long it holds. */
  basis: unknown[];
  untilUs: EpochUs;
}

function sameSides(a: QuoteSides, b: QuoteSides): boolean {
  return BOOK_SIDES.every((side) => a[side]?.price === b[side]?.price && a[side]?.size === b[side]?.size);
}

export class Driver {
  /** A change of plan makes a new `Run`, and so a fresh memory. */
  private readonly memories = new WeakMap<Run, Memory>();
  private readonly refusedAt = new WeakMap<Run, EpochUs>();

  constructor(
    private readonly core: Core,
    private readonly rate: MessageRate,
  ) {}

  drive(desk: Desk): void {
    const { runs, marketStalled, schedule } = desk.slice(quotingSlice);
    if (runs.size === 0 || !canSendQuotes(this.core) || this.core.recorder.sealed) return;
    const shared = [
      this.core.facts.limits,
      desk.slice(positionsSlice).revision,
      desk.slice(controlsSlice).stops.size,
      desk.state.rules.rulebooks.map(({ market }) => marketPhase(desk, market)).join(),
      isSuspended(desk),
      marketStalled,
      schedule,
    ];
    for (const run of runs.values()) {
      try {
        if (!run.suspension) this.step(desk, run, shared);
      } catch (error) {
        // A fault in one instrument, even a bug, must end with its quote withdrawn and the others running.
        if (!(error instanceof InputError)) console.error(error);
        this.suspend(run, messageOf(error));
      }
      if (run.suspension) this.withdrawSuspended(desk, run);
    }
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

  private withdrawSuspended(desk: Desk, run: Run): void {
    const pulling = [...desk.state.pending.values()].some(({ command }) => command.kind === 'pull');
    if (run.suspension?.cause === 'manual' || pulling || !this.mayRetry(desk, run)) return;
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

  private step(desk: Desk, run: Run, shared: unknown[]): void {
    const listing = desk.terms.get(run.isin)?.listing;
    if (!listing) return;
    if (run.failures && run.failures.count >= MAX_FAILURES) return this.suspend(run, run.failures.reason);
    const memory = this.memories.get(run) ?? {
      aim: null,
      sentPlan: null,
      sentStance: null,
      basis: [],
      untilUs: 0,
    };
    this.memories.set(run, memory);
    const basis = [...shared, ...this.basisOf(desk, run)];
    if (desk.state.nowUs < memory.untilUs && basis.every((it, index) => it === memory.basis[index])) return;
    memory.basis = basis;
    memory.untilUs = this.act(desk, listing, run, memory);
  }

  private basisOf(desk: Desk, { isin, status, plan: { reference } }: Run): unknown[] {
    const { book, revision } = desk.instrument(isin);
    const other = reference.kind === 'bond' ? desk.instrument(reference.isin) : null;
    return [
      book,
      revision,
      status === null,
      other?.book,
      other?.revision,
      desk.slice(quotingSlice).firmPrices.get(isin),
      desk.slice(quotingSlice).elsewhere.get(isin),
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
