// One past day of an obligation, for calibration: what the book said through the day, and what the venue then published.
import { durationUs, HOUR_US, MINUTE_US, type EpochUs } from '../../market/time';
import type { VenueFigures } from '../../protocol/reports';
import { floorOf } from '../caps';
import type { Obligation } from '../obligation';
import { reportedUnder } from '../reported';
import { readBook, type BookReading } from './book-reading';
import { BLOCK_US, type BookStudy } from './book-study';
import type { SpreadUnit } from '../../rulebook/scheme-schema';

/** The track record is of the estimates at this time, by the market's clock. */
export const SCORED_AT = '12:00';

/** Which cap an estimate is of. */
export interface CapSubject {
  isin: string;
  scheme: string;
  /** The scheme, the class, its unit and its formula: the instruments that may learn from each other. */
  kind: string;
  floor: number;
}

export interface CalibrationSample extends CapSubject {
  /** In time order. Empty where no book was recorded. */
  readings: BookReading[];
  /** When the window opens, by the market's clock. */
  opens: string;
  title: string;
  group: string;
  unit: SpreadUnit;
  /** Null until the venue's report has come. */
  published: number | null;
  /** The instrument has no other scheme, so a report need not name this one. */
  alone: boolean;
}

/** A fixed cap needs no estimate. */
export function isEstimated({ scheme }: Obligation): boolean {
  return scheme.cap.formula !== 'fixed';
}

// Each estimate looks its kind up several times, which is quick only for a string that has been looked up before.
const subjects = new WeakMap<Obligation, CapSubject>();

export function subjectOf(obligation: Obligation): CapSubject {
  const { listing, scheme } = obligation;
  const subject = subjects.get(obligation) ?? {
    isin: listing.isin,
    scheme: scheme.id,
    kind: `${scheme.id} ${listing.instrument.class} ${scheme.spreadUnit} ${scheme.cap.formula}`,
    floor: floorOf(obligation)?.valueOf() ?? 0,
  };
  subjects.set(obligation, subject);
  return subject;
}

/** Twice while the market settles, then on each hour, and at the close. Each is the end of a block. */
function readingTimes({ window: { fromUs, toUs } }: Obligation): EpochUs[] {
  const next = (atUs: EpochUs, stepUs: number): EpochUs => atUs - (atUs % stepUs) + stepUs;
  const settledUs = next(fromUs + 2 * BLOCK_US, BLOCK_US);
  const times = [next(fromUs, BLOCK_US), settledUs];
  for (let atUs = next(settledUs, HOUR_US); atUs < toUs; atUs += HOUR_US) times.push(atUs);
  return [...times.filter((atUs) => atUs < toUs), toUs];
}

/** Without a study, for a day of which only the venue's report is known. */
export function sampleOf(obligation: Obligation, study?: BookStudy): CalibrationSample {
  const { listing, scheme } = obligation;
  return {
    ...subjectOf(obligation),
    readings: study ? readingTimes(obligation).flatMap((at) => readBook(study, obligation, at) ?? []) : [],
    opens: scheme.window.from,
    title: scheme.title,
    group: scheme.group,
    unit: scheme.spreadUnit,
    published: null,
    alone: listing.schemes.length === 1,
  };
}

/** The last one at or before that time of day. */
export function readingAt({ readings, opens }: CalibrationSample, time: string): BookReading | null {
  return readings.findLast((it) => it.minute * MINUTE_US <= durationUs(time) - durationUs(opens)) ?? null;
}

/** `rows` are the instrument's. */
export function withReport(sample: CalibrationSample, rows: readonly VenueFigures[] = []): CalibrationSample {
  const cap = Number(reportedUnder(rows, sample.scheme, sample.alone)?.cap);
  return cap > 0 ? { ...sample, published: cap } : sample;
}
