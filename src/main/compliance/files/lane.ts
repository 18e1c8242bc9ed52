import type { QuotedIn } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import type { ChangeStore, Part } from './change-store';

/** How many rows a log has passed on, and the first and last moment of any. */
export class Extent {
  rows = 0;
  fromUs = Infinity;
  toUs = -Infinity;

  cover(atUs: EpochUs): void {
    if (atUs < this.fromUs) this.fromUs = atUs;
    if (atUs > this.toUs) this.toUs = atUs;
  }
}

/** The way into a store for one instrument's rows of one day and venue, past the checks that they have in common. */
export class Lane {
  readonly venueNumber: number;

  constructor(
    readonly isin: string,
    readonly quotedIn: QuotedIn,
    readonly fromUs: EpochUs,
    readonly toUs: EpochUs,
    readonly store: ChangeStore,
    private readonly part: Part,
    private readonly venue: { name: string | undefined; rows: number },
    private readonly extent: Extent,
  ) {
    this.venueNumber = store.numberOf(venue.name);
  }

  /** Counts a row, and returns its place in the store's buffer. */
  newRow(atUs: EpochUs): number {
    this.venue.rows++;
    this.extent.rows++;
    this.extent.cover(atUs);
    return this.store.newRow(this.part, atUs);
  }
}
