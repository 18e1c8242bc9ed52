// One past day of an obligation, for calibration: what the book suggested at each hour, and what the venue then published.
import { HOUR_US } from '../../market/time';
import { MICROS, type Micros } from '../../market/units';
import { floorOf } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import type { VenueFigures } from '../../protocol/reports';
import { bookCap, othersSpreads } from './book-cap';
import type { BookStudy } from './book-study';
import { bestHours } from '../best-hours';
import { reportedUnder } from '../reported';

export interface CalibrationSample {
  isin: string;
  scheme: string;
  /** The scheme, the class and its unit: the instruments that may learn from each other. */
  kind: string;
  /** The book's cap after one hour of the window, after two, and so on. Empty where no book was recorded. */
  hourly: (number | null)[];
  floor: number;
  /** Null until the venue's report has come. */
  published: number | null;
  /** The instrument has no other scheme, so a report need not name this one. */
  alone: boolean;
}

export function kindOf({ listing, scheme }: Obligation): string {
  return `${scheme.id} ${listing.instrument.class} ${scheme.spreadUnit}`;
}

/** The firm is one of the makers that the cap depends on. */
export function ownSpreadOf(tally: Tally, obligation: Obligation): Micros | null {
  const { best } = bestHours(tally, obligation.bestHoursUs);
  return best && Math.round(best.spread.valueOf() * MICROS);
}

/** For a day of which only the venue's report is known. */
export function emptySample(obligation: Obligation): CalibrationSample {
  const { listing, scheme } = obligation;
  return {
    isin: listing.isin,
    scheme: scheme.id,
    kind: kindOf(obligation),
    hourly: [],
    floor: floorOf(obligation)?.valueOf() ?? 0,
    published: null,
    alone: listing.schemes.length === 1,
  };
}

export function sampleOf(study: BookStudy, obligation: Obligation, ownTally: Tally): CalibrationSample {
  const { fromUs, toUs } = obligation.window;
  const sample = emptySample(obligation);
  const own = ownSpreadOf(ownTally, obligation);
  for (let atUs = fromUs + HOUR_US; atUs < toUs + HOUR_US; atUs += HOUR_US)
    sample.hourly.push(bookCap(obligation, othersSpreads(study, obligation, atUs) ?? [], own));
  return sample;
}

/** `rows` are the instrument's. */
export function withReport(sample: CalibrationSample, rows: readonly VenueFigures[] = []): CalibrationSample {
  const cap = reportedUnder(rows, sample.scheme, sample.alone)?.cap;
  return cap ? { ...sample, published: Number(cap) } : sample;
}
