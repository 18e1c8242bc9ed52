// A cap as the book alone suggests it: its formula, applied to what each maker's best hours should come to.
import { sum } from '../../base/collections';
import type { EpochUs } from '../../market/time';
import { exact, MICROS, type Micros } from '../../market/units';
import { formulaCap } from '../caps';
import { timeUs, type Obligation } from '../obligation';
import { BLOCK_US, type BookBlock, type BookStudy } from './book-study';

const LEAST_SAMPLES = 5;
/** The rest of the day is taken to go on as these last blocks did. */
const RECENT_BLOCKS = 6;
/** More than the best hours are taken, since a maker who quotes only part of the day has fewer to choose from. */
const BEST_SHARE = 1.3;

function samplesIn(block: BookBlock): number {
  return block.samples[0] ?? 0;
}

function levelOf({ totals, samples }: BookBlock): number {
  const add = (a: number, b: number): number => a + b;
  return totals.reduce(add, 0) / samples.reduce(add, 0);
}

/** Each other maker's best-hours spread, tightest first; null where the book has shown too little. */
export function othersSpreads(
  study: BookStudy,
  { window, scheme }: Obligation,
  nowUs: EpochUs,
): number[] | null {
  const seen = study.blocks.filter((block) => block.fromUs < nowUs);
  if (sum(seen, samplesIn) < LEAST_SAMPLES) return null;
  const recent = seen.slice(-RECENT_BLOCKS);
  const repeats = Math.max(0, window.toUs - nowUs) / BLOCK_US / recent.length;

  const totals: { total: number; weight: number }[] = [];
  const bestBlocks = (BEST_SHARE * timeUs(scheme.bestHoursTime, window).valueOf()) / BLOCK_US;
  let room = bestBlocks;
  const levels = seen.map((block) => ({ block, level: levelOf(block) }));
  for (const { block } of levels.sort((a, b) => a.level - b.level)) {
    const weight = Math.min(room, recent.includes(block) ? 1 + repeats : 1);
    room -= weight;
    block.totals.forEach((total, rank) => {
      const entry = (totals[rank] ??= { total: 0, weight: 0 });
      entry.total += (weight * total) / samplesIn(block);
      entry.weight += (weight * (block.samples[rank] ?? 0)) / samplesIn(block);
    });
  }
  // A rank that was seldom there is more likely a large quote than another maker.
  const usual = totals.filter(({ weight }) => weight > (bestBlocks - room) / 3);
  return usual.map(({ total, weight }) => total / weight);
}

/** Before its floor, and before calibration. Null where the cap follows no formula. */
export function bookCap(
  { listing, scheme: { cap: rule } }: Obligation,
  others: readonly number[],
  own: Micros | null,
): number | null {
  if (rule.formula === 'fixed' || others.length === 0) return null;
  const spreads = [...others.map((spread) => Math.round(spread * MICROS)), ...(own === null ? [] : [own])];
  return formulaCap(listing, rule, spreads.map(exact)).value;
}
