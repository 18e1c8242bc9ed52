// Schemes for tests: made by hand, generated, and looked up on a desk.
import fc from 'fast-check';
import type { Desk } from '../../src/shared/desk/desk';
import { figuresOf } from '../../src/shared/obligations/evidence';
import { present } from './present';
import { evidenceOf } from '../../src/shared/desk/evidence';
import type { Listing } from '../../src/shared/rulebook/listing';
import type { Scheme, SchemePass } from '../../src/shared/rulebook/schemes';
import { BUILT_IN_RULES, type RuleLibrary } from '../../src/shared/rulebook/day-rules';
import { rulebookSchema } from '../../src/shared/rulebook/schema';

export const STRATEGY = 'MTSAM strategy totalTime month';

export function dayUnder(desk: Desk, isin: string, scheme = 'commitments') {
  return figuresOf(present(evidenceOf(desk, isin).find(({ obligation }) => obligation.scheme.id === scheme)));
}

/** The instrument under these schemes in place of its own. Each has what it does not name from its last own one. */
export function underSchemes(listing: Listing, schemes: Partial<Scheme>[]): Listing {
  const usual = listing.schemes.at(-1);
  const made = schemes.map((it, index) => ({
    ...usual,
    id: `s${index}`,
    bestHoursTime: it.time ?? usual.time,
    ...it,
  }));
  return Object.assign(listing.under(listing.rules.readings), { schemes: made });
}

const oneOf = <const Value>(...values: Value[]) => fc.noBias(fc.constantFrom(...values));

/** All but the unit and the sizes, which go with an instrument. */
export const schemeTerms: fc.Arbitrary<Partial<Scheme>> = fc
  .record({
    method: oneOf('bestHours', 'momentByMoment'),
    time: oneOf('02:00', '04:15', '06:00', '50%', '33.3%'),
    twoWay: oneOf('sameQuote', 'anyQuotes'),
    sizeDifferencePct: oneOf('50', '50', '0', '100', null),
    period: oneOf('month', 'quarter'),
    pass: oneOf<SchemePass>({ by: 'totalTime' }, { by: 'everyDay' }, { by: 'meanRatio', mark: '0.6' }),
    window: oneOf(
      { from: '08:00', to: '17:30' },
      { from: '08:30', to: '17:15' },
      { from: '09:00', to: '16:00' },
    ),
  })
  .filter(({ method, pass }) => method === 'momentByMoment' || pass.by !== 'totalTime');

type Terms = Record<string, unknown>;

/** A made-up market with one class, XABOND. Each scheme has the terms of its bucket and its class beside its own. */
export function rulebookWith(schemes: readonly Terms[] | readonly object[], validFrom = '2022-01-01') {
  const lots = { minQuote: '2.5', minOrder: '2.5', sizeStep: '0.5', priceStep: '0.01' };
  return {
    format: 2,
    id: 'example-xa',
    market: 'XA',
    title: 'Example market (made-up terms)',
    validFrom,
    timeZone: 'Europe/Berlin',
    calendar: 'TARGET',
    settlementDays: 2,
    phases: { preMarket: '07:30', offer: '08:00', open: '08:00', closed: '17:30' },
    classes: { XABOND: { kind: 'bond', currency: 'EUR', quotedIn: 'price', lots } },
    schemes: (schemes as Terms[]).map((terms, index) => {
      const {
        cap = { formula: 'fixed', value: '20' },
        minSize,
        buckets = [{ cap, minSize }],
        window = { from: '08:00', to: '17:30' },
        spreadUnit = 'cents',
        ...own
      } = terms;
      const usual = {
        method: 'momentByMoment',
        time: '05:00',
        sizeDifferencePct: '50',
        period: 'month',
        pass: { by: 'totalTime' },
      };
      return {
        id: `s${index}`,
        title: `Scheme ${index}`,
        ...usual,
        ...own,
        classes: { XABOND: { group: 'XA-BONDS', window, spreadUnit, buckets } },
      };
    }),
  };
}

export const XA_BONDS = ['DE9990000010', 'DE9990000028'];

/** Four schemes that differ in method, unit, window, size and period. */
export const FOUR_SCHEMES = [
  {
    id: 'legal',
    title: 'Legal minimum',
    time: '50%',
    twoWay: 'anyQuotes',
    pass: { by: 'everyDay', minInstruments: 1 },
    cap: { formula: 'fixed', value: '40' },
  },
  {
    id: 'dealers',
    title: 'Dealers',
    time: '03:00',
    minSize: '10',
    spreadUnit: 'bp',
    window: { from: '08:30', to: '16:45' },
    cap: { formula: 'fixed', value: '3' },
  },
  {
    id: 'office',
    title: 'Debt office',
    method: 'bestHours',
    minSize: '5',
    period: 'quarter',
    pass: { by: 'meanRatio', mark: '0.6' },
    cap: { formula: 'mean', factor: '1.25' },
  },
  {
    id: 'premium',
    title: 'Premium',
    time: '02:00',
    minSize: '15',
    period: 'quarter',
    window: { from: '13:00', to: '17:00' },
    cap: { formula: 'fixed', value: '25' },
  },
];

/** That market alone, with two bonds. */
export function libraryWith(schemes: readonly object[]): RuleLibrary {
  const instruments = XA_BONDS.map((isin, index) => ({
    isin,
    description: `XA 2 0${index + 1}/06/27`,
    segment: 'XA',
    class: 'XABOND',
    currency: 'EUR',
    coupon: '2',
    maturity: `2027-06-0${index + 1}`,
  }));
  const rulebook = rulebookSchema.parse(JSON.parse(JSON.stringify(rulebookWith(schemes))));
  return {
    ...BUILT_IN_RULES,
    rulebooks: [rulebook],
    lists: [{ validFrom: '2022-01-01', source: 'made up', instruments }],
  };
}
