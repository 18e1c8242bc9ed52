import { expect, test } from 'vitest';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { changeRules } from '../../../src/shared/compliance/rule-changes/api';
import { phaseOf } from '../../../src/shared/desk/phases';
import { rulebookText } from '../../../src/shared/rulebook/file';
import { positionsTopic } from '../../../src/shared/trading/positions/api';
import { GILT, LONDON } from '../../support/markets';
import { atVenue, emptyMarket, OLO, quoteByHand, setLimits } from '../../support/quoting';
import { lastTrade } from './post-trade/support';

const FINNISH = 'FI4000278551';
const DATE = '2022-03-15';
const LIST = { validFrom: DATE, source: 'Test', instruments: [GILT] };

async function withGilts(isins = [OLO]) {
  const rig = await emptyMarket(isins);
  const reason = 'Admitted';
  await rig.call(changeRules, {
    reason,
    draft: { type: 'rulebookText', text: rulebookText(LONDON), validFrom: DATE },
  });
  await rig.call(changeRules, { reason, draft: { type: 'lists', lists: [LIST] } });
  await rig.runTo('09:05');
  return rig;
}

function trade(rig: Rig, side: 'buy' | 'sell', isin: string, price: number) {
  const [own, other] = [rig.desk.state.participant, 'DEALER1'].map((participant) => ({
    participant,
    trader: 'T',
    algorithm: null,
    passive: false,
    marketMaking: false,
  }));
  const sides = side === 'buy' ? { buyer: own, seller: other } : { buyer: other, seller: own };
  rig.venue.market.print({ isin, price: price * 1e6, size: 5e6, ...sides, origin: 'book' }, true);
  return rig.runTo(rig.venue.nowUs + 1);
}

test('a market that is turned on trades beside the first, each in its own hours, and the day ends with the last', async () => {
  const rig = await withGilts();
  const phases = () => [OLO, GILT.isin].map((isin) => [phaseOf(rig.desk, isin), atVenue(rig, isin).length]);
  await quoteByHand(rig, '95', '95.1');
  await quoteByHand(rig, '110', '110.1', { isin: GILT.isin });
  expect(phases()).toEqual([
    ['open', 1],
    ['offer', 1],
  ]);
  await rig.runTo('18:00', 3600e6);
  expect([rig.desk.state.phase, rig.core.recorder.sealed]).toEqual(['open', false]);
  expect(phases()).toEqual([
    ['closed', 0],
    ['open', 1],
  ]);
  await expect(quoteByHand(rig, '95', '95.1').then(() => atVenue(rig))).resolves.toEqual([]);
  await rig.runTo('18:45', 3600e6);
  expect(phases()).toEqual([
    ['closed', 0],
    ['closed', 0],
  ]);
  expect(rig.desk.state.venueReported).toBe(true);
});

test('a gilt settles a day later with half-yearly interest, and risk is shown by currency and issuer', async () => {
  const rig = await withGilts([OLO, FINNISH]);
  await trade(rig, 'buy', OLO, 95);
  await trade(rig, 'sell', FINNISH, 100);
  await trade(rig, 'buy', GILT.isin, 110);
  // 99 of the 182 days from 7 December: 5,000,000 × (110 + 2.125 × 99 ÷ 182) ÷ 100.
  expect(JSON.stringify(lastTrade(rig).settlement)).toMatch(/"settlementDate":"2022-03-16".*"5557795.33"/);
  expect(rig.view(positionsTopic)).toMatchObject([
    { currency: 'GBP', issuers: [{ issuer: 'GB', nominal: '5' }] },
    {
      currency: 'EUR',
      total: { nominal: '0' },
      issuers: [
        { issuer: 'BE', nominal: '5' },
        { issuer: 'FI', nominal: '-5' },
      ],
    },
  ]);
});

test("a new currency has the euro's limits until it is given its own", async () => {
  const rig = await withGilts();
  const quote = () => quoteByHand(rig, '110', '110.1', { isin: GILT.isin, bidSize: '20', askSize: '20' });
  await setLimits(rig, { EUR: { maxSize: '15' } });
  await expect(quote()).rejects.toThrow('over the maximum of 15');
  await setLimits(rig, { GBP: { ...rig.core.facts.limits.EUR, maxSize: '25' } });
  await quote();
  expect(atVenue(rig, GILT.isin)).toHaveLength(1);
});
