import { expect, test } from 'vitest';
import { QuickTally } from '../../../../src/main/compliance/evaluate/quick-tally';
import { ChangeStore } from '../../../../src/main/compliance/files/change-store';
import type { QuoteChange } from '../../../../src/shared/market/quote';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { ledgerOf, tallyAt } from '../../../../src/shared/obligations/ledger';
import { obligationsOn, type Obligation } from '../../../../src/shared/obligations/obligation';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { Random } from '../../../../src/venue/random';

const DATE = '2022-03-15';
const OBLIGATIONS = obligationsOn(rulesOn(BUILT_IN_RULES, DATE));

function obligationOf(random: Random): Obligation {
  const obligation = random.pick(OBLIGATIONS);
  const { listing, scheme, window } = obligation;
  const gapUs = window.fromUs + 200 * MINUTE_US;
  return {
    ...obligation,
    listing: listing.under({
      ...listing.rules.readings,
      hiddenSize: random.pick(['ignored', 'counts'] as const),
    }),
    scheme: {
      ...scheme,
      twoWay: random.pick(['sameQuote', 'anyQuotes'] as const),
      venues: [undefined, ['A'], ['A', 'B']][random.integer(0, 2)],
    },
    counted: random.pick([
      [window],
      [
        { ...window, toUs: gapUs },
        { ...window, fromUs: gapUs + 60 * MINUTE_US },
      ],
    ]),
  };
}

function changesOf(
  random: Random,
  { listing, minSize, window }: Obligation,
  ids: number,
  count: number,
): QuoteChange[] {
  const [level, step] = listing.quotedIn === 'price' ? [100e6, 10_000] : [0, -1000];
  const steps = random.pick([3, 400]);
  const side = (from: number) =>
    random.chance(0.2)
      ? null
      : {
          price: level + random.integer(from, from + steps) * step,
          size: minSize * random.pick([0.5, 1, 1, 1.5, 2]),
          hiddenSize: minSize * random.pick([0, 0, 1]),
        };
  return Array.from({ length: count }, () => {
    const id = random.integer(1, ids);
    return {
      atUs: window.fromUs + random.integer(-30, 600) * MINUTE_US,
      quoteId: `Q${id}`,
      venue: [undefined, 'A', 'B'][id % 3],
      marketMaking: random.chance(0.9),
      bid: side(0),
      ask: side(2),
    };
  });
}

test('the quick tally is the ledger’s, and declines a day with many quotes at once', () => {
  const quick = new QuickTally();
  let declined = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed, 'tally');
    const obligation = obligationOf(random);
    const ids = random.pick([1, 2, 3, 8, 30]);
    const changes = changesOf(random, obligation, ids, random.pick([5, 300]));
    const store = new ChangeStore(random.pick([100, 1000]));
    for (const change of changes) store.add(DATE, 'ISIN', change);
    const tally = quick.of(obligation, store.venues, (visit) => store.forEachRun(DATE, 'ISIN', visit));
    store.close();
    if (tally === null && ids > 8) declined++;
    else expect(tally, `seed ${seed}`).toEqual(tallyAt(ledgerOf(obligation, changes), obligation));
  }
  expect(declined).toBeGreaterThan(0);
});
