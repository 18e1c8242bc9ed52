// What the venue's report will say of one instrument's day under all of its schemes, and what to do about it.
import { ANY_CAP } from './cap-view';
import { ceilingOf, smallestSize } from './plan';
import { worstOf, type Advice, type Forecast, type Outlook, type Situation, type SpreadLimit } from './types';
import { MICROS, type Micros } from '../../market/units';
import { convertedSpread } from './prices';
import { overlapUs } from '../../market/spans';
import { Judged } from './outlook';
import { isSpare } from './banking';

export type { Judged };

/** In the unit of the scheme of `situation`. */
function spreadUnder({ obligation, midQuoted }: Situation, limit: SpreadLimit): Micros {
  return convertedSpread(obligation.listing, midQuoted, limit, obligation.scheme.spreadUnit);
}

export function limitsOf(advices: readonly Advice[]): SpreadLimit[] {
  const limits: SpreadLimit[] = [];
  for (const { widestSpread, unit } of advices)
    if (widestSpread !== null) limits.push({ spread: widestSpread, unit });
  return limits;
}

/** Tighter or longer than a scheme of best hours asked, a quote can displace large ones that made up for small ones. */
function safeSize(scheme: Judged, advice: Advice): Micros {
  const { situation } = scheme;
  const { obligation } = situation;
  if (obligation.scheme.method !== 'bestHours' || scheme.ratio.best === 0) return advice.smallestSize;
  const { room } = scheme;
  const [limit] = limitsOf([advice]);
  const stint = {
    spread: limit ? spreadUnder(situation, limit) : ceilingOf(room, ANY_CAP),
    size: advice.smallestSize,
    forUs: overlapUs(obligation.counted, advice.latestStartUs, Infinity),
  };
  return smallestSize(room.projection, stint) ?? advice.smallestSize;
}

export function advicesOf(schemes: readonly Judged[]): Advice[] {
  return schemes.map(({ advice }) => advice).filter((advice) => advice !== null);
}

/** The advice whose spread serves all of one instrument's schemes. */
export function tightestAdvice(schemes: readonly Judged[]): Advice | null {
  const first = schemes[0]?.situation;
  const advices = advicesOf(schemes);
  if (!first || advices.length === 0) return null;
  const width = ({ widestSpread: spread, unit }: Advice): number =>
    spread === null ? Infinity : spreadUnder(first, { spread, unit });
  return advices.reduce((tightest, it) => (width(it) < width(tightest) ? it : tightest));
}

export function adviceForAll(schemes: readonly Judged[]): Forecast['advice'] {
  const tightest = tightestAdvice(schemes);
  if (!tightest) return null;
  const advices = advicesOf(schemes);
  const advice = {
    widestSpread: tightest.widestSpread,
    unit: tightest.unit,
    assumedCap: tightest.assumedCap,
    smallestSize: Math.max(...advices.map((it) => it.smallestSize)),
    forUs: Math.max(...advices.map((it) => it.forUs)),
    latestStartUs: Math.min(...advices.map((it) => it.latestStartUs)),
    limits: limitsOf(advices),
  };
  // A scheme's own advice is safe for it.
  const others = advices.length > 1 ? schemes : schemes.filter((it) => it.advice !== tightest);
  for (const scheme of others) advice.smallestSize = safeSize(scheme, advice);
  return advice;
}

function bindingOf(schemes: readonly Judged[], first: Situation): Outlook {
  const worst = worstOf(schemes.map(({ outlook }) => outlook.state));
  const width = ({ cap: { value }, unit }: Outlook): number =>
    value === null ? Infinity : spreadUnder(first, { spread: Math.round(value * MICROS), unit });
  const slack = ({ situation, outlook }: Judged): number => (situation.madeBy ? 2 : outlook.advice ? 0 : 1);
  return schemes
    .filter(({ outlook }) => outlook.state === worst)
    .reduce((best, it) =>
      (slack(it) - slack(best) || width(it.outlook) - width(best.outlook)) < 0 ? it : best,
    ).outlook;
}

/** Of making them all. One that is made leaves it to the others, and one without odds leaves none. */
export function jointChance(outlooks: readonly Pick<Outlook, 'state' | 'chance'>[]): number | null {
  const open = outlooks.filter(({ state }) => state !== 'met' && state !== 'secured');
  const chances = open.map(({ chance }) => chance).filter((chance) => chance !== null);
  if (open.some(({ state }) => state === 'lost') || chances.length === 0) return null;
  const least = Math.min(...chances);
  return least === 0 || chances.length === open.length ? least : null;
}

export function judged(situation: Situation): Judged {
  return new Judged(situation);
}

/** `schemes` are those of one instrument, and there is at least one. */
export function forecastOf(schemes: readonly Judged[]): Forecast {
  const first = schemes[0]?.situation;
  if (!first) throw new RangeError('an instrument without an obligation has no forecast');
  const mattering = schemes.filter(({ situation }) => !isSpare(situation));
  const needed = mattering.length > 0 ? mattering : schemes;
  return {
    outlooks: schemes.map(({ outlook }) => outlook),
    binding: bindingOf(needed, first),
    chance: jointChance(needed.map(({ outlook }) => outlook)),
    advice: adviceForAll(schemes),
  };
}

/** What more quoting can still add to the group's ratio today. `weightShare` is the instrument's, of 1. */
export function gainToGroup({ ratio, advice }: Outlook, weightShare: number): number {
  return advice ? (ratio.best - ratio.now) * weightShare : 0;
}
