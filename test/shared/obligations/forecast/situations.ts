// Days to forecast: worked ones for examples, and arbitrary ones for properties.
import fc from 'fast-check';
import { spreadGridOf } from '../../../../src/shared/obligations/forecast/prices';
import type { Situation, CapBand } from '../../../../src/shared/obligations/forecast/types';
import { overlapUs } from '../../../../src/shared/market/spans';
import { terminalInstant, durationUs, MINUTE_US } from '../../../../src/shared/market/time';
import { MICROS } from '../../../../src/shared/market/units';
import type { Exemption } from '../../../../src/shared/obligations/exemption';
import { addTime, copyTally, newLedger, type Tally } from '../../../../src/shared/obligations/ledger';
import { obligationOf, obligationsOf, type Obligation } from '../../../../src/shared/obligations/obligation';
import { comparableSizes, momentOf, type Standing } from '../../../../src/shared/obligations/standing';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../../../src/shared/rulebook/listing';
import { DEFAULT_READINGS, type Readings } from '../../../../src/shared/rulebook/readings';
import type { Scheme } from '../../../../src/shared/rulebook/schemes';
import { underSchemes, schemeTerms } from '../../../support/schemes';
import { judged, forecastOf } from '../../../../src/shared/obligations/forecast/forecast';
import { nextStep } from '../../../../src/shared/obligations/forecast/next-step';
import { APPETITES, DEFAULT_APPETITE } from '../../../../src/shared/obligations/forecast/appetite';

const DATE = '2022-02-21';
/** Minimum sizes 10, 10, 10, 25 and 100. Commitments floors 1.5 bp, 2 bp, none and 8 ticks; the bill's cap is fixed. */
export const ISINS = {
  olo: 'BE0000352618',
  btc: 'BE0312782544',
  rfg: 'FI4000348727',
  dkb: 'DK0009924102',
  dkt: 'DK0009818429',
};
type Kind = keyof typeof ISINS;

export const at = (time: string) => terminalInstant(DATE, time);
export const micros = (value: number) => Math.round(value * MICROS);

export function obligationFor(
  kind: Kind,
  readings: Partial<Readings> = {},
  exempt: [string, string][] = [],
  scheme: string | Partial<Scheme> = 'commitments',
) {
  const rules = rulesOn({ ...BUILT_IN_RULES, readings: { ...DEFAULT_READINGS, ...readings } }, DATE);
  const [listing] = listingsOn({
    ...rules,
    instruments: rules.instruments.filter((it) => it.isin === ISINS[kind]),
  });
  const exemptions: Exemption[] = exempt.map(([from, to]) => ({ date: DATE, from, to, reason: 'outage' }));
  const obligation =
    typeof scheme === 'string'
      ? obligationsOf(listing, exemptions).find((it) => it.scheme.id === scheme)
      : obligationsOf(underSchemes(listing, [scheme]), exemptions)[0];
  if (!obligation) throw new Error(`${kind} has no obligation on ${DATE}`);
  return obligation;
}

export function standing(obligation: Obligation, spread: number, size: number, largerSize = size): Standing {
  const comparable = comparableSizes(obligation, size, largerSize);
  const sizeFault = size < obligation.minSize ? 'tooSmall' : comparable ? null : 'sizesDiffer';
  return { spread, size, largerSize, sizeFault };
}

export function plus(tally: Tally, quote: Standing | null, forUs: number): Tally {
  const next = copyTally(tally);
  addTime(next, momentOf(quote ? [quote] : []), forUs);
  return next;
}

export function band(low: number, width = 1.1): CapBand {
  return { low, mid: low * width, high: low * width * width };
}

interface Story extends Partial<
  Pick<Situation, 'estimate' | 'venue' | 'carried' | 'unobservedUs' | 'appetite'>
> {
  /** Length, spread and size of each past quote. */
  quoted?: [string, number, number][];
  /** Spread, size and larger size of the quote that stands. */
  live?: [number, number, number?];
}

export function situationAt(obligation: Obligation, time: string, story: Story = {}): Situation {
  const { quoted = [], live, ...rest } = story;
  const quote = (spread: number, size: number, larger = size) =>
    standing(obligation, micros(spread), micros(size), micros(larger));
  return {
    obligation,
    nowUs: at(time),
    tally: quoted.reduce(
      (tally, [length, spread, size]) => plus(tally, quote(spread, size), durationUs(length)),
      newLedger().tally,
    ),
    moment: momentOf(live ? [quote(...live)] : []),
    unobservedUs: 0,
    estimate: null,
    venue: null,
    carried: null,
    appetite: DEFAULT_APPETITE,
    ...rest,
  };
}

/** A typical Commitments cap for each, in its unit. */
const USUAL_CAP: Record<string, number> = {
  [ISINS.olo]: 1.8,
  [ISINS.btc]: 2.4,
  [ISINS.rfg]: 12,
  [ISINS.dkb]: 9,
  [ISINS.dkt]: 8,
};

