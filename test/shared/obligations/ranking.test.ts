import fc from 'fast-check';
import { expect, test } from 'vitest';
import { momentAfter } from '../../../src/shared/obligations/ranking';
import { momentOf, type Moment, type Standing } from '../../../src/shared/obligations/standing';

const standingAt = (spread: number, size = 10): Standing => ({
  spread,
  size,
  largerSize: size,
  sizeFault: size < 3 ? 'tooSmall' : null,
});

test('the ranking gives what a look through all quotes gives, also after a snapshot', () => {
  const change = fc.tuple(fc.nat(40), fc.option(fc.tuple(fc.nat(9), fc.nat(5))));
  fc.assert(
    fc.property(fc.array(change, { minLength: 300, maxLength: 400 }), (changes) => {
      let ledger = { quotes: new Map<string, Standing>() };
      const moments: Moment[][] = [[], []];
      for (const [index, [id, quote]] of changes.entries()) {
        if (index === 150) ledger = structuredClone(ledger);
        if (quote) ledger.quotes.set(String(id), standingAt(...quote));
        else ledger.quotes.delete(String(id));
        moments[0].push(momentAfter(ledger, String(id)));
        moments[1].push(momentOf(ledger.quotes.values()));
      }
      expect(moments[0]).toEqual(moments[1]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('withdrawing 20,000 ids, the best first, takes a few dozen comparisons each', () => {
  let looks = 0;
  const ledger = { quotes: new Map<string, Standing>() };
  const ids = Array.from({ length: 20_000 }, (_, id) => String(id));
  for (const id of ids) {
    ledger.quotes.set(
      id,
      Object.defineProperty(standingAt(0), 'spread', { get: () => (looks++, Number(id)) }),
    );
    momentAfter(ledger, id);
  }
  for (const id of ids) {
    ledger.quotes.delete(id);
    momentAfter(ledger, id);
  }
  expect(looks / ids.length).toBeLessThan(400);
});
