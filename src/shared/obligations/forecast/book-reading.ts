// What the book says of a cap at one moment: the cap's formula on the makers in sight, and the signs of how far off
// that is. Calibration learns what each sign is worth.
import { sum } from '../../base/collections';
import { MINUTE_US, type EpochUs } from '../../market/time';
import { approximateCap, type WeightedSpread } from '../caps';
import { timeUs, type Obligation } from '../obligation';
import { type BookBlock, type BookStudy } from './book-study';
import { SIGNS, type Sign } from './signs';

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
/** The logarithm of either gap in a usual book. */
const USUAL_GAP = 0.3;
/** Price steps alone move a calm book this much. */
const CALM_JITTER = 0.06;

export interface BookReading {
  /** Into the window. */
  minute: number;
  /** Before its floor, and before calibration. */
  cap: number;
  signs: Record<Sign, number>;
}

/** As the firm log holds it, so a change to `SIGNS` needs a new field there. */
export function packReading({ minute, cap, signs }: BookReading): number[] {
  return [minute, Number(cap.toPrecision(4)), ...SIGNS.map((sign) => Number(signs[sign].toFixed(3)))];
}

export function unpackReading([minute = 0, cap = 0, ...values]: readonly number[]): BookReading {
  const signs = Object.fromEntries(SIGNS.map((sign, at) => [sign, values[at] ?? 0]));
  return { minute, cap, signs: signs as BookReading['signs'] };
}

function samplesIn(block: BookBlock): number {
  return block.samples[0] ?? 0;
}

function levelOf(blocks: readonly BookBlock[]): number {
  return sum(blocks, (block) => block.level) / sum(blocks, samplesIn);
}

interface BestBlocks {
  /** A sum of the blocks as its mean over the best hours. */
  mean(of: (block: BookBlock) => number): number;
  /** The share of the best hours that has not been seen. */
  unseen: number;
}

function bestBlocks(seen: readonly BookBlock[], { window, scheme }: Obligation): BestBlocks {
  const recent = seen.slice(-RECENT_BLOCKS);
  const unseenUs = Math.max(0, window.toUs - window.fromUs - sum(seen, samplesIn) * MINUTE_US);
  const repeats = unseenUs / (sum(recent, samplesIn) * MINUTE_US);
  const tightestFirst = seen
    .map((block, at) => ({
      block,
      level: block.level / samplesIn(block),
      times: at < seen.length - recent.length ? 1 : 1 + repeats,
    }))
    .sort((a, b) => a.level - b.level);
  const best: { block: BookBlock; times: number; forUs: number }[] = [];
  let roomUs = BEST_SHARE * timeUs(scheme.bestHoursTime, window).valueOf();
  for (const { block, times } of tightestFirst) {
    const forUs = Math.min(roomUs, times * samplesIn(block) * MINUTE_US);
    if (forUs > 0) best.push({ block, times, forUs });
    roomUs -= forUs;
  }
  const totalUs = sum(best, (it) => it.forUs);
  return {
    mean: (of) => sum(best, ({ block, forUs }) => (forUs * of(block)) / samplesIn(block)) / totalUs,
    unseen: sum(best, ({ times, forUs }) => forUs * (1 - 1 / times)) / totalUs,
  };
}

/** Tightest first. A rank weighs as much as it was there. */
function visibleMakers(best: BestBlocks): WeightedSpread[] {
  const makers: WeightedSpread[] = [];
  for (let rank = 0; ; rank++) {
    const weight = best.mean((block) => block.samples[rank] ?? 0);
    if (!(weight > 0)) return makers;
    makers.push({ weight, spread: best.mean((block) => block.totals[rank] ?? 0) / weight });
  }
}

/** The moments at which the book hid nobody say more of today's makers than the number of dealers does. */
function hiddenCount(seen: readonly BookBlock[], visible: number, otherDealers: number | null): number {
  const [samples, whole] = [sum(seen, samplesIn), sum(seen, (block) => block.whole)];
  if (whole === samples) return 0;
  const expected = otherDealers === null ? ALL_TO_VISIBLE * visible : PRESENT_SHARE * otherDealers;
  const weight = 1 + DEALERS_WEIGHT * samples;
  const all = (sum(seen, (block) => block.wholeMakers) + weight * expected) / (whole + weight);
  return Math.max(1 - whole / samples, all - visible);
}