const obligations = fc
  .tuple(
    fc.constantFrom(...(Object.keys(ISINS) as Kind[])),
    fc.record({
      oloSpreadUnit: fc.constantFrom('bp', 'bp', 'cents'),
      sizeDifferenceBase: fc.constantFrom('smaller', 'larger'),
      commitmentsMethod: fc.constantFrom('bestFiveHours', 'bestFiveHours', 'bestFiveHours', 'momentByMoment'),
      standardDeviation: fc.constantFrom('population', 'sample'),
      hiddenSize: fc.constantFrom('ignored', 'counts'),
      partDayExemption: fc.constantFrom('shrinksDay', 'keepsDay'),
    }),
    fc.subarray<[string, string]>([
      ['09:40', '10:07:13'],
      ['14:00', '14:45'],
      ['16:10', '17:30'],
    ]),
    fc.oneof(fc.noBias(fc.constantFrom('commitments', 'strategy')), schemeTerms),
  )
  .map(([kind, readings, exempt, scheme]) => obligationFor(kind, readings, exempt, scheme));

const tenths = (min: number, max: number) => fc.noBias(fc.integer({ min, max })).map((count) => count / 10);

/** A spread in usual caps, a size in minimum sizes, and the larger side in smaller ones. */
export const shapes = fc.record({
  spread: tenths(3, 14),
  size: fc.noBias(fc.constantFrom(0.4, 0.8, 1, 1, 1, 1, 1, 1.2, 2)),
  larger: fc.noBias(fc.constantFrom(1, 1, 1, 1, 1, 1.8)),
});
type Shape = { spread: number; size: number; larger: number };

export function quoteOf(obligation: Obligation, shape: Shape | null): Standing | null {
  if (!shape) return null;
  const { listing, minSize } = obligation;
  const { step, tightest } = spreadGridOf(obligation);
  const spread = Math.round(micros(shape.spread * (USUAL_CAP[listing.isin] ?? NaN)) / step) * step;
  const size = Math.round(minSize * shape.size);
  return standing(obligation, Math.max(tightest, spread), size, Math.round(size * shape.larger));
}

/** Quotes and pauses, each with its share of a stretch of time. */
export const stints = fc.array(fc.tuple(fc.option(shapes, { freq: 6 }), tenths(1, 30)), {
  minLength: 1,
  maxLength: 5,
});

export function quoting(
  obligation: Obligation,
  tally: Tally,
  list: [Shape | null, number][],
  forUs: number,
): Tally {
  const total = list.reduce((sum, [, share]) => sum + share, 0);
  return list.reduce(
    (next, [shape, share]) => plus(next, quoteOf(obligation, shape), Math.floor((forUs * share) / total)),
    tally,
  );
}

export const situations: fc.Arbitrary<Situation> = fc
  .record({
    obligation: obligations,
    minutes: fc.noBias(fc.integer({ min: -20, max: 640 })),
    past: stints,
    live: fc.option(shapes, { freq: 3 }),
    unobserved: fc.noBias(fc.constantFrom(0, 0, 0, 0, 0, 0.01, 0.4)),
    low: fc.option(tenths(7, 13), { freq: 4 }),
    appetite: fc.constantFrom(...Object.values(APPETITES)),
  })
  .map(({ obligation, minutes, past, live, unobserved, low, appetite }) => {
    const nowUs = at('08:00') + minutes * MINUTE_US;
    const elapsedUs = overlapUs(obligation.counted, 0, nowUs);
    const unobservedUs = Math.floor(elapsedUs * unobserved);
    const quote = quoteOf(obligation, live);
    const usual = USUAL_CAP[obligation.listing.isin] ?? NaN;
    return {
      obligation,
      nowUs,
      tally: quoting(obligation, newLedger().tally, past, elapsedUs - unobservedUs),
      moment: momentOf(quote ? [quote] : []),
      unobservedUs,
      estimate: low === null ? null : band(low * usual),
      venue: null,
      carried: null,
      appetite,
    };
  });

/** The same day under each of the instrument's schemes, which count quotes alike. The second's cap is a fifth wider. */
export function underAll(situation: Situation) {
  const { obligation, estimate } = situation;
  const schemes = obligation.listing.schemes.map((scheme, index) => {
    const { requiredUs } = obligationOf(obligation.listing, scheme);
    const share = obligation.requiredUs.div(obligationOf(obligation.listing, obligation.scheme).requiredUs);
    const own = { ...obligation, scheme, requiredUs: requiredUs.mul(share) };
    return judged({
      ...situation,
      obligation: own,
      estimate: estimate && index > 0 ? band(estimate.low * 1.2) : estimate,
    });
  });
  const forecast = forecastOf(schemes);
  return { schemes, forecast, step: nextStep(schemes, forecast) };
}
