// Circuit breakers and halts. As on MTS, the trade that trips a breaker is made, and the halt follows it.
import { z } from 'zod';
import {
  breakerTrippedBy,
  type Observation,
  type References,
  type Trip,
} from '../../shared/rulebook/circuit-breakers';
import { acceptsOrders } from '../../shared/market/phases';
import { midBetween } from '../../shared/market/quote';
import { formatMinute, MINUTE_US, SECOND_US } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import { changedThresholds } from '../../shared/trading/halts/notice-effects';
import type { HaltType } from '../../shared/protocol/halts';
import { onStep } from '../drills/staging';
import type { MarketDataBody, Trade, VenueContext } from '../service';
import type { NoticeBoard } from './notices';

const HALT_US = 5 * MINUTE_US;
const referencesSchema = z.record(z.string(), z.number());

export class Breakers {
  private readonly previousDay: Map<string, Micros>;
  private readonly lastTrades = new Map<string, Observation>();
  private readonly composites = new Map<string, Observation>();
  /** Those that the next composite has still to be held against. */
  private readonly recentTrades: Trade[] = [];

  constructor(
    private readonly venue: VenueContext,
    private readonly notices: NoticeBoard,
  ) {
    // The first practice day has no day before it, so its opening values stand in.
    const carried = referencesSchema.optional().parse(venue.carried('references'));
    this.previousDay = new Map(Object.entries(carried ?? this.fairValues()));
  }

  start(): void {
    const rows = [...this.previousDay].map(([isin, price]) => ({ isin, price: formatMicros(price) }));
    this.venue.reportToAll({ kind: 'references', rows });
    this.publishComposites();
  }

  close(): void {
    this.venue.carry('references', this.fairValues());
  }

  referencesOf(isin: string): References {
    return {
      previousDay: this.previousDay.get(isin) ?? null,
      lastTrade: this.lastTrades.get(isin) ?? null,
      composite: this.composites.get(isin) ?? null,
      changed: changedThresholds(this.notices.inForce, isin),
    };
  }

  afterTrade(trade: Trade): void {
    if (!this.check(trade, this.referencesOf(trade.isin))) this.recentTrades.push(trade);
    if (trade.origin === 'book') this.lastTrades.set(trade.isin, trade);
  }

  halt(isin: string, haltType: HaltType, reason: string): void {
    const { venue } = this;
    const expectedEndUs = (Math.floor((venue.nowUs + HALT_US) / MINUTE_US) + 1) * MINUTE_US;
    venue.reportToAll({ kind: 'halt', isin, haltType, expectedEndUs, reason });
    venue.halt(isin, `Trading is halted until about ${formatMinute(expectedEndUs)}`, { suspendQuotes: true });
    venue.at(expectedEndUs, () => {
      venue.reportToAll({ kind: 'haltEnded', isin });
      // A cancelled auction may have taken it off the market meanwhile.
      if (venue.listings.has(isin)) venue.resume(isin);
    });
  }

  snapshot(): MarketDataBody[] {
    return [...this.composites].map(([isin, { price }]) => ({
      kind: 'composite',
      isin,
      price: formatMicros(price),
    }));
  }

  /** Returns whether the trade tripped a breaker. */
  private check(trade: Trade, references: References): boolean {
    const listing = this.venue.listings.get(trade.isin);
    const trip = listing && breakerTrippedBy(listing, references, trade);
    if (trip) this.trip(trade, listing.instrument.description, trip);
    return Boolean(trip);
  }

  private trip({ isin, atUs }: Trade, description: string, { limit, words }: Trip): void {
    const { venue } = this;
    if (atUs < venue.phaseStartUs('open', venue.listings.get(isin)?.market)) {
      const text = `${description}. ${words}. In the offer phase this halts nothing.`;
      this.notices.announce({ type: 'breakerTripped', isin }, text);
    } else if (venue.phaseOf(isin) === 'open' && !venue.haltOf(isin)) {
      this.halt(isin, limit.type, `${words}.`);
    }
  }

  private publishComposites(): void {
    const { venue } = this;
    if (acceptsOrders(venue.phase)) {
      for (const isin of venue.listings.keys()) {
        const { bid, ask } = venue.composite(isin);
        this.composites.set(isin, { price: midBetween(bid, ask), atUs: venue.nowUs });
      }
      for (const composite of this.snapshot()) venue.publish(composite);
    }
    for (const trade of this.recentTrades.splice(0)) {
      if (venue.isCancelled(trade.tradeId)) continue;
      this.check(trade, { ...this.referencesOf(trade.isin), previousDay: null, lastTrade: null });
    }
    const seconds = venue.rules.rulebooks.flatMap(
      ({ breakers }) => breakers?.compositeObservationSeconds ?? [],
    );
    const everyUs = Math.min(60, ...seconds) * SECOND_US;
    venue.at(venue.nowUs + everyUs, () => this.publishComposites());
  }

  private fairValues(): Record<string, Micros> {
    const { venue } = this;
    return Object.fromEntries(
      [...venue.listings].map(([isin, it]) => [isin, onStep(it, venue.fairValue(isin))]),
    );
  }
}
