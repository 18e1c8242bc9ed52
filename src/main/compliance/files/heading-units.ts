// The unit that a heading names, or a row of units, or a row's own unit cell. It holds in every kind of file.

/** What a column measures, which says how a unit in its heading is to be read. */
export type Measure = 'size' | 'percent' | 'level' | 'price' | 'ticks' | 'clock';

type Names<Unit> = readonly (readonly [Unit, RegExp])[];

const CURRENCY = 'eur|euros?|dkk|gbp|usd|sek|nok|chf|pln|czk|huf|€|£|\\$';

function words(pattern: string): RegExp {
  return new RegExp(` (${pattern}) `);
}

/** In each list the first that fits holds, so `EUR m` is millions. */
const SIZES = [
  ['millions', words(`m|mm|mn|mio|mln|mill?|millions?|m(${CURRENCY})|(${CURRENCY})m|[x1 ]*000 ?000s?`)],
  ['billions', words('bn|bln|mrd|mia|billions?')],
  ['thousands', words(`k|[kt](${CURRENCY})|(${CURRENCY})k|thousands?|tsd|(x?1|${CURRENCY})?000s?`)],
  ['lots', words('lots?|contracts?')],
  ['units', words(`units?|${CURRENCY}`)],
] as const;

const DURATIONS = [
  [1, words('hh? mm ss')],
  [60, words('mm ss')],
  [3600, words('h|hh|hrs?|hours?')],
  [60, words('m|mins?|minutes?')],
  [0.001, words('ms|millis|milliseconds?')],
  [86_400, words('days?')],
] as const;

const RATES = [
  ['bp', words('bps?|basis points?')],
  ['cents', words('cents?|cts?|c|pence|øre|ore')],
  ['ticks', words('ticks?')],
  ['fraction', words('fraction|decimal')],
  ['32nds', words('32nds?')],
  ['percent', words('%|pct|percent|percentage|per cent')],
  ['points', words('points?|pts?')],
] as const;

export type SizeUnit = (typeof SIZES)[number][0];
type RateUnit = (typeof RATES)[number][0];

/** As ` bid size 000s `, whether it was `Bid size ('000s)` or `BidSize_000s`. */
export function spaced(text: string): string {
  const parted = text
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/([a-z]{3})([A-Z])/g, '$1 $2');
  return ` ${parted
    .toLowerCase()
    .replace(/%/g, ' % ')
    .replace(/[^\p{L}\p{N}%€£$]+/gu, ' ')
    .trim()} `;
}

function named<Unit>(names: Names<Unit>, text: string): Unit | undefined {
  const plain = spaced(text);
  return names.find(([, name]) => name.test(plain))?.[0];
}

export const sizeUnitIn = (text: string): SizeUnit | undefined => named(SIZES, text);
/** The seconds in one of it. */
export const durationUnitIn = (text: string): number | undefined => named(DURATIONS, text);
export const rateUnitIn = (text: string): RateUnit | undefined => named(RATES, text);

const ZONE_WORDS = words('utc|gmt|cest?|cet|bst|ees?t|london|brussels|helsinki|in|seconds?|secs?|s');
const UNIT_WORDS = new RegExp(
  [...[...SIZES, ...DURATIONS, ...RATES].map(([, name]) => name), ZONE_WORDS]
    .map(({ source }) => source)
    .join('|'),
);

/** `Spread in bp` and `from_utc` without their last words. */
export function withoutUnit(heading: string): string {
  const all = spaced(heading).trim().split(' ');
  while (all.length > 1 && UNIT_WORDS.test(` ${all.at(-1)} `)) all.pop();
  return all.join(' ');
}

/** What turns a number under this heading into percent; null where its unit cannot be turned into the column's. */
export function scaleUnder(heading: string, measure: Measure | undefined): number | null {
  const unit = rateUnitIn(heading);
  if (measure === 'ticks') return !unit || unit === 'ticks' || unit === 'cents' ? 1 : null;
  if (measure !== 'percent' && measure !== 'level' && measure !== 'price') return 1;
  if (/ (dirty|gross|all in) /.test(spaced(heading)) && measure !== 'percent') return null;
  if (!unit || unit === 'percent' || unit === 'points') return 1;
  if (unit === 'fraction') return measure === 'percent' || / yield /.test(spaced(heading)) ? 100 : 1;
  return unit === 'bp' && measure !== 'price' ? 0.01 : null;
}
