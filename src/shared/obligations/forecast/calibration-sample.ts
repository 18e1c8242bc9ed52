// One past instrument-day, for calibration: what the book suggested at each hour, and what the venue then published.
import { HOUR_US } from '../../market/time';
import { MICROS, type Micros } from '../../market/units';
import { bestFiveHours } from '../best-five-hours';
import { floorOf, type ObligationName } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import type { VenueFigures } from '../../protocol/reports';
import type { Listing } from '../../rulebook/listing';
import { bookCap, othersSpreads } from './book-cap';
import type { BookStudy } from './book-study';

export interface CapSample {
  /** The book's cap after one hour of the window, after two, and so on. Empty where no book was recorded. */
  hourly: (number | null)[];
  floor: number;
  /** Null until the venue's report has come. */
  published: number | null;
}

export interface CalibrationSample extends Record<ObligationName, CapSample> {
  isin: string;
  /** The class and its unit: the instruments that may learn from each other. */
  kind: string;
}

export function kindOf({ instrument, spreadUnit }: Listing): string {
  return `${instrument.class} ${spreadUnit}`;
}

/** The firm is one of the makers that the cap depends on. */
export function ownSpreadOf(tally: Tally, obligation: Obligation): Micros | null {
  const { best } = bestFiveHours(tally, obligation.commitmentsUs);
  return best && Math.round(best.spread.valueOf() * MICROS);
}

/** For a day of which only the venue's report is known. */
export function emptySample(listing: Listing): CalibrationSample {
  const empty = (name: ObligationName): CapSample => ({
    hourly: [],
    floor: floorOf(listing, name)?.valueOf() ?? 0,
    published: null,
  });
  return {
    isin: listing.isin,
    kind: kindOf(listing),
    commitments: empty('commitments'),
    strategy: empty('strategy'),
  };
}

export function sampleOf(study: BookStudy, obligation: Obligation, ownTally: Tally): CalibrationSample {
  const { fromUs, toUs } = obligation.window;
  const sample = emptySample(obligation.listing);
  const own = ownSpreadOf(ownTally, obligation);
  for (let atUs = fromUs + HOUR_US; atUs < toUs + HOUR_US; atUs += HOUR_US) {
    const others = othersSpreads(study, obligation, atUs) ?? [];
    sample.commitments.hourly.push(bookCap(obligation, 'commitments', others, own));
    sample.strategy.hourly.push(bookCap(obligation, 'strategy', others, own));
  }
  return sample;
}

export function withReport(
  sample: CalibrationSample,
  venue: VenueFigures | null | undefined,
): CalibrationSample {
  const published = (name: ObligationName): CapSample => {
    const cap = venue?.[`${name}Cap`];
    return cap ? { ...sample[name], published: Number(cap) } : sample[name];
  };
  return { ...sample, commitments: published('commitments'), strategy: published('strategy') };
}
