// A whole day's tally straight from the store's rows, with no object for a change or a quote. It is for the usual few
// quotes at a time, and a property test holds it to the ledger, which takes any number.
import { priceDirection } from '../../../shared/market/quote';
import { overlapUs } from '../../../shared/market/spans';
import type { Micros } from '../../../shared/market/units';
import type { Tally } from '../../../shared/obligations/ledger';
import type { Obligation } from '../../../shared/obligations/obligation';
import {
  countsHiddenSize,
  onCountedVenue,
  sizeFaultOf,
  spreadUnder,
} from '../../../shared/obligations/standing';
import { ASK, BID, QUOTE, TIME, venueIn, WIDTH } from '../files/packed-rows';
import { TimeBuffer } from './time-buffer';

const MAX_LIVE = 8;
const TOO_MANY = -1;
/** A live quote is its number, and then a price and a counted size for its bid and for its ask. */
const LIVE_WIDTH = 5;
/** A row that changes no quote. */
const END_OF_DAY = new Float64Array(WIDTH).fill(Infinity, TIME, TIME + 1);

export class QuickTally {
  private readonly buffer = new TimeBuffer();
  private readonly live = new Float64Array((MAX_LIVE + 1) * LIVE_WIDTH);
  /** Of the last row. A loop that starts from a plain field would box each of its times. */
  private readonly lastUs = new Float64Array(1);

  /** Null where too many quotes are live at once. `forEachRun` gives the day's rows in time order. */
  of(
    obligation: Obligation,
    venues: readonly (string | undefined)[],
    forEachRun: (visit: (rows: Float64Array) => void) => void,
  ): Tally | null {
    const counted = venues.map((venue) => onCountedVenue(obligation, { venue }));
    let liveEnd = 0;
    const take = (rows: Float64Array): void => {
      if (liveEnd === TOO_MANY || rows.length === 0) return;
      liveEnd = this.take(obligation, counted, rows, liveEnd);
      this.lastUs[0] = rows[rows.length - WIDTH + TIME] as number;
    };
    this.buffer.start(obligation);
    forEachRun(take);
    take(END_OF_DAY);
    const tally = this.buffer.take();
    return liveEnd === TOO_MANY ? null : tally;
  }

  /** Returns the new `liveEnd`: where the live quotes end. */
  private take(
    obligation: Obligation,
    countedVenues: readonly boolean[],
    rows: Float64Array,
    liveEnd: number,
  ): number {
    const { live, buffer } = this;
    const hiddenShare = countsHiddenSize(obligation) ? 1 : 0;
    const isAny = obligation.scheme.twoWay !== 'sameQuote';
    const direction = priceDirection(obligation.listing.quotedIn);
    // Most of a day's rows lie in one span, and need no look at the others.
    const { fromUs, toUs } = obligation.counted[0] ?? { fromUs: 0, toUs: 0 };
    let sinceUs = this.lastUs[0] as number;
    for (let row = 0; row < rows.length; row += WIDTH) {
      const atUs = rows[row + TIME] as number;
      const elapsedUs =
        sinceUs >= fromUs && atUs <= toUs ? atUs - sinceUs : overlapUs(obligation.counted, sinceUs, atUs);
      sinceUs = atUs;

      if (elapsedUs > 0 && liveEnd > LIVE_WIDTH) this.countBest(obligation, liveEnd, elapsedUs);
      else if (elapsedUs > 0 && liveEnd > 0 && (live[2] as Micros) > 0 && (live[4] as Micros) > 0) {
        const bid = live[1] as Micros;
        const ask = live[3] as Micros;
        if (!isAny || (ask - bid) * direction > 0)
          buffer.add(spreadUnder(obligation, bid, ask), live[2] as Micros, live[4] as Micros, elapsedUs, 0);
      }

      const flagged = rows[row + QUOTE] as number;
      const number = Math.abs(flagged);
      const bidSize = rows[row + BID + 1] as Micros;
      const askSize = rows[row + ASK + 1] as Micros;
      let at = 0;
      while (at < liveEnd && live[at] !== number) at += LIVE_WIDTH;
      if (flagged > 0 && (bidSize > 0 || askSize > 0) && countedVenues[venueIn(number)]) {
        if (at === MAX_LIVE * LIVE_WIDTH) return TOO_MANY;
        if (at === liveEnd) liveEnd += LIVE_WIDTH;
        live[at] = number;
        live[at + 1] = rows[row + BID] as Micros;
        live[at + 2] = bidSize > 0 ? bidSize + hiddenShare * (rows[row + BID + 2] as Micros) : 0;
        live[at + 3] = rows[row + ASK] as Micros;
        live[at + 4] = askSize > 0 ? askSize + hiddenShare * (rows[row + ASK + 2] as Micros) : 0;
      } else if (at < liveEnd) {
        liveEnd -= LIVE_WIDTH;
        for (let field = 0; field < LIVE_WIDTH; field++) live[at + field] = live[liveEnd + field] as number;
      }
    }
    return liveEnd;
  }

  private countBest(obligation: Obligation, liveEnd: number, elapsedUs: number): void {
    const { live, buffer } = this;
    const isAny = obligation.scheme.twoWay !== 'sameQuote';
    const direction = priceDirection(obligation.listing.quotedIn);
    let spread = Infinity;
    let size = 0;
    let largerSize = 0;
    let adequateSpread = Infinity;
    for (let buying = 0; buying < liveEnd; buying += LIVE_WIDTH) {
      const bid = live[buying + 1] as Micros;
      const bidSize = live[buying + 2] as Micros;
      const last = isAny ? liveEnd - LIVE_WIDTH : buying;
      for (let selling = isAny ? 0 : buying; selling <= last && bidSize > 0; selling += LIVE_WIDTH) {
        const ask = live[selling + 3] as Micros;
        const askSize = live[selling + 4] as Micros;
        if (askSize === 0 || (isAny && (ask - bid) * direction <= 0)) continue;
        const pairSpread = spreadUnder(obligation, bid, ask);
        const smaller = bidSize < askSize ? bidSize : askSize;
        const larger = bidSize + askSize - smaller;
        if (pairSpread < spread || (pairSpread === spread && smaller > size)) {
          spread = pairSpread;
          size = smaller;
          largerSize = larger;
        }
        if (pairSpread < adequateSpread && !sizeFaultOf(obligation, smaller, larger))
          adequateSpread = pairSpread;
      }
    }
    if (size === 0) return;
    buffer.add(spread, size, largerSize, elapsedUs, 0);
    if (adequateSpread < Infinity && sizeFaultOf(obligation, size, largerSize))
      buffer.add(adequateSpread, size, size, 0, elapsedUs);
  }
}
