// The firm's edits over a quarter, market by market: each has its own makers, and its own currency.
import { groupBy, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { timeWithinUs } from '../../obligations/time-by-spread';
import { activitySlice, newActivity, type Activity } from './activity';
import { lastKnownPeers, sustainableEdits, type EditsResult, type PeerEdits } from './edits';
import { recordedTally } from '../../desk/quote-record';

export interface InstrumentActivity extends Activity {
  isin: string;
  description: string;
  segment: string;
  quotedUs: number;
}

/** Every instrument in which the firm did anything that day. */
export function activityOf(desk: Desk): InstrumentActivity[] {
  const { byIsin } = desk.slice(activitySlice);
  return [...desk.terms].flatMap(
    ([
      isin,
      {
        listing,
        obligations: [obligation],
      },
    ]) => {
      const activity = byIsin.get(isin);
      if (!activity) return [];
      const tally = obligation && recordedTally(desk.instrument(isin).record, obligation, desk.state.nowUs);
      const quotedUs = tally ? timeWithinUs(tally.tightest) : 0;
      const { description, segment } = listing.instrument;
      // Edits are set against hours quoted, which only an obligation has.
      return { ...activity, edits: obligation ? activity.edits : 0, isin, description, segment, quotedUs };
    },
  );
}

/** One row an instrument, with what the quarter needs summed over its days. */
export function summedActivity(rows: readonly InstrumentActivity[]): InstrumentActivity[] {
  return [...groupBy(rows, (row) => row.isin).values()].map((days) => ({
    ...days[0],
    ...newActivity(),
    edits: sum(days, (day) => day.edits),
    passiveVolume: sum(days, (day) => day.passiveVolume),
    quotedUs: sum(days, (day) => day.quotedUs),
  }));
}

export type MarketEdits = EditsResult & { segment: string };

export function quarterEdits(
  rows: readonly InstrumentActivity[],
  quarter: string,
  peers: readonly PeerEdits[],
  factor: string,
): MarketEdits[] {
  return Array.from(
    groupBy(summedActivity(rows), (row) => row.segment),
    ([segment, bonds]) => {
      const own = {
        edits: sum(bonds, (bond) => bond.edits),
        quotedUs: sum(bonds, (bond) => bond.quotedUs),
        bonds: bonds.filter((bond) => bond.quotedUs > 0).length,
        passiveSize: sum(bonds, (bond) => bond.passiveVolume),
      };
      return { segment, ...sustainableEdits(own, lastKnownPeers(peers, segment, quarter), factor) };
    },
  );
}
