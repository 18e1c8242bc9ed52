// Two markets that differ only in what the rules hide from a firm must look exactly the same to it.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SECOND_US } from '../../../src/shared/market/time';
import { RFQ_TYPES, type RfqType } from '../../../src/shared/protocol/rfq';
import { OLO, type Terminal } from '../support';
import { accept, answer, ask, market, rfqOf } from './support';

const RUNS = { seed: 20220315, numRuns: 12 };
const price = fc.integer({ min: 9000, max: 9900 }).map((cents) => (cents / 100).toFixed(2));
const prices = fc.tuple(
  price,
  price,
  fc.integer({ min: 1, max: 900 }).map((it) => (it / 1000).toFixed(3)),
);

/** Every message but the ids of the firm's own commands, which the test numbers across markets. */
function heard(firm: Terminal, from: number) {
  return firm.messages
    .slice(from)
    .flatMap((message): object[] => (message.type === 'frame' ? [...message.reports, ...message.market] : []))
    .map((it) => JSON.stringify({ ...it, requestId: undefined }));
}

const rival = fc.record({
  simulated: fc.constantFrom('DEALER1', 'DEALER2', 'PROVIDER1'),
  moves: fc.array(fc.oneof(prices, fc.constantFrom('withdrawRfqAnswer', 'passRfq', 'pull')), {
    maxLength: 4,
  }),
});
type Rival = typeof rival extends fc.Arbitrary<infer Value> ? Value : never;

function asDealer(type: RfqType, own: string[], ending: string, { simulated, moves }: Rival) {
  const { alpha, bravo, charlie, wait } = market();
  const from = bravo.messages.length;
  ask(alpha, type, { dealers: ['BRAVO', 'CHARLIE', simulated] });
  answer(bravo, ...own);
  for (const move of moves) {
    if (Array.isArray(move)) answer(charlie, ...move);
    else charlie.command({ kind: move, orderId: 'RFQ1' });
  }
  wait(20 * SECOND_US);
  answer(bravo, ...own);
  if (ending === 'won') accept(alpha, 'BRAVO', ...own);
  if (ending === 'cancelled') alpha.command({ kind: 'cancelRfq', orderId: 'RFQ1' });
  wait(240 * SECOND_US);
  return heard(bravo, from);
}

it('a dealer cannot tell who the other dealers are, or what and whether they answer', () => {
  const ending = fc.constantFrom('won', 'cancelled', 'expired');
  const property = fc.property(
    fc.constantFrom(...RFQ_TYPES),
    prices,
    ending,
    rival,
    rival,
    (type, own, end, one, other) => {
      const messages = asDealer(type, own, end, one);
      expect(messages.filter((it) => it.includes('"rfq"')).length).toBeGreaterThanOrEqual(4);
      expect(asDealer(type, own, end, other)).toEqual(messages);
    },
  );
  fc.assert(property, RUNS);
});

it("a dealer who loses is told neither the winner nor the winner's price", () => {
  const property = fc.property(fc.constantFrom(...RFQ_TYPES), prices, prices, (type, one, other) => {
    const [first, second] = [one, other].map((winning, world) => {
      const { alpha, bravo, charlie } = market();
      const [loser, winner] = world === 0 ? [bravo, charlie] : [charlie, bravo];
      ask(alpha, type);
      answer(winner, ...winning);
      accept(alpha, winner.participant, ...winning);
      expect(rfqOf(loser).legs.every((leg) => leg.tradedAway)).toBe(true);
      // The day's statistics are public, so only the firm's own reports are compared.
      return JSON.stringify(loser.reportsOf('rfq')).replaceAll(loser.participant, 'the loser');
    });
    expect(first).toBe(second);
  });
  fc.assert(property, RUNS);
});

it('a registration from best does not tell the sender who owns the quote, or its hidden size', () => {
  const hidden = fc.integer({ min: 5, max: 50 });
  const property = fc.property(
    hidden,
    hidden,
    fc.constantFrom('counter', 'reject', 'accept'),
    (one, other, verb) => {
      const [first, second] = [one, other].map((hiddenSize, world) => {
        const { alpha, bravo, charlie, wait } = market();
        const owner = world === 0 ? bravo : charlie;
        owner.command({ kind: 'watchDealerPrices', isin: OLO });
        const { ask: price } = owner.reportsOf('dealerPrices')[0].rows[0];
        const from = alpha.messages.length;
        owner.quote(null, `5 @ ${price} + ${hiddenSize}`);
        alpha.command({ kind: 'registerFromBest', isin: OLO, side: 'buy', size: '25', price });
        const terms = {
          orderId: 'REG1',
          isin: OLO,
          side: 'sell',
          size: verb === 'counter' ? '10' : '25',
          price,
        };
        expect(owner.command({ kind: `${verb}Registration`, ...terms }).rejection).toBeNull();
        wait(SECOND_US);
        expect(JSON.stringify(owner.reportsOf('registration'))).not.toContain('ALPHA');
        return heard(alpha, from);
      });
      expect(first).toEqual(second);
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 6 });
});
