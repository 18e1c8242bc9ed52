// What compliance officers write.
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { ReviewAct } from '../firm-log/fact';

export interface ReviewLine {
  kind: ReviewAct['kind'];
  date: IsoDate;
  atUs: EpochUs;
  officer: string;
  /** What was done, in a few words. */
  title: string;
  text: string;
  /** The items that a sign-off knew to be open. */
  leftOpen?: string[];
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
