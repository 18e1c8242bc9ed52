// What compliance officers write.
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { LeftOpen, ReviewAct } from '../firm-log/fact';

export interface ReviewLine {
  kind: ReviewAct['kind'];
  date: IsoDate;
  atUs: EpochUs;
  officer: string;
  /** What was done, in a few words. */
  title: string;
  text: string;
  /** What was open at a sign-off. Earlier versions did not record it. */
  leftOpen?: LeftOpen;
  /** A sign-off of a day whose records or facts have changed since. */
  overtaken: boolean;
  /** First written in the review journal of an earlier version. */
  lifted: boolean;
}

export interface CheckedLine extends ReviewLine {
  /** The file that holds it is intact, and so is every file that a sign-off rests on. */
  verified: boolean;
  /** Why not. Null too where those files have yet to be checked. */
  fault: string | null;
}
