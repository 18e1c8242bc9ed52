// What the venue's report will say of one instrument's day under all of its schemes, and what to do about it.
import { ANY_CAP } from './cap-view';
import { ceilingOf, roomOf, smallestSize } from './plan';
import { worstOf, type Advice, type Forecast, type Outlook, type Situation, type SpreadLimit } from './types';
import { MICROS, type Micros } from '../../market/units';
import { convertedSpread } from './prices';
import { overlapUs } from '../../market/spans';
import { outlookOf } from './outlook';
import { isSpare } from './banking';

/** One scheme's part in a forecast. */
export interface Judged {
  situation: Situation;
  outlook: Outlook;
}

/** In the unit of the scheme of `situation`. */
function spreadUnder({ obligation, midQuoted }: Situation, limit: SpreadLimit): Micros {
  return convertedSpread(obligation.listing, midQuoted, limit, obligation.scheme.spreadUnit);
}

export function limitsOf(advices: readonly Advice[]): SpreadLimit[] {
  return advices.flatMap(({ widestSpread, unit }) =>
    widestSpread === null ? [] : { spread: widestSpread, unit },
  );
}

/** Tighter or longer than a scheme of best hours asked, a quote can displace large ones that made up for small ones. */
function safeSize({ situation, outlook }: Judged, advice: Advice): Micros {
  const { obligation } = situation;
  if (obligation.scheme.method !== 'bestHours' || outlook.ratio.best === 0) return advice.smallestSize;
  const room = roomOf(situation);
  const [limit] = limitsOf([advice]);
  const stint = {
    spread: limit ? spreadUnder(situation, limit) : ceilingOf(room, ANY_CAP),
    size: advice.smallestSize,
    forUs: overlapUs(obligation.counted, advice.latestStartUs, Infinity),
  };
  return smallestSize(room.projection, stint) ?? advice.smallestSize;
}

function adviceForAll(schemes: readonly Judged[], first: Situation): Forecast['advice'] {
  const advices = schemes.flatMap(({ outlook }) => outlook.advice ?? []);
  const [head] = advices;
  if (!head) return null;
  const width = ({ widestSpread: spread, unit }: Advice): number =>
    spread === null ? Infinity : spreadUnder(first, { spread, unit });
  const advice = {
    ...advices.reduce((tightest, it) => (width(it) < width(tightest) ? it : tightest)),
    smallestSize: Math.max(...advices.map((it) => it.smallestSize)),
    forUs: Math.max(...advices.map((it) => it.forUs)),
    latestStartUs: Math.min(...advices.map((it) => it.latestStartUs)),
    limits: limitsOf(advices),
  };
  // A scheme's own advice is safe for it.
  const others = advices.length > 1 ? schemes : schemes.filter(({ outlook }) => outlook.advice !== head);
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
export function jointChance(outlooks: readonly Outlook[]): number | null {
  const open = outlooks.filter(({ state }) => state !== 'met' && state !== 'secured');
  const chances = open.flatMap(({ chance }) => chance ?? []);
  if (open.some(({ state }) => state === 'lost') || chances.length === 0) return null;
  const least = Math.min(...chances);
  return least === 0 || chances.length === open.length ? least : null;
}

export function judged(situation: Situation): Judged {
  return { situation, outlook: outlookOf(situation) };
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
    advice: adviceForAll(schemes, first),
  };
}

/** What more quoting can still add to the group's ratio today. `weightShare` is the instrument's, of 1. */
export function gainToGroup({ ratio, advice }: Outlook, weightShare: number): number {
  return advice ? (ratio.best - ratio.now) * weightShare : 0;
}
