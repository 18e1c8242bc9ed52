// What the book says of a cap at one moment: the cap's formula on the makers in sight, and the signs of how far off
// that is. Calibration learns what each sign is worth.
import { MINUTE_US, type EpochUs } from '../../market/time';
import { approximateCap, type WeightedSpread } from '../caps';
import { timeUs, type Obligation } from '../obligation';
import { blocksOf, type BookBlock } from './book-blocks';
import type { BookStudy } from './book-study';
import { SIGNS, type Sign } from './signs';
import { samplesIn, surveyOf, totalsOf, type Survey, type Totals } from './book-survey';

const LEAST_SAMPLES = 5;
const HOUR_BLOCKS = 6;
/** The rest of the day is first taken to go on as these last blocks did. */
const RECENT_BLOCKS = 2 * HOUR_BLOCKS;
/** More than the best hours are taken, since a maker who quotes only part of the day has fewer to choose from. */
const BEST_SHARE = 1.3;
/** Of a market's dealers, those who quote at any one moment. */
const PRESENT_SHARE = 0.85;
/** Where the rulebook gives no number of dealers: all makers for each one in sight. */
const ALL_TO_VISIBLE = 1.5;
/** The number of dealers weighs as much as this share of the samples would, had they shown every maker. */
const DEALERS_WEIGHT = 0.02;
/** A market's first spreads are wide, and settle over about this long. */
const OPENING_MINUTES = 100;
/** In a usual book, as logarithms. */
const USUAL_GAP = { inner: 0.3, outer: 0.3, lead: 0.5, glimpse: 0.1 };
/** Price steps alone move a calm book this much. */
const CALM_JITTER = 0.06;

export interface BookReading {
  /** Into the window. */
  minute: number;
  /** Before its floor, and before calibration. */
  cap: number;
  signs: Record<Sign, number>;
}

/** As the firm log holds it, so `SIGNS` may only grow at its end. A reading from before a sign has it as usual. */
export function packReading({ minute, cap, signs }: BookReading): number[] {
  return [minute, Number(cap.toPrecision(4)), ...SIGNS.map((sign) => Number(signs[sign].toFixed(3)))];
}

export function unpackReading([minute = 0, cap = 0, ...values]: readonly number[]): BookReading {
  const signs = Object.fromEntries(SIGNS.map((sign, at) => [sign, values[at] ?? 0]));
  return { minute, cap, signs: signs as BookReading['signs'] };
}

// The time is an exact fraction, which is slow to work out.
const roomsUs = new WeakMap<Obligation, number>();

function roomUsOf(obligation: Obligation): number {
  let roomUs = roomsUs.get(obligation);
  if (roomUs === undefined) {
    roomUs = BEST_SHARE * timeUs(obligation.scheme.bestHoursTime, obligation.window).valueOf();
    roomsUs.set(obligation, roomUs);
  }
  return roomUs;
}

/** Means over the best hours. */
interface BestBlocks {
  /** Tightest first. A rank weighs as much as it was there. */
  visible: WeightedSpread[];
  widest: number;
  /** The firm's spread, where it quoted then. */
  own: number | null;
  /** The share of the best hours that has not been seen. */
  unseen: number;
}

function bestBlocks(
  seen: readonly BookBlock[],
  obligation: Obligation,
  { all, tightestFirst }: Survey,
  recent: Totals,
): BestBlocks {
  const { window } = obligation;
  const unseenUs = Math.max(0, window.toUs - window.fromUs - all.samples * MINUTE_US);
  const repeats = unseenUs / (recent.samples * MINUTE_US);
  const visible: WeightedSpread[] = [];
  const sums = { us: 0, widest: 0, own: 0, ownSamples: 0, unseenUs: 0 };
  let roomUs = roomUsOf(obligation);
  for (const at of tightestFirst) {
    const block = seen[at] as BookBlock;
    const samples = samplesIn(block);
    const times = at < seen.length - RECENT_BLOCKS ? 1 : 1 + repeats;
    const forUs = Math.min(roomUs, times * samples * MINUTE_US);
    if (!(forUs > 0)) break;
    roomUs -= forUs;
    for (let rank = 0; rank < block.samples.length; rank++) {
      const maker = (visible[rank] ??= { weight: 0, spread: 0 });
      maker.weight += (forUs * (block.samples[rank] as number)) / samples;
      maker.spread += (forUs * (block.totals[rank] as number)) / samples;
    }
    sums.us += forUs;
    sums.widest += (forUs * block.widest) / samples;
    sums.own += (forUs * block.own) / samples;
    sums.ownSamples += (forUs * block.ownSamples) / samples;
    sums.unseenUs += forUs * (1 - 1 / times);
  }
  for (const maker of visible) {
    maker.weight /= sums.us;
    maker.spread = maker.spread / sums.us / maker.weight;
  }
  const own = sums.ownSamples > 0 ? sums.own / sums.ownSamples : null;
  return { visible, widest: sums.widest / sums.us, own, unseen: sums.unseenUs / sums.us };
}

