import { addDays } from '../../src/shared/market/dates';
import type { Instrument } from '../../src/shared/market/instrument';
import { BUILT_IN_RULES, rulesOn } from '../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../src/shared/rulebook/listing';

/** A made-up instrument that matures so many days after `date`, as it trades on that date. */
export function listingMaturingIn(days: number, terms: Partial<Instrument> = {}, date = '2022-03-15') {
  const instrument: Instrument = {
    isin: 'XX0000000001',
    description: 'Test bond',
    segment: 'BE',
    class: 'OLO',
    currency: 'EUR',
    coupon: '1',
    maturity: addDays(date, days),
    ...terms,
  };
  return listingsOn({ ...rulesOn(BUILT_IN_RULES, date), instruments: [instrument] })[0];
}
