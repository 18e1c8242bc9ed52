// A simulated trader for `simulate`. Its habits differ by instrument and day, so that some days are made and some
// missed, and it sees only what the desk shows.
import type { Desk, Terms } from '../../../shared/desk/desk';
import { monitorOf } from '../../../shared/desk/monitor';
import { othersBest, othersMid } from '../../../shared/desk/others-book';
import { InputError } from '../../../shared/base/errors';
import { pricesFor, sizeOnStep } from '../../../shared/obligations/forecast/prices';
import { HOUR_US, MINUTE_US } from '../../../shared/market/time';
import { MICROS, type Micros } from '../../../shared/market/units';
import { toWireSide } from '../../../shared/protocol/fields';
import { Random } from '../../../venue/random';
import type { Draft } from '../../core/command-gate';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import type { Listing } from '../../../shared/rulebook/listing';
import { widestWindow, largestMinSize } from '../../../shared/obligations/obligation';
import type { SpreadLimit } from '../../../shared/obligations/forecast/types';

const QUOTE_ID = 'Q1';
const QUOTING_US = 7 * HOUR_US;
/** Each step is one second of the workstation's time, so this keeps well under any message-rate limit. */
const EDITS_A_STEP = 24;

interface Habit {
  listing: Listing;
  minSize: Micros;
  fromUs: number;
  toUs: number;
  /** Its spread as a share of each cap on screen. */
  tightness: number;
  /** For a while, one side is twice the other. */
  lopsidedFromUs: number;
}

function habitOf({ listing, obligations }: Terms, random: Random): Habit {
  const { fromUs, toUs } = widestWindow(obligations);
  const lateUs = (random.chance(0.1) ? random.between(2, 4.5) : random.between(0, 0.5)) * HOUR_US;
  return {
    listing,
    minSize: largestMinSize(obligations),
    fromUs: fromUs + lateUs,
    toUs: toUs - random.between(0, 1) * HOUR_US,
    tightness: random.chance(0.1) ? random.between(1, 1.3) : random.between(0.6, 0.9),
    lopsidedFromUs: random.chance(0.1) ? random.between(fromUs, toUs) : Infinity,
  };
}

function spreadsFor(desk: Desk, { listing, tightness }: Habit): SpreadLimit[] {
  const caps = (monitorOf(desk, listing.isin)?.schemes ?? []).flatMap(({ caps: { outlook }, situation }) => {
    const unit = situation.obligation.scheme.spreadUnit;
    return outlook.value === null ? [] : { spread: Math.round(outlook.value * tightness * MICROS), unit };
  });
  if (caps.length > 0) return caps;
  const [bid, ask] = [othersBest(desk, listing.isin, 'bid'), othersBest(desk, listing.isin, 'ask')];
  return bid === null || ask === null
    ? []
    : [{ spread: listing.spreadOf(bid, ask), unit: listing.spreadUnit }];
}

export class ScriptedTrader {
  edits = 0;
  refused = 0;
  /** How often `step` wants to be called, in market time. */
  readonly stepUs: number;
  private readonly random: Random;
  private readonly habits: Habit[];
  private owed = 0;
  private turn = 0;

  constructor(
    private readonly core: Core,
    seed: number,
    private readonly editsADay: number,
  ) {
    const desk = requireDesk(core);
    this.random = new Random(seed, desk.date, 'scripted trader');
    this.habits = [...desk.terms.values()].flatMap((terms) =>
      terms.obligations.length > 0 ? habitOf(terms, this.random) : [],
    );
    this.stepUs = Math.min(MINUTE_US, Math.ceil((QUOTING_US * EDITS_A_STEP) / editsADay));
  }

  step(): void {
    const desk = requireDesk(this.core);
    const { nowUs, phase } = desk.state;
    if (phase === 'closed' || !desk.synchronised) return;
    const active = this.habits.filter(({ fromUs, toUs }) => fromUs <= nowUs && nowUs < toUs);
    for (const {
      listing: { isin },
      toUs,
    } of this.habits) {
      if (nowUs >= toUs && desk.liveQuotes(isin).length > 0)
        this.send({ kind: 'withdrawQuote', ...this.about(isin) });
    }
    this.owed += (this.editsADay * this.stepUs * active.length) / (QUOTING_US * this.habits.length || 1);
    for (let left = active.length; this.owed >= 1 && left > 0; this.owed--, left--) {
      const habit = active[this.turn++ % active.length];
      if (habit) this.requote(desk, habit);
    }
  }

  private about(isin: string): { isin: string; quoteId: string; trader: string; algorithm: null } {
    return { isin, quoteId: QUOTE_ID, trader: this.core.trader, algorithm: null };
  }

  private requote(desk: Desk, habit: Habit): void {
    const { listing, minSize } = habit;
    const [mid, limits] = [othersMid(desk, listing.isin), spreadsFor(desk, habit)];
    if (mid === null || limits.length === 0) return;
    const share = this.random.between(0.9, 1.05);
    const prices = pricesFor(
      listing,
      mid,
      limits.map(({ spread, unit }) => ({ spread: Math.round(spread * share), unit })),
    );
    if (!prices) return;
    // Over the minimum, so that a partial fill does not spoil the best hours.
    const size = sizeOnStep(listing, 1.2 * minSize);
    const sinceLopsidedUs = desk.state.nowUs - habit.lopsidedFromUs;
    const askSize = sinceLopsidedUs >= 0 && sinceLopsidedUs < HOUR_US ? 2 * size : size;
    this.send({
      kind: 'enterQuote',
      ...this.about(listing.isin),
      bid: toWireSide({ price: prices.bid, size }),
      ask: toWireSide({ price: prices.ask, size: askSize }),
      marketMaking: true,
      asOfSeq: desk.state.resume?.lastSeq ?? 0,
    });
  }

  private send(draft: Draft): void {
    try {
      this.core.gate.submit(draft);
      this.edits++;
    } catch (error) {
      // The gate has recorded the refusal and its cause.
      if (!(error instanceof InputError)) throw error;
      this.refused++;
    }
  }
}
