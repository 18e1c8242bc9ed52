// What the forecast takes from the desk and gives back to it.
import type Fraction from 'fraction.js';
import { z } from 'zod';
import type { EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { CapBasis } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import type { Moment } from '../standing';
import type { Reported } from '../reported';
import type { SpreadUnit } from '../../rulebook/scheme-schema';
import type { Appetite } from './appetite';

const percentilesSchema = z.object({ low: z.number(), mid: z.number(), high: z.number() });
/** Where a closing cap should fall, in the class's unit. `cap-distribution.ts` turns it into odds. */
const capBandSchema = percentilesSchema.extend({
  /** Set where `low` is the floor: the formula's own percentiles. */
  beforeFloor: percentilesSchema.optional(),
  /** The past venue reports of its class that it rests on. With none it is uncalibrated. */
  reports: z.int().nonnegative().optional(),
});
export type CapBand = z.infer<typeof capBandSchema>;

export const capEstimateSchema = z.object({
  /** By scheme. There is none where the cap is fixed, or the book has shown too little. */
  bands: z.record(z.string(), capBandSchema),
  /** How many past venue reports it is calibrated on. */
  reports: z.int().nonnegative(),
});
export type CapEstimate = z.infer<typeof capEstimateSchema>;

/** The period's other days: time before today beyond what was required (negative: owed), at least and at most. */
export interface Carried {
  bankedUs: number;
  possiblyBankedUs: number;
  laterRequiredUs: number;
  laterWindowUs: number;
}

/** One instrument's day so far, under one scheme. */
export interface Situation {
  obligation: Obligation;
  nowUs: EpochUs;
  /** Up to `nowUs`. */
  tally: Tally;
  /** The quotes that stand now. */
  moment: Moment;
  /** Counted time before `nowUs` that nobody observed. */
  unobservedUs: number;
  estimate: CapBand | null;
  /** The venue's report, once it has come. */
  venue: Reported | null;
  /** Every maker's spread, once the peers are known and our own day is over. */
  makerSpreads?: readonly Fraction[] | undefined;
  /** The market's mid as quoted. It says how many bp one price step is; par stands in without it. */
  midQuoted?: Micros | null | undefined;
  /** Where hours bank over a period. */
  carried: Carried | null;
  appetite: Appetite;
  /** Set where the group needs only so many instruments, and these others make its day. */
  madeBy?: { state: OutlookState; chance: number | null; instruments: string[] } | null;
}

export const OUTLOOK_STATES = [
  'met',
  'secured',
  'onCourse',
  'likely',
  'atRisk',
  'lost',
  'undetermined',
] as const;
export type OutlookState = (typeof OUTLOOK_STATES)[number];

const WORST_FIRST: readonly OutlookState[] = [
  'lost',
  'atRisk',
  'undetermined',
  'likely',
  'onCourse',
  'secured',
  'met',
];

/** With nothing to judge by, nothing is met. */
export function worstOf(states: readonly OutlookState[]): OutlookState {
  return WORST_FIRST.find((state) => states.includes(state)) ?? 'undetermined';
}

/** What is certain of a cap, three points of its band, and the caps that have the chances of the firm's appetite. */
export type CapPoint = 'certain' | 'low' | 'mid' | 'high' | 'aim' | 'act';

export interface CapOutlook {
  basis: CapBasis;
  /** The final cap, the estimate's best guess, or the floor. */
  value: number | null;
  /** Set where the basis is `estimate`. */
  band: CapBand | null;
  /** The widest single quote that passes at each point; -1 for none. */
  widest: Record<CapPoint, Micros>;
}

export interface SpreadLimit {
  spread: Micros;
  unit: SpreadUnit;
}

/** The least that still makes the day. */
export interface Advice {
  /** Null where there is no cap to aim at. */
  widestSpread: Micros | null;
  unit: SpreadUnit;
  smallestSize: Micros;
  forUs: number;
  latestStartUs: EpochUs;
  /** The cap that the advice assumes. */
  assumedCap: number | null;
}

export interface Outlook {
  scheme: string;
  title: string;
  unit: SpreadUnit;
  state: OutlookState;
  /** Set where the full day is lost, but its scheme gives a share for the rest. */
  partial?: boolean;
  /** One sentence on why it is in that state; for `secured`, what could still undo it. */
  why: string;
  /** Of making the day with unchanged quoting. Null where the day is decided, or nothing gives odds. */
  chance: number | null;
  cap: CapOutlook;
  /** Time that counts so far: quoted time for the best hours, else time within the cap shown. */
  countedUs: number;
  requiredUs: number;
  /** The day's ratio if quoting stops now, if it goes on unchanged, and at best; under the cap shown, if any. */
  ratio: {
    now: number;
    unchanged: number;
    best: number;
    /** Unchanged too, but weighted by the chance that the average passes. */
    expected: number;
  };
  /** Null where no more quoting is needed today, or none can earn anything. */
  advice: Advice | null;
  /** `unchanged`: the risk is within the firm's appetite. `longShot`: even the advice will probably not pass. */
  choice: 'act' | 'unchanged' | 'longShot';
  /** One sentence on what more quoting still earns, or that it earns nothing. */
  earns: string;
}

/** An instrument's day under all of its schemes. */
export interface Forecast {
  /** In the order of the situations. */
  outlooks: Outlook[];
  /** The one in the worst state, and of those the hardest to meet. */
  binding: Outlook;
  /** Of making the day under all. The caps rise and fall together, so it is the least of theirs. */
  chance: number | null;
  /** One quote, with equal sizes, that follows the advice of all. Null where none asks for more. */
  advice: (Advice & { limits: SpreadLimit[] }) | null;
}
