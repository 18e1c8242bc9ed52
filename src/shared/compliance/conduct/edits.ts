// Sustainable edits, by quarter. The peers' figures come from the venue after the quarter.
import Fraction from 'fraction.js';
import { z } from 'zod';
import { HOUR_US } from '../../market/time';
import { MICROS, positiveSchema, type Micros } from '../../market/units';

/** The averages of one market's compliant makers. */
export const peerEditsSchema = z.object({
  quarter: z.string().regex(/^\d{4}-Q[1-4]$/, 'expected a quarter such as 2022-Q1'),
  segment: z.string().min(1).max(20),
  averageHours: positiveSchema,
  averageBonds: positiveSchema,
  meanNormalisedEdits: z.string().regex(/^[1-9]\d{0,11}(\.\d{1,6})?$/, 'expected a number of at least 1'),
  meanEditsPerMillion: positiveSchema,
});
export type PeerEdits = z.infer<typeof peerEditsSchema>;

/** The firm's quarter so far in one market. */
interface OwnEdits {
  edits: number;
  /** Summed over the bonds. */
  quotedUs: number;
  bonds: number;
  passiveSize: Micros;
}

export interface EditsResult {
  edits: number;
  /** Of the average bond. */
  hours: number;
  bonds: number;
  passiveMillions: number;
  /** Edits an hour and a bond; null where nothing was quoted. */
  rate: number | null;
  /** Null where nothing traded passively. */
  perMillion: number | null;
  /** Null without peers' figures. */
  against: {
    quarter: string;
    normalised: number;
    thresholdOne: number;
    thresholdTwo: number;
    aboveOne: boolean;
    aboveTwo: boolean;
    sustainable: boolean;
  } | null;
}

function compare(own: OwnEdits, rate: Fraction, peers: PeerEdits, factor: string): EditsResult['against'] {
  const normalised = rate.mul(peers.averageHours).mul(peers.averageBonds);
  const thresholdOne = new Fraction(peers.meanNormalisedEdits).mul(factor);
  const thresholdTwo = new Fraction(peers.meanEditsPerMillion).mul(factor);
  const aboveOne = normalised.gt(thresholdOne);
  // Multiplied out, so that edits with no passive trade at all are above it.
  const aboveTwo = thresholdTwo.mul(own.passiveSize, MICROS).lt(own.edits);
  return {
    quarter: peers.quarter,
    normalised: normalised.valueOf(),
    thresholdOne: thresholdOne.valueOf(),
    thresholdTwo: thresholdTwo.valueOf(),
    aboveOne,
    aboveTwo,
    sustainable: !(aboveOne && aboveTwo),
  };
}

export function sustainableEdits(own: OwnEdits, peers: PeerEdits | null, factor: string): EditsResult {
  const { edits, quotedUs, bonds, passiveSize } = own;
  // Hours of the average bond times bonds is the time summed over the bonds.
  const rate = quotedUs > 0 ? new Fraction(edits).mul(HOUR_US).div(quotedUs) : null;
  return {
    edits,
    hours: bonds > 0 ? quotedUs / HOUR_US / bonds : 0,
    bonds,
    passiveMillions: passiveSize / MICROS,
    rate: rate?.valueOf() ?? null,
    perMillion: passiveSize > 0 ? (edits * MICROS) / passiveSize : null,
    against: peers && compare(own, rate ?? new Fraction(0), peers, factor),
  };
}

/** The quarter's own figures, else the last known before it. Of two for one quarter the later is a correction. */
export function lastKnownPeers(
  all: readonly PeerEdits[],
  segment: string,
  quarter: string,
): PeerEdits | null {
  const known = all.filter((peers) => peers.segment === segment && peers.quarter <= quarter);
  return known.sort((a, b) => a.quarter.localeCompare(b.quarter)).at(-1) ?? null;
}
