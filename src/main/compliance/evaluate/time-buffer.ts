// Time on its way to a tally. Judging a quote's sizes and finding its rank take longer than the rest of a row, and
// here they are done once for all the rows that are alike.
import type { Micros } from '../../../shared/market/units';
import type { Tally } from '../../../shared/obligations/ledger';
import type { Obligation } from '../../../shared/obligations/obligation';
import { sizeFaultOf } from '../../../shared/obligations/standing';
import { addTimeAt, noTime } from '../../../shared/obligations/time-by-spread';

const SLOT_BITS = 13;
/** A slot is the arguments of `add`, with the times added up. */
const SLOT_WIDTH = 5;

export class TimeBuffer {
  private readonly slots = new Float64Array(SLOT_WIDTH << SLOT_BITS);
  private readonly used: number[] = [];
  private day!: { obligation: Obligation; tally: Tally };

  start(obligation: Obligation): void {
    this.day = { obligation, tally: { tightest: noTime(), adequate: noTime() } };
  }

  /** `tightestUs` is adequate time too if the sizes, which are above 0, allow. `adequateUs` is so whatever they are. */
  add(spread: Micros, size: Micros, otherSize: Micros, tightestUs: number, adequateUs: number): void {
    const { slots } = this;
    const mixed = Math.imul(spread | 0, 0x85ebca6b) ^ Math.imul(size | 0, 0xc2b2ae35) ^ (otherSize | 0);
    const slot = (Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS)) * SLOT_WIDTH;
    if (slots[slot] !== spread || slots[slot + 1] !== size || slots[slot + 2] !== otherSize) {
      this.free(slot);
      slots[slot] = spread;
      slots[slot + 1] = size;
      slots[slot + 2] = otherSize;
    }
    slots[slot + 3] = (slots[slot + 3] as number) + tightestUs;
    slots[slot + 4] = (slots[slot + 4] as number) + adequateUs;
  }

  /** All since `start`. */
  take(): Tally {
    for (const slot of this.used.splice(0)) this.empty(slot);
    return this.day.tally;
  }

  private free(slot: number): void {
    if (this.slots[slot + 1] === 0) this.used.push(slot);
    else this.empty(slot);
  }

  private empty(slot: number): void {
    const { slots } = this;
    const { obligation, tally } = this.day;
    const spread = slots[slot] as Micros;
    const smaller = Math.min(slots[slot + 1] as Micros, slots[slot + 2] as Micros);
    const larger = Math.max(slots[slot + 1] as Micros, slots[slot + 2] as Micros);
    const tightestUs = slots[slot + 3] as number;
    const adequateUs =
      (slots[slot + 4] as number) + (sizeFaultOf(obligation, smaller, larger) ? 0 : tightestUs);
    if (tightestUs > 0) addTimeAt(tally.tightest, spread, smaller, tightestUs);
    if (adequateUs > 0) addTimeAt(tally.adequate, spread, 0, adequateUs);
    slots[slot + 1] = slots[slot + 3] = slots[slot + 4] = 0;
  }
}
