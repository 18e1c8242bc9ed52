// What compliance officers write. It goes into a journal of their own, never into the records under review.
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';

export type ReviewAct =
  // `entry` ties it to one entry of the day.
  | { kind: 'note'; date: IsoDate; text: string; entry: number | null }
  // `basis` is a digest of the day's heads and later facts, as they stood.
  | { kind: 'signOff'; date: IsoDate; text: string; heads: string[]; basis: string }
  | { kind: 'marketDataReleased'; date: IsoDate; to: IsoDate; text: string; what: string };

/** `keys` are the fingerprints of the records concerned, so that one officer can review several firms. */
export type ReviewEntry = ReviewAct & { officer: string; keys: string[]; venueUs: EpochUs; localUs: EpochUs };

export interface ReviewLine {
  kind: ReviewAct['kind'];
  date: IsoDate;
  atUs: EpochUs;
  officer: string;
  /** What was done, in a few words. */
  title: string;
  text: string;
  /** A sign-off of a day whose records or facts have changed since. */
  overtaken: boolean;
}

export interface CheckedLine extends ReviewLine {
  /** The file that holds it is intact, and so is every file that a sign-off rests on. */
  verified: boolean;
  /** Why not. Null too where those files have yet to be checked. */
  fault: string | null;
}