/** The moments at which the book hid nobody say more of today's makers than the number of dealers does. */
function hiddenCount(
  { samples, whole, wholeMakers }: Totals,
  visible: number,
  otherDealers: number | null,
): number {
  if (whole === samples) return 0;
  const expected = otherDealers === null ? ALL_TO_VISIBLE * visible : PRESENT_SHARE * otherDealers;
  const weight = 1 + DEALERS_WEIGHT * samples;
  const all = (wholeMakers + weight * expected) / (whole + weight);
  return Math.max(1 - whole / samples, all - visible);
}

/** They go on widening at the rate of the makers in sight. */
function hiddenMakers(count: number, widest: number, step: number): WeightedSpread[] {
  const makers: WeightedSpread[] = [];
  for (let at = 0; at < count; at++)
    makers.push({ weight: Math.min(1, count - at), spread: widest + step * (at + 1) });
  return makers;
}

/** Of the tightest `most` ranks, as one maker with all their weight. */
function pooled(makers: readonly WeightedSpread[], most = makers.length): WeightedSpread {
  let weight = 0;
  let total = 0;
  for (let rank = 0; rank < Math.min(most, makers.length); rank++) {
    const maker = makers[rank] as WeightedSpread;
    weight += maker.weight;
    total += maker.weight * maker.spread;
  }
  return { weight, spread: total / weight };
}

/** The last of `blocks` against as many before them. */
function changeOver(seen: readonly BookBlock[], blocks: number): number {
  const length = Math.min(blocks, seen.length >> 1);
  if (length === 0) return 0;
  const last = totalsOf(seen, seen.length - length);
  const before = totalsOf(seen, seen.length - 2 * length, seen.length - length);
  return last.level / last.samples - before.level / before.samples;
}

/** From the blocks that began before `nowUs`. Null where the cap follows no formula, or the book has shown too little. */
export function readBook(study: BookStudy, obligation: Obligation, nowUs: EpochUs): BookReading | null {
  const { listing, scheme, window } = obligation;
  const { cap: rule, dealers } = scheme;
  if (rule.formula === 'fixed' || rule.formula === 'supplied') return null;
  const blocks = blocksOf(study);
  const seen = (blocks.at(-1)?.fromUs ?? 0) < nowUs ? blocks : blocks.filter(({ fromUs }) => fromUs < nowUs);
  const survey = surveyOf(seen);
  const { all } = survey;
  if (all.samples < LEAST_SAMPLES) return null;

  const recent = totalsOf(seen, seen.length - RECENT_BLOCKS);
  const best = bestBlocks(seen, obligation, survey, recent);
  const { visible, widest, unseen } = best;
  if (visible.length === 0) return null;
  // The firm is one of the makers that the cap depends on.
  const ownSpread = best.own ?? (all.ownSamples > 0 ? all.own / all.ownSamples : null);
  const own = ownSpread === null ? [] : [{ weight: 1, spread: ownSpread }];
  const capOf = (others: WeightedSpread[]): number => approximateCap(listing, rule, [...others, ...own]);
  const cap = capOf(visible);
  const alike = pooled(visible);
  const { spread: mean, weight: count } = alike;
  const tightest = pooled(visible, 1).spread;
  const step = (widest - tightest) / Math.max(1, count - 1);
  const hidden = hiddenMakers(hiddenCount(all, count, dealers && dealers - own.length), widest, step);
  const seesEnough = rule.formula === 'meanOfTightest' && count >= rule.count;
  const minute = (Math.min(nowUs, window.toUs) - window.fromUs) / MINUTE_US;
  return {
    minute,
    cap,
    signs: {
      book: 1,
      hidden: Math.log(capOf([...visible, ...hidden]) / cap),
      full: seesEnough ? 0 : 1 - all.whole / all.samples,
      unlike: Math.log(cap / capOf([alike])),
      inner: Math.log(mean / pooled(visible, 3).spread) - USUAL_GAP.inner,
      outer: Math.log(widest / mean) - USUAL_GAP.outer,
      jitter: Math.max(0, Math.sqrt(Math.max(0, recent.squares) / recent.samples) - CALM_JITTER),
      unseen,
      opening: unseen * Math.exp(-minute / OPENING_MINUTES),
      trend: unseen * changeOver(seen, RECENT_BLOCKS),
      turn: unseen * changeOver(seen, HOUR_BLOCKS),
      lead: Math.log(mean / tightest) - USUAL_GAP.lead,
      glimpse: survey.outerGap - Math.log(widest / mean) - USUAL_GAP.glimpse,
    },
  };
}
