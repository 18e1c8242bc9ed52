import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { BookBlock } from '../../../../src/shared/obligations/forecast/book-blocks';
import { surveyOf, totalsOf } from '../../../../src/shared/obligations/forecast/book-survey';

const NOTHING = {
  fromUs: 0,
  widest: 0,
  level: 0,
  levelSquared: 0,
  whole: 0,
  wholeMakers: 0,
  own: 0,
  ownSamples: 0,
};

test('a survey that is kept up as the blocks grow is that of the blocks as they stand', () => {
  const samples = fc.record({
    newBlock: fc.boolean(),
    level: fc.nat(3),
    widest: fc.integer({ min: 1, max: 40 }),
  });
  const property = fc.property(fc.array(samples, { minLength: 1, maxLength: 20 }), (all) => {
    const blocks: BookBlock[] = [];
    for (const { newBlock, level, widest } of all) {
      if (newBlock || blocks.length === 0) blocks.push({ ...NOTHING, totals: [0], samples: [0] });
      const last = blocks.at(-1);
      last.samples[0]++;
      last.level += level;
      last.widest += widest;

      const levels = blocks.map((it) => it.level / it.samples[0]);
      expect(surveyOf(blocks)).toMatchObject({
        all: totalsOf(blocks, 0),
        tightestFirst: [...levels.keys()].sort((a, b) => levels[a] - levels[b]),
        outerGap: Math.max(0, ...blocks.map((it, at) => Math.log(it.widest / it.samples[0]) - levels[at])),
      });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
