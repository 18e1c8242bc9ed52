import { describe, expect, it } from 'vitest';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { marketTopic, rowTopic } from '../../src/shared/desk/api';
import { enterOpeningPosition } from '../../src/shared/trading/positions/api';
import { firmPricesTopic, startAutomatic } from '../../src/shared/trading/quoting/api';
import { MINUTE_US } from '../../src/shared/market/time';
import { hit } from '../support/counterparty';
import { openFeed } from '../support/price-feed';
import {
  atVenue,
  collect,
  emptyMarket,
  labelOf,
  OLO,
  quoteByHand,
  setLimits,
  showMarket,
} from '../support/quoting';

const PLAN = { width: { kind: 'fixed', spread: '1.2' }, size: '10', refillSeconds: 0 } as const;

async function market() {
  const rig = await emptyMarket();
  await showMarket(rig, '95.00', '95.20');
  return rig;
}

const counting = (rig: Rig) => rig.view(rowTopic, OLO)?.counting;

describe('a limit stops one side of a quote', () => {
  it('withdraws the resting side of a manual quote, and the row says so', async () => {
    const rig = await market();
    await setLimits(rig, { EUR: { maxPosition: '20' } });
    await quoteByHand(rig, '95.05', '95.15');
    await rig.call(enterOpeningPosition, { isin: OLO, nominal: '15', price: '95' });
    expect(atVenue(rig)).toEqual(['- / 95.15 10']);
    expect(counting(rig)).toMatchObject({ answer: 'no', label: 'One side: no bid' });
    expect(rig.view(rowTopic, OLO)?.rejection?.reason).toBe(
      'Bid withdrawn: the position could reach 25 long, and the limit is 20',
    );
  });

  it('withdraws the whole quote where the other side cannot be sent alone', async () => {
    const rig = await market();
    await quoteByHand(rig, '95.05', '95.15');
    await setLimits(rig, { EUR: { maxPosition: '20' }, messagesPerSecond: 1 });
    await rig.call(enterOpeningPosition, { isin: OLO, nominal: '-15', price: '95' });
    expect(atVenue(rig)).toEqual([]);
    expect(rig.view(rowTopic, OLO)?.rejection?.reason).toMatch(
      /^Quote withdrawn: the position could reach 25 short/,
    );
  });

  it('withdraws the side of an automatic quote, and brings it back when there is room', async () => {
    const rig = await market();
    await setLimits(rig, { EUR: { maxPosition: '15' } });
    await rig.call(startAutomatic, { isins: [OLO], plan: PLAN });
    await hit(rig, { isin: OLO, side: 'sell', limit: '95.05', size: '7.5' });
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Bid stopped: position', ['- / 95.15 10']]);
    expect(counting(rig)).toMatchObject({ answer: 'no', reason: 'oneSide' });
    await hit(rig, { isin: OLO, side: 'buy', limit: '95.15', size: '5' });
    expect(atVenue(rig)).toEqual(['10 95.05 / 95.15 10']);
  });
});

describe('a feed stalls while its socket stays open', () => {
  it("marks the firm's prices stale and withdraws the quotes that follow them", async () => {
    const rig = await market();
    const client = await (await openFeed(rig)).connect();
    await rig.call(startAutomatic, { isins: [OLO], plan: { ...PLAN, reference: { kind: 'firm' } } });
    for (let round = 0; round < 2; round++) {
      await client.prices({ isin: OLO, price: '95.10' });
      await rig.pass(4000);
      expect(atVenue(rig)).toEqual(['10 95.05 / 95.15 10']);
    }
    await rig.pass(2000);
    expect(client.socket.readyState).toBe(client.socket.OPEN);
    expect(rig.view(firmPricesTopic)).toMatchObject([{ stale: true }]);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Stale price', []]);
    await client.prices({ isin: OLO, price: '95.10' });
    expect(atVenue(rig)).toHaveLength(1);
  });

  it("marks the market stale and withdraws, when the venue's heartbeats come without its books", async () => {
    const rig = await market();
    await rig.call(startAutomatic, { isins: [OLO], plan: PLAN });
    const { session } = rig.core;
    const receive = rig.core.recorder.receive.bind(rig.core.recorder);
    let stalled = true;
    rig.core.recorder.receive = (events) => receive(events.filter(({ kind }) => !stalled || kind !== 'book'));
    await rig.runTo(rig.venue.nowUs + 3 * MINUTE_US);
    expect([rig.core.link.state, session.roundTripMs]).toEqual(['up', expect.any(Number)]);
    expect(rig.view(marketTopic)?.stale).toBe(true);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Stale market', []]);
    stalled = false;
    await showMarket(rig, '95.10', '95.30');
    expect(rig.view(marketTopic)?.stale).toBe(false);
    expect(atVenue(rig)).toEqual(['10 95.15 / 95.25 10']);
  });
});

describe('a price has more decimals than the step', () => {
  it('is refused when typed, also where rounding would lock the quote', async () => {
    const rig = await market();
    const sent = collect(rig, 'enterQuote');
    await expect(quoteByHand(rig, '95,101', '95,104')).rejects.toThrow(
      'Bid 95.101 is not on the step of 0.01',
    );
    await expect(quoteByHand(rig, '95.10', '95.1000001')).rejects.toThrow('has more than six decimals');
    expect(sent).toEqual([]);
  });

  it('is put on the step, a step apart, when it is a reference', async () => {
    const rig = await market();
    const plan = {
      ...PLAN,
      reference: { kind: 'typed', level: '95.104999' },
      width: { kind: 'fixed', spread: '0.001' },
    } as const;
    await rig.call(startAutomatic, { isins: [OLO], plan });
    expect(atVenue(rig)).toEqual(['10 95.1 / 95.11 10']);
  });
});
