// The book's average best bid-offer spread, in price, for cancellation by BondVision mid.
import { z } from 'zod';
import { cleanPrice } from '../../shared/trading/post-trade/cancellation/appraisal';
import { getOrCreate, sum } from '../../shared/base/collections';
import { MINUTE_US, instantIn } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import type { VenueContext } from '../service';

const SAMPLE_EVERY_US = 15 * MINUTE_US;
/** Spreads are kept to four decimals. */
const PRECISION: Micros = 100;
const historySchema = z.record(z.string(), z.array(z.number()));

function rounded(spread: number): Micros {
  return Math.max(1, Math.round(spread / PRECISION)) * PRECISION;
}

function previousDays(listing: Listing | undefined): number {
  return listing?.rulebook.cancellation?.mid?.previousDays ?? 1;
}

export class BestSpreads {
  private readonly previous: Record<string, Micros[]>;
  private readonly samples = new Map<string, Micros[]>();
  private readonly snapshots = new Map<string, Micros>();

  constructor(private readonly venue: VenueContext) {
    this.previous = historySchema.optional().parse(venue.carried('bestSpreads')) ?? {};
  }

  start(): void {
    const { venue } = this;
    this.report();
    venue.at(venue.phaseStartUs('open'), () => this.sample());
    for (const { timeZone, market, cancellation } of venue.rules.rulebooks) {
      if (!cancellation?.mid) continue;
      venue.at(instantIn(timeZone, venue.rules.date, cancellation.mid.snapshotAt), () => {
        for (const listing of venue.listings.values())
          if (listing.market === market) this.snapshots.set(listing.isin, this.spreadNow(listing));
        this.report();
      });
    }
  }

  close(): void {
    const history = [...this.samples].map(([isin, samples]) => {
      const average = rounded(sum(samples, (it) => it) / samples.length);
      return [
        isin,
        [...(this.previous[isin] ?? []), average].slice(-previousDays(this.venue.listings.get(isin))),
      ];
    });
    this.venue.carry('bestSpreads', Object.fromEntries(history));
  }

  /** Days before the first practice day were never traded, so the composite's spread stands in for them. */
  of(listing: Listing): string[] {
    const days = (this.previous[listing.isin] ??= []);
    while (days.length < previousDays(listing)) days.unshift(this.compositeSpread(listing));
    const snapshot = this.snapshots.get(listing.isin);
    return [...days, ...(snapshot ? [snapshot] : [])].map((spread) => formatMicros(spread));
  }

  private report(): void {
    const rows = [...this.venue.listings].map(([isin, listing]) => ({ isin, spreads: this.of(listing) }));
    this.venue.reportToAll({ kind: 'bestSpreads', rows });
  }

  private sample(): void {
    const { venue } = this;
    if (venue.phase === 'closed') return;
    for (const [isin, listing] of venue.listings)
      getOrCreate(this.samples, isin, () => []).push(this.spreadNow(listing));
    venue.at(venue.nowUs + SAMPLE_EVERY_US, () => this.sample());
  }

  private spreadNow(listing: Listing): Micros {
    const bid = this.venue.bestPrice(listing.isin, 'bid');
    const ask = this.venue.bestPrice(listing.isin, 'ask');
    if (bid === null || ask === null) return this.compositeSpread(listing);
    return rounded(cleanPrice(listing, ask) - cleanPrice(listing, bid));
  }

  private compositeSpread(listing: Listing): Micros {
    const { bid, ask } = this.venue.composite(listing.isin);
    return rounded(cleanPrice(listing, ask) - cleanPrice(listing, bid));
  }
}
