import { describe, expect, it } from 'vitest';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { pullQuotes } from '../../../../src/shared/desk/api';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { saveSetting } from '../../../../src/shared/protocol/setting';
import * as api from '../../../../src/shared/trading/quoting/api';
import { switchRows } from '../../../../src/shared/views/api';
import { atVenue, emptyMarket, OLO, quoteByHand, showMarket, STRIP } from '../../../support/quoting';
import { personAt } from '../../../support/window';

const PLAN = { width: { kind: 'fixed', spread: '1.2' }, size: '10' } as const;
const BY_HAND = ['10 95.01 / 95.19 10'];

const press = (rig: Rig, action: 'suspend' | 'resume' | 'pull') =>
  rig.call(switchRows, { isins: [OLO], action });

async function market(automatic = false) {
  const rig = await emptyMarket([OLO, STRIP]);
  await showMarket(rig, '95.00', '95.20');
  if (automatic) await rig.call(api.startAutomatic, { isins: [OLO], plan: PLAN });
  return rig;
}

/** The venue hears nothing until `steps` are done. What is live a minute later is returned. */
async function liveAfter(rig: Rig, steps: () => Promise<unknown>) {
  const held: (() => void)[] = [];
  rig.link.carry = (deliver, _, direction) => (direction === 'toVenue' ? void held.push(deliver) : deliver());
  await steps();
  rig.link.carry = (deliver) => deliver();
  held.forEach((deliver) => deliver());
  await rig.runTo(rig.venue.nowUs + MINUTE_US);
  return atVenue(rig);
}

describe('Suspend on a row', () => {
  it('stops a quote typed over an automatic one, and Resume brings that quote back', async () => {
    const rig = await market(true);
    await quoteByHand(rig, '95.01', '95.19');
    expect(await liveAfter(rig, () => press(rig, 'suspend'))).toEqual([]);
    expect(await liveAfter(rig, () => press(rig, 'resume'))).toEqual(BY_HAND);
  });

  it('stops a second quote beside the automatic one', async () => {
    const rig = await market(true);
    await quoteByHand(rig, '95.01', '95.19', { quoteId: 'Q2' });
    expect(await liveAfter(rig, () => press(rig, 'suspend'))).toEqual([]);
    expect(await liveAfter(rig, () => press(rig, 'resume'))).toHaveLength(2);
  });

  it.each([false, true])('stops a resumption that is on its way (automatic: %s)', async (automatic) => {
    const rig = await market(automatic);
    if (!automatic) await quoteByHand(rig, '95.01', '95.19');
    await press(rig, 'suspend');
    expect(await liveAfter(rig, () => press(rig, 'resume').then(() => press(rig, 'suspend')))).toEqual([]);
  });

  it("stops a new quote on its way, and is not misled by the pull of a colleague's", async () => {
    const rig = await market();
    const live = await liveAfter(rig, async () => {
      await quoteByHand(rig, '95.01', '95.19');
      await rig.call(pullQuotes, { ofTrader: 'SIM1' });
      await press(rig, 'suspend');
    });
    expect(live).toEqual([]);
  });
});

it('a change of plan takes only its own fields, and leaves pulled rows waiting', async () => {
  const rig = await market(true);
  await showMarket(rig, '0.45', '0.40', STRIP);
  await rig.call(api.startAutomatic, { isins: [STRIP], plan: { width: { kind: 'median' }, size: '7.5' } });
  await rig.call(pullQuotes, {});
  const plan = { size: '20', bidSteps: 3, refillSeconds: 30, width: { kind: 'median', pct: 150 } } as const;
  await rig.call(api.changeAutomatic, { isins: [OLO, STRIP], plan, fields: ['refillSeconds', 'width.pct'] });
  await rig.pass(2000);
  expect([OLO, STRIP].flatMap((isin) => atVenue(rig, isin))).toEqual([]);
  expect([OLO, STRIP].map((isin) => rig.view(api.automaticDetailTopic, isin)?.plan)).toMatchObject([
    { ...PLAN, bidSteps: 0, refillSeconds: 30 },
    { width: { kind: 'median', pct: 150 }, size: '7.5', bidSteps: 0, refillSeconds: 30 },
  ]);
});

it('in a replay, no row and no setting acts on the live quotes, but the header pulls', async () => {
  const rig = await market(true);
  rig.client.replay = rig.desk;
  await expect(press(rig, 'pull')).rejects.toThrow('A replay cannot');
  const value = { roles: { OLO: 'priceTaker' } };
  await expect(rig.call(saveSetting, { name: 'roles', value })).rejects.toThrow('A replay cannot');
  expect(atVenue(rig)).toHaveLength(1);
  await rig.call(pullQuotes, {});
  expect(atVenue(rig)).toEqual([]);
});

it.each(['roles', 'limits'] as const)(
  '%s that would remove live quotes are saved only on a yes',
  async (name) => {
    const rig = await market();
    await quoteByHand(rig, '95.01', '95.19');
    const { limits } = rig.core.facts;
    const roles = { [rig.desk.terms.get(OLO)?.listing.instrument.class ?? '']: 'priceTaker' };
    const value = name === 'roles' ? { roles } : { ...limits, EUR: { ...limits.EUR, maxSize: '5' } };
    const { answerTo } = personAt(rig);
    const asked = await answerTo(saveSetting, { name, value });
    expect(asked).toMatchObject({ question: true, message: expect.stringContaining('1 live quote') });
    expect(atVenue(rig)).toEqual(BY_HAND);
    await answerTo(saveSetting, { name, value }, { confirmed: true });
    expect(atVenue(rig)).toEqual([]);
  },
);
