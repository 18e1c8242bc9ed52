import { expect, test } from 'vitest';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import {
  acknowledgeAlerts,
  alertSignalTopic,
  alertsTopic,
} from '../../../../src/shared/compliance/alerts/api';
import { adviseQuote, enterQuote, previewQuote, pullQuotes, rowTopic } from '../../../../src/shared/desk/api';
import { rigFor } from '../../../support/rig';
import { moveExemption, proposeExemption } from '../../../../src/shared/compliance/standings/api';

const ISINS = ['BE0000352618', 'FI4000507231', 'BE0000351602'];
const [OLO] = ISINS;

async function quote(rig: Rig, isin: string, sizes = {}) {
  const advised = await rig.call(adviseQuote, { isin });
  await rig.call(enterQuote, { isin, quoteId: 'Q1', marketMaking: true, ...advised, ...sizes });
}

async function quoting() {
  const rig = await rigFor(ISINS, { venue: { scenario: { takers: false } } });
  await rig.runTo('08:30');
  for (const isin of ISINS) await quote(rig, isin);
  await rig.pass(1000);
  expect(rig.view(alertsTopic)).toEqual([]);
  return rig;
}

test('a quote that stops counting raises an alert within a second, which says when it is over', async () => {
  const rig = await quoting();
  await quote(rig, OLO, { askSize: '21' });
  await rig.pass(999);
  expect(rig.view(alertsTopic)).toMatchObject([
    {
      title: 'Sizes differ: BGB 0 22/10/31 #92',
      items: [{ isin: OLO, holds: true, words: expect.stringContaining('100%') }],
    },
  ]);
  expect(rig.view(alertSignalTopic)).toMatchObject({ open: 1, pressing: 'Sizes differ: BGB 0 22/10/31 #92' });
  await quote(rig, OLO);
  expect(rig.view(alertsTopic)).toMatchObject([{ items: [{ holds: false }] }]);
  expect(rig.view(alertSignalTopic)).toMatchObject({ open: 1, pressing: null });
});

test('one cause on many instruments is one alert, and its acknowledgement survives a restart', async () => {
  const rig = await quoting();
  await rig.call(pullQuotes, { isins: [OLO] });
  await rig.pass(1000);
  await rig.call(pullQuotes, {});
  await rig.pass(1000);
  expect(rig.view(alertsTopic)).toMatchObject([{ title: 'Quote gone: 3 instruments', acknowledged: null }]);
  await rig.call(acknowledgeAlerts, {});
  await rig.restart();
  await rig.pass(1000);
  expect(rig.view(alertsTopic)).toMatchObject([
    { title: 'Quote gone: 3 instruments', acknowledged: { trader: 'TRD1' } },
  ]);
});

test('a quote over the cap raises an alert only where it would not make the day', async () => {
  // The caps of this bill are fixed: under 8 bp on average, and at most 12 at each moment.
  const isin = 'DK0009818502';
  const rig = await rigFor([isin], { venue: { scenario: { takers: false } } });
  async function quoteAround(halfBp: number) {
    const { bid, ask } = await rig.call(adviseQuote, { isin, scheme: 'strategy' });
    const mid = Number(((Number(bid) + Number(ask)) / 2).toFixed(3));
    const sides = { bid: (mid + halfBp / 100).toFixed(3), ask: (mid - halfBp / 100).toFixed(3) };
    await quote(rig, isin, { ...sides, bidSize: '100', askSize: '100' });
    await rig.pass(1000);
  }
  await rig.runTo('09:00', 30 * 60e6);
  await quoteAround(2.5);
  await rig.runTo('12:00', 60 * 60e6);
  await rig.call(acknowledgeAlerts, {});
  await quoteAround(4.5);
  expect(rig.view(rowTopic, isin)).toMatchObject({ counting: { reason: 'tooWide' }, mustAct: false });
  expect(rig.view(alertSignalTopic)?.open).toBe(0);
  await quoteAround(7);
  expect(rig.view(alertSignalTopic)?.pressing).toContain('Too wide');
});

test('a lost link raises an alert although the venue says nothing', async () => {
  const rig = await quoting();
  rig.link.unplugged = true;
  rig.link.cut();
  await rig.pass(999);
  expect(rig.view(alertsTopic)).toMatchObject([
    { cause: 'linkDown', title: expect.stringContaining('3 instruments') },
  ]);
});

test('a latest start is announced a quarter of an hour ahead, once', async () => {
  // Five hours before a close at 17:30.
  const rig = await rigFor([OLO]);
  await rig.runTo('12:00', 30 * 60e6);
  await rig.runTo('12:14');
  expect(rig.view(alertsTopic)).toEqual([]);
  await rig.runTo('12:16');
  expect(rig.view(alertsTopic)).toMatchObject([
    { cause: 'latestStart', items: [{ words: 'Start by 12:30.' }] },
  ]);
  await rig.call(acknowledgeAlerts, {});
  await rig.runTo('12:40');
  expect(rig.view(alertsTopic)).toHaveLength(1);
});

test('during an exemption the ticket says so, and no alert comes until it ends', async () => {
  const rig = await rigFor([OLO], { venue: { scenario: { takers: false } } });
  await rig.runTo('11:50', 60 * 60e6);
  const { date } = rig.desk;
  const { id } = await rig.call(proposeExemption, { date, from: '11:45', to: '14:30', reason: 'Outage' });
  for (const state of ['notified', 'accepted'] as const)
    await rig.call(moveExemption, { id, date, state, note: 'Agreed' });
  const { bid, ask } = await rig.call(adviseQuote, { isin: OLO });
  const wide = { bid: (Number(bid) - 0.3).toFixed(2), ask: (Number(ask) + 0.3).toFixed(2) };
  const draft = { isin: OLO, quoteId: 'Q1', marketMaking: true, ...wide, bidSize: '10', askSize: '10' };
  expect(await rig.call(previewQuote, draft)).toMatchObject({
    counting: { overall: { label: 'Exempt' } },
    warnings: [],
  });
  await rig.call(enterQuote, draft);
  await rig.runTo('14:29', 10 * 60e6);
  expect(rig.view(rowTopic, OLO)).toMatchObject({ nextStep: 'Be ready at 14:30', attention: 'loud' });
  expect(rig.view(alertsTopic)).toEqual([]);
  await rig.runTo('14:31');
  await rig.pass(1000);
  expect(rig.view(alertsTopic).map(({ cause }) => cause)).toContain('tooWide');
});
