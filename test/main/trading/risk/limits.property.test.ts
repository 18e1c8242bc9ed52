// The real core and venue under random commands, fills and reference moves. The limits are checked here with
// arithmetic of the test's own, against what the venue holds.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PARTICIPANT } from '../../../../src/main/hosts/practice/first-start';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { changeQuote, pullQuotes, sendOrder } from '../../../../src/shared/desk/api';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import * as api from '../../../../src/shared/trading/quoting/api';
import { sum } from '../../../../src/shared/base/collections';
import { markOf } from '../../../../src/shared/trading/positions/position';
import { InputError } from '../../../../src/shared/base/errors';
import { SECOND_US } from '../../../../src/shared/market/time';
import { hit } from '../../../support/counterparty';
import {
  collect,
  emptyMarket,
  OLO,
  quoteByHand,
  setLimits,
  showMarket,
  STRIP,
} from '../../../support/quoting';

const MAX_SIZE = 15;
const MAX_POSITION = 30;
const COLLAR_BP = 1;

/** A tick is a price step towards dearer, from the instrument's usual level. */
const PRICE = {
  [OLO]: (tick: number) => (95 + tick / 100).toFixed(2),
  [STRIP]: (tick: number) => (0.5 - tick / 1000).toFixed(3),
};
type Isin = keyof typeof PRICE;

interface Step {
  isin: Isin;
  tick: number;
  width: number;
  size: string;
  quoteId: string;
  flag: boolean;
}

const side = (flag: boolean) => (flag ? 'buy' : 'sell');
const reference = ({ isin, tick, width }: Step) =>
  [
    { kind: 'market' },
    { kind: 'firm' },
    { kind: 'typed', level: PRICE[isin](tick) },
    { kind: 'bond', isin: OLO, spreadBp: '-3' },
  ][Math.abs(width) % 4] as { kind: 'market' };

const ACTIONS: Record<string, (rig: Rig, step: Step) => Promise<unknown>> = {
  quote: (rig, { isin, tick, width, size, quoteId }) =>
    quoteByHand(rig, PRICE[isin](tick), PRICE[isin](tick + width), {
      isin,
      quoteId,
      bidSize: size,
      askSize: size,
    }),
  suspendOrResume: (rig, { isin, quoteId, flag }) =>
    rig.call(changeQuote, { isin, quoteId, kind: flag ? 'suspendQuote' : 'resumeQuote' }),
  order: (rig, { isin, tick, size, flag }) =>
    rig.call(sendOrder, { isin, orderType: 'fillAndKill', side: side(flag), limit: PRICE[isin](tick), size }),
  start: (rig, step) =>
    rig.call(api.startAutomatic, {
      isins: [step.isin],
      plan: {
        reference: reference(step),
        width: { kind: 'fixed', spread: '0.8' },
        size: step.size,
        mayCross: step.flag,
        refillSeconds: step.tick & 1,
      },
    }),
  adjust: (rig, { isin, tick, width, flag }) =>
    rig.call(api.adjustAutomatic, {
      isins: [isin],
      bidSteps: tick,
      askSteps: width,
      sizeSteps: flag ? 6 : 0,
    }),
  resume: (rig) => rig.call(api.controlAutomatic, { action: 'resume' }),
  paste: (rig, { isin, tick }) =>
    rig.call(api.pastePrices, { text: `${isin}\t${PRICE[isin](tick)}`, unit: 'quoted' }),
  move: (rig, { isin, tick }) => showMarket(rig, PRICE[isin](tick - 12), PRICE[isin](tick + 12), isin),
  fill: (rig, { isin, size, flag }) =>
    hit(rig, { isin, side: side(flag), size, limit: PRICE[isin](flag ? 11 : -11) }),
  resumeAfterAnother: async (rig, step) => {
    const change = (kind: 'suspendQuote' | 'resumeQuote') =>
      rig.call(changeQuote, { isin: step.isin, quoteId: 'Q1', kind });
    await ACTIONS.quote?.(rig, { ...step, quoteId: 'Q1', tick: 0, width: 2 });
    await change('suspendQuote');
    await ACTIONS.quote?.(rig, { ...step, quoteId: 'Q2' });
    await change('resumeQuote');
  },
  wait: (rig) => rig.runTo(rig.venue.nowUs + 2 * SECOND_US),
};

const stepArbitrary = fc.record({
  action: fc.constantFrom(...Object.keys(ACTIONS), 'quote', 'start', 'fill', 'fill'),
  isin: fc.constantFrom<Isin>(OLO, STRIP),
  tick: fc.integer({ min: -20, max: 20 }),
  width: fc.integer({ min: -2, max: 14 }),
  size: fc.constantFrom('5', '10', '15', '20'),
  quoteId: fc.constantFrom('Q1', 'Q2'),
  flag: fc.boolean(),
  /** The next step starts before the venue has answered this one. */
  hasty: fc.boolean(),
});