/** They go on widening at the rate of the makers in sight. */
function hiddenMakers(count: number, widest: number, step: number): WeightedSpread[] {
  return Array.from({ length: Math.ceil(count) }, (_, at) => ({
    weight: Math.min(1, count - at),
    spread: widest + step * (at + 1),
  }));
}

function meanOf(makers: readonly WeightedSpread[]): number {
  return sum(makers, (it) => it.weight * it.spread) / sum(makers, (it) => it.weight);
}

/** The firm is one of the makers that the cap depends on. */
function ownSpread(seen: readonly BookBlock[], best: BestBlocks): WeightedSpread[] {
  for (const mean of [best.mean, (of: (block: BookBlock) => number): number => sum(seen, of)]) {
    const samples = mean((block) => block.ownSamples);
    if (samples > 0) return [{ weight: 1, spread: mean((block) => block.own) / samples }];
  }
  return [];
}

function jitterOf(blocks: readonly BookBlock[]): number {
  const squares = sum(blocks, (block) => block.levelSquared - block.level ** 2 / samplesIn(block));
  return Math.sqrt(Math.max(0, squares) / sum(blocks, samplesIn));
}

/** The last of `blocks` against as many before them. */
function changeOver(seen: readonly BookBlock[], blocks: number): number {
  const length = Math.min(blocks, seen.length >> 1);
  return length === 0 ? 0 : levelOf(seen.slice(-length)) - levelOf(seen.slice(-2 * length, -length));
}

/** From the blocks that began before `nowUs`. Null where the cap follows no formula, or the book has shown too little. */
export function readBook(study: BookStudy, obligation: Obligation, nowUs: EpochUs): BookReading | null {
  const { listing, scheme, window } = obligation;
  const { cap: rule, dealers } = scheme;
  const seen = study.blocks.filter((block) => block.fromUs < nowUs);
  if (rule.formula === 'fixed' || rule.formula === 'supplied' || sum(seen, samplesIn) < LEAST_SAMPLES)
    return null;

  const best = bestBlocks(seen, obligation);
  const [visible, own] = [visibleMakers(best), ownSpread(seen, best)];
  if (visible.length === 0) return null;
  const capOf = (others: WeightedSpread[]): number => approximateCap(listing, rule, [...others, ...own]);
  const [cap, mean, count] = [capOf(visible), meanOf(visible), sum(visible, (it) => it.weight)];
  const widest = best.mean((block) => block.widest);
  const step = (widest - meanOf(visible.slice(0, 1))) / Math.max(1, count - 1);
  const hidden = hiddenMakers(hiddenCount(seen, count, dealers && dealers - own.length), widest, step);
  const seesEnough = rule.formula === 'meanOfTightest' && count >= rule.count;
  const minute = (Math.min(nowUs, window.toUs) - window.fromUs) / MINUTE_US;
  return {
    minute,
    cap,
    signs: {
      book: 1,
      hidden: Math.log(capOf([...visible, ...hidden]) / cap),
      full: seesEnough ? 0 : 1 - sum(seen, (block) => block.whole) / sum(seen, samplesIn),
      unlike: Math.log(cap / capOf([{ weight: count, spread: mean }])),
      inner: Math.log(mean / meanOf(visible.slice(0, 3))) - USUAL_GAP,
      outer: Math.log(widest / mean) - USUAL_GAP,
      jitter: Math.max(0, jitterOf(seen.slice(-RECENT_BLOCKS)) - CALM_JITTER),
      unseen: best.unseen,
      opening: best.unseen * Math.exp(-minute / OPENING_MINUTES),
      trend: best.unseen * changeOver(seen, RECENT_BLOCKS),
      turn: best.unseen * changeOver(seen, HOUR_BLOCKS),
    },
  };
}
