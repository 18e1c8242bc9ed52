import type { Listing } from '../../rulebook/listing';

/** It trades as, if and when issued: interest starts to accrue only on a later day. */
export function isGreyMarket({ instrument, rules }: Listing): boolean {
  return instrument.accrualStart !== undefined && instrument.accrualStart > rules.date;
}
