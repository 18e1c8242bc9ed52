// Where the venue takes a short cut, it must give what the plain way gives.
import { expect, test } from 'vitest';
import { MINUTE_US, SECOND_US } from '../../src/shared/market/time';
import { MICROS } from '../../src/shared/market/units';
import { ledgerOf, tallyAt } from '../../src/shared/obligations/ledger';
import { obligationsOf } from '../../src/shared/obligations/obligation';
import { bookUpdateOf, ShownBook } from '../../src/venue/engine/publish';
import { Random } from '../../src/venue/random';
import { Scorekeeper } from '../../src/venue/scorekeeper';
import { BILL, marketOf, OLO } from './support';

test.each([OLO, BILL])(
  'the book of %s is written as its JSON, and only when the best five change',
  (isin) => {
    const { venue } = marketOf({ isins: [isin], scenario: {}, startAt: '07:30' });
    const book = venue.market.exchange.books.get(isin);
    const shown = new ShownBook(book);
    const written = [];
    const plain = [];
    let last: string;
    while (venue.nowUs < venue.endUs) {
      const levels = JSON.stringify(bookUpdateOf(book, 0));
      plain.push(levels === last ? null : JSON.stringify(bookUpdateOf(book, venue.nowUs)));
      written.push(shown.update(venue.nowUs));
      last = levels;
      venue.advanceTo(venue.nowUs + 20 * SECOND_US);
    }
    expect(written).toEqual(plain);
    expect(plain.filter(Boolean).length).toBeGreaterThan(100);
  },
);

test.each([1, 2, 3])(
  'the scorekeeper agrees with a ledger on a firm with several quotes (seed %i)',
  (seed) => {
    const random = new Random('scorekeeper', seed);
    const listing = marketOf().venue.market.listings.get(OLO);
    const obligations = obligationsOf(listing);
    const side = (price: number) =>
      random.chance(0.1) ? null : { price: price * 10_000, size: random.pick([2, 10, 10, 25]) * MICROS };
    const scores = new Scorekeeper();
    scores.list(listing);
    let atUs = obligations[0].window.fromUs - 10 * MINUTE_US;
    const changes = Array.from({ length: 400 }, () => {
      atUs += random.pick([0, 1, 4]) * MINUTE_US;
      const state = random.pick(['live', 'live', 'live', 'suspended', 'removed'] as const);
      const [bid, ask] = [side(random.integer(9600, 9609)), side(random.integer(9610, 9619))];
      const quote = { quoteId: `Q${random.integer(1, 3)}`, bid, ask, marketMaking: random.chance(0.9) };
      scores.quoteChanged(
        { ...quote, state, participant: 'A', trader: 'T', algorithm: null, isin: OLO },
        atUs,
      );
      return { ...quote, atUs, marketMaking: quote.marketMaking && state === 'live' };
    });
    for (const obligation of obligations) {
      const tally = tallyAt(ledgerOf(obligation, changes), obligation);
      expect(scores['tallies'](obligation).get('A')).toEqual(tally);
      expect(tally.adequate.spreads.length).toBeGreaterThan(5);
    }
  },
);
