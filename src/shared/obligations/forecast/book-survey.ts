// Sums and ranks over a study's blocks. Only the last block still grows, so the part of the others is kept.
import type { BookBlock } from './book-blocks';

/** The sums of a run of blocks that do not go by rank. */
export type Totals = Pick<BookBlock, 'level' | 'whole' | 'wholeMakers' | 'own' | 'ownSamples'> & {
  samples: number;
  /** Of each sample's level from its block's. */
  squares: number;
};

export interface Survey {
  all: Totals;
  /** The blocks' places, by their mean level. Of equal ones the earlier comes first. */
  tightestFirst: number[];
  /** Their levels, in that order. */
  levels: number[];
  /** The most that a block's widest maker was over its mean, as a logarithm. */
  outerGap: number;
}

export function samplesIn(block: BookBlock): number {
  return block.samples[0] ?? 0;
}

function noTotals(): Totals {
  return { samples: 0, level: 0, squares: 0, whole: 0, wholeMakers: 0, own: 0, ownSamples: 0 };
}

function addTo(totals: Totals, block: BookBlock): void {
  const samples = samplesIn(block);
  totals.samples += samples;
  totals.level += block.level;
  totals.squares += block.levelSquared - (block.level * block.level) / samples;
  totals.whole += block.whole;
  totals.wholeMakers += block.wholeMakers;
  totals.own += block.own;
  totals.ownSamples += block.ownSamples;
}

export function totalsOf(blocks: readonly BookBlock[], from: number, to = blocks.length): Totals {
  const totals = noTotals();
  for (let at = Math.max(0, from); at < to; at++) addTo(totals, blocks[at] as BookBlock);
  return totals;
}

function extend(survey: Survey, blocks: readonly BookBlock[], length: number): Survey {
  const { tightestFirst, levels } = survey;
  for (let at = levels.length; at < length; at++) {
    const block = blocks[at] as BookBlock;
    const level = block.level / samplesIn(block);
    let place = at;
    for (; place > 0 && (levels[place - 1] as number) > level; place--) {
      levels[place] = levels[place - 1] as number;
      tightestFirst[place] = tightestFirst[place - 1] as number;
    }
    levels[place] = level;
    tightestFirst[place] = at;
    addTo(survey.all, block);
    survey.outerGap = Math.max(survey.outerGap, Math.log(block.widest / samplesIn(block)) - level);
  }
  return survey;
}

const ofFullBlocks = new WeakMap<readonly BookBlock[], Survey>();

export function surveyOf(blocks: readonly BookBlock[]): Survey {
  let full = ofFullBlocks.get(blocks);
  if (!full)
    ofFullBlocks.set(blocks, (full = { all: noTotals(), tightestFirst: [], levels: [], outerGap: 0 }));
  const { all, tightestFirst, levels, outerGap } = extend(full, blocks, blocks.length - 1);
  const copy = {
    all: Object.assign(noTotals(), all),
    tightestFirst: tightestFirst.slice(),
    levels: levels.slice(),
    outerGap,
  };
  return extend(copy, blocks, blocks.length);
}