function checkVenue(rig: Rig, isin: Isin, nominal: number) {
  const dearer = isin === OLO ? 1 : -1;
  const quotes = rig.venue.market.exchange
    .quotesOf(PARTICIPANT, isin)
    .filter(({ state }) => state === 'live');
  const bids = quotes.flatMap(({ bid }) => bid ?? []);
  const asks = quotes.flatMap(({ ask }) => ask ?? []);
  for (const { size } of [...bids, ...asks]) expect(size / 1e6).toBeLessThanOrEqual(MAX_SIZE);
  expect(nominal + sum(bids, ({ size }) => size / 1e6)).toBeLessThanOrEqual(MAX_POSITION);
  expect(nominal - sum(asks, ({ size }) => size / 1e6)).toBeGreaterThanOrEqual(-MAX_POSITION);
  for (const bid of bids) for (const ask of asks) expect(bid.price * dearer).toBeLessThan(ask.price * dearer);
}

it('no sequence of commands, fills and reference moves gets a quote past a limit or crosses our own', async () => {
  const rig = await emptyMarket([OLO, STRIP]);
  const EUR = { maxSize: String(MAX_SIZE), maxPosition: String(MAX_POSITION) };
  await setLimits(rig, { EUR, collarBp: String(COLLAR_BP), fillsPerInstrument: 1000, fillsPerDesk: 1000 });
  const [fills, rejections, refusals] = [
    collect(rig, 'fill'),
    collect(rig, 'rejected'),
    collect(rig, 'refused'),
  ];
  const traded = (isin: string) =>
    sum(fills, (it) => (it.isin === isin ? Number(it.size) * (it.side === 'buy' ? 1 : -1) : 0));

  const pastCollar: unknown[] = [];
  rig.core.recorder.recorded.on((event) => {
    if (event.kind !== 'enterQuote') return;
    const listing = rig.desk.terms.get(event.isin)?.listing;
    const mid = markOf(rig.desk, event.isin)?.quoted;
    if (!listing || mid === undefined) return;
    const bpOver = (price: string) =>
      (listing.yieldOf(Math.round(Number(price) * 1e6)) - listing.yieldOf(mid)) * 100;
    const through = Math.max(
      event.bid ? -bpOver(event.bid.price) : 0,
      event.ask ? bpOver(event.ask.price) : 0,
    );
    if (through > COLLAR_BP + 0.001) pastCollar.push(event);
  });

  await fc.assert(
    fc.asyncProperty(
      fc.array(stepArbitrary, { minLength: 10, maxLength: 40, size: 'max' }),
      async (steps) => {
        // One venue serves every run, so each starts by going flat.
        await rig.call(api.controlAutomatic, { action: 'stop' });
        await rig.call(pullQuotes, {});
        await rig.pass(1000);
        const flat = { [OLO]: 0, [STRIP]: 0 };
        const setPosition = (isin: Isin, nominal: number) => {
          flat[isin] = traded(isin) - nominal;
          return rig.call(enterOpeningPosition, { isin, nominal: String(-flat[isin]), price: '95' });
        };
        for (const isin of [OLO, STRIP] as const) {
          await showMarket(rig, PRICE[isin](-12), PRICE[isin](12), isin);
          await setPosition(isin, 0);
        }

        const running: Promise<unknown>[] = [];
        for (const [index, step] of steps.entries()) {
          const done = ACTIONS[step.action]?.(rig, step).catch((error: unknown) => {
            if (!(error instanceof InputError)) throw error;
          });
          running.push(Promise.resolve(done));
          if (step.hasty && index < steps.length - 1) continue;
          await Promise.all(running.splice(0));
          await rig.settle();
          // A position that changes from outside can put a resting side over the limit.
          if (step.action === 'wait') await setPosition(step.isin, step.tick * 1.5);
          for (const isin of [OLO, STRIP] as const) checkVenue(rig, isin, traded(isin) - flat[isin]);
        }
        expect(pastCollar).toEqual([]);
        // The venue would stop a self-cross too, but the terminal must not rely on that.
        expect(rejections.filter(({ reason }) => /cross|locked/.test(reason))).toEqual([]);
      },
    ),
    { numRuns: Number(process.env.PROPERTY_RUNS ?? 40), seed: Number(process.env.PROPERTY_SEED ?? 1) },
  );

  expect(fills.length).toBeGreaterThan(50);
  for (const limit of ['collar', 'a size of', 'position could reach', 'our own'])
    expect(
      refusals.some(({ reason }) => reason.includes(limit)),
      limit,
    ).toBe(true);
});
