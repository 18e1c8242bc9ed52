// Automatic quoting that follows the firm's other systems: two-sided prices, positions and scheduled events.
import { describe, expect, it } from 'vitest';
import type { z } from 'zod';
import { pullOwnQuotes } from '../../../../src/main/hosts/workstation/attendance';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { pullQuotes, rowTopic } from '../../../../src/shared/desk/api';
import { HOUR_US, MINUTE_US } from '../../../../src/shared/market/time';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import * as api from '../../../../src/shared/trading/quoting/api';
import type { PlanInput } from '../../../../src/shared/trading/quoting/plan';
import { referencesSetting } from '../../../../src/shared/trading/quoting/settings';
import { levelsTopic, pullableTopic, switchRows } from '../../../../src/shared/views/api';
import { asColleague, hit } from '../../../support/counterparty';
import { openFeed } from '../../../support/price-feed';
import {
  atVenue,
  collect,
  DANISH,
  emptyMarket,
  labelOf,
  OLO,
  showMarket,
  STRIP,
} from '../../../support/quoting';
import { personAt } from '../../../support/window';

const PLANNED = ['10 94.95 / 95.05 10'];
const refused = (reason: string) => ({ type: 'refused', reason: expect.stringContaining(reason) });

/** Ten cents wide, inside a market that is a point wide. */
async function quoting(plan: PlanInput = {}) {
  const rig = await emptyMarket([OLO, STRIP]);
  rig.core.settings.set(referencesSetting, { marketSeconds: 3600 });
  await showMarket(rig, '94.50', '95.50');
  const width = { kind: 'fixed', spread: '1.15' } as const;
  await rig.call(api.startAutomatic, {
    isins: [OLO],
    plan: { width, size: '10', refillSeconds: 0, ...plan },
  });
  return rig;
}

function auction(rig: Rig, terms: Partial<z.input<typeof api.scheduleEvent.params>> = {}) {
  return {
    title: 'Auction',
    date: rig.desk.date,
    from: '09:05',
    to: '09:15',
    scope: { group: 'BE-OLO' },
    widenPct: null,
    ...terms,
  };
}

async function runTo(rig: Rig, time: string) {
  await rig.runTo(time, 5 * MINUTE_US);
  await rig.settle();
  return atVenue(rig);
}

it('a refill raises no alert and leaves the row quiet, until the side fails to come back', async () => {
  const rig = await quoting({ refillSeconds: 600 });
  const alerts = collect(rig, 'alert');
  const seenAt = async (time: string) => {
    await runTo(rig, time);
    rig.clock.advance(2000);
    await rig.settle();
    return { ...rig.view(rowTopic, OLO), alerted: alerts.some(({ cause }) => cause === 'oneSide') };
  };
  await seenAt('09:01');
  await hit(rig, { isin: OLO, side: 'sell', limit: '94.95', size: '10' });
  expect(await seenAt('09:03')).toMatchObject({
    counting: { reason: 'oneSide' },
    attention: 'quiet',
    nextStep: 'Refilling',
    alerted: false,
  });
  await rig.call(api.changeAutomatic, {
    isins: [OLO],
    plan: { reference: { kind: 'firm' } },
    fields: ['reference'],
  });
  expect((await seenAt('09:20')).attention).toBe('urgent');
  expect(alerts.map(({ cause }) => cause)).toContain('noQuote');
});

describe('two-sided prices', () => {
  it('are quoted no better than they were sent, in price and in yield, and only while they can be meant', async () => {
    const firm = { reference: { kind: 'firm' }, width: { kind: 'firm' } } as const;
    const rig = await quoting(firm);
    await rig.call(api.startAutomatic, { isins: [STRIP], plan: { ...firm, size: '5' } });
    const feed = await (await openFeed(rig)).connect();
    const sent = await feed.prices(
      { isin: OLO, bid: 94.908, ask: '95.102' },
      { isin: STRIP, bidYield: 0.6204, askYield: 0.5996 },
    );
    expect(sent).toEqual({ type: 'accepted', count: 2 });
    expect([...atVenue(rig), ...atVenue(rig, STRIP)]).toEqual(['10 94.9 / 95.11 10', '5 0.621 / 0.599 5']);

    // The same mid, and a change that hysteresis would pass over.
    await feed.prices({ isin: OLO, bid: 94.898, ask: '95.112' });
    expect(atVenue(rig)).toEqual(['10 94.89 / 95.12 10']);

    expect(await feed.prices({ isin: OLO, bid: 95.1, ask: 94.9 })).toEqual(refused('bid is dearer'));
    expect(await feed.prices({ isin: STRIP, bidYield: 0.5, askYield: 0.6 })).toEqual(
      refused('bid is dearer'),
    );
    expect(await feed.prices({ isin: OLO, bid: 95 })).toEqual(refused('bid and ask'));
    expect(await feed.prices({ isin: OLO, bid: 95, askYield: 0.5 })).toEqual(refused('bid and ask'));

    await feed.prices({ isin: OLO, bid: 85, ask: 105 });
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Outside the collar', []]);
    await feed.prices({ isin: OLO, price: 95 });
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Mid only', []]);
    await rig.call(api.pastePrices, { text: `ISIN\tAsk\tBid\n${OLO}\t95,07\t94,93`, unit: 'quoted' });
    expect(atVenue(rig)).toEqual(['10 94.93 / 95.07 10']);

    const change = rig.call(api.changeAutomatic, { isins: [OLO], plan: {}, fields: ['reference'] });
    await expect(change).rejects.toThrow("must follow the firm's prices");
  });
});

describe('the skew', () => {
  it('leans against the position here and elsewhere, up to its bound, and never on a doubtful figure', async () => {
    const rig = await quoting({ skewMillions: '10', skewMaxSteps: 3 });
    expect(atVenue(rig)).toEqual(PLANNED);
    await hit(rig, { isin: OLO, side: 'sell', limit: '94.95', size: '10' });
    expect(atVenue(rig)).toEqual(['10 94.94 / 95.04 10']);
    await rig.call(enterOpeningPosition, { isin: OLO, nominal: '90', price: '95' });
    expect(atVenue(rig)).toEqual(['10 94.92 / 95.02 10']);

    const recorded = collect(rig, 'feedPositions');
    const feed = await (await openFeed(rig)).connect();
    const send = (...positions: object[]) => feed.send({ type: 'positions', positions });
    const hedge = { isin: OLO, nominal: -125 };
    expect(await send(hedge)).toEqual({ type: 'accepted', count: 1 });
    await send(hedge);
    expect(recorded).toHaveLength(1);
    expect(atVenue(rig)).toEqual(['10 94.97 / 95.07 10']);
    expect(rig.view(levelsTopic, OLO)).toMatchObject({
      position: '-25',
      elsewhere: { nominal: '-125', doubt: null },
    });

    expect(await send({ isin: OLO, nominal: 25_000_000 })).toEqual(refused('did you mean 25?'));
    expect(await send(hedge, hedge)).toEqual(refused('comes twice'));
    expect(await send({ isin: OLO, nominal: 0 }, { isin: DANISH, nominal: 1 })).toEqual(
      refused('instrument list'),
    );
    expect(recorded).toHaveLength(1);
    await send({ isin: OLO, nominal: 25_000 });
    expect([labelOf(rig), atVenue(rig)]).toEqual(['No skew', PLANNED]);

    await send(hedge);
    expect(labelOf(rig)).toBe('Quoting');
    rig.core.settings.set(referencesSetting, { positionSeconds: 1 });
    rig.clock.advance(1500);
    await rig.settle();
    expect([labelOf(rig), atVenue(rig)]).toEqual(['No skew', PLANNED]);
    expect(rig.view(api.elsewhereTopic)).toMatchObject([{ nominal: '-125', stale: true }]);
  });
});

describe('a scheduled event', () => {
  it('widens and pauses its bonds for its time, the more careful first', async () => {
    const rig = await quoting();
    await rig.call(api.scheduleEvent, auction(rig, { to: '09:20', widenPct: 100 }));
    await rig.call(api.scheduleEvent, auction(rig, { from: '09:10', scope: { isins: [OLO] } }));
    await rig.call(
      api.scheduleEvent,
      auction(rig, { from: '09:00', to: '09:30', scope: { group: 'BE-BFS' } }),
    );
    expect(atVenue(rig)).toEqual(PLANNED);
    expect(await runTo(rig, '09:05')).toEqual(['10 94.9 / 95.1 10']);
    expect([await runTo(rig, '09:10'), labelOf(rig)]).toEqual([[], 'Paused']);
    expect([await runTo(rig, '09:15'), labelOf(rig)]).toEqual([['10 94.9 / 95.1 10'], 'Widened']);
    expect(await runTo(rig, '09:20')).toEqual(PLANNED);

    const id = await rig.call(api.scheduleEvent, auction(rig, { to: '10:00', scope: {} }));
    expect(atVenue(rig)).toEqual([]);
    await rig.call(api.cancelEvent, { id });
    expect(atVenue(rig)).toEqual(PLANNED);
  });

  it('brings back nothing that a person stopped, however they stopped it', async () => {
    const rig = await quoting();
    const stops: Record<string, () => unknown> = {
      'pull all': () => rig.call(pullQuotes, {}),
      'pull the row': () => rig.call(switchRows, { isins: [OLO], action: 'pull' }),
      'pull by trader': () =>
        rig.call(pullQuotes, { ofTrader: rig.view(pullableTopic)?.traders[0]?.trader ?? 'unlisted' }),
      'suspend the row': () => rig.call(switchRows, { isins: [OLO], action: 'suspend' }),
      'walk away': () => pullOwnQuotes(rig.core, 'no window was open'),
      'pull at another workstation': () => asColleague(rig, { kind: 'pull' }),
    };
    let minute = 10;
    for (const widenPct of [null, 100]) {
      for (const [name, stop] of Object.entries(stops)) {
        await rig.call(api.scheduleEvent, auction(rig, { to: `09:${++minute}`, from: '09:00', widenPct }));
        expect(labelOf(rig), name).toBe(widenPct ? 'Widened' : 'Paused');
        await stop();
        expect([await runTo(rig, `09:${++minute}`), labelOf(rig)], name).toEqual([[], 'Suspended']);
        await rig.call(api.controlAutomatic, { action: 'resume' });
        expect(atVenue(rig), name).toEqual(PLANNED);
      }
    }

    await rig.call(api.scheduleEvent, auction(rig, { to: '09:50' }));
    await rig.call(pullQuotes, { isins: [STRIP] });
    expect(await runTo(rig, '09:50'), 'a pull of another bond').toEqual(PLANNED);
  });

  it('raises no alert for the quote that it takes away, until that quote fails to come back', async () => {
    const rig = await quoting();
    const alerts = collect(rig, 'alert');
    const causesAt = async (time: string) => {
      await runTo(rig, time);
      rig.clock.advance(2000);
      await rig.settle();
      return alerts.map(({ cause }) => cause);
    };
    await causesAt('09:01');
    await rig.call(api.scheduleEvent, auction(rig));
    expect(await causesAt('09:10')).not.toContain('noQuote');
    expect(rig.view(rowTopic, OLO)).toMatchObject({ attention: 'quiet', nextStep: 'Paused until 09:15' });
    const id = await rig.call(api.scheduleEvent, auction(rig, { to: '16:00' }));
    expect(rig.view(rowTopic, OLO)?.nextStep).toMatch(/^Start by/);
    await rig.call(api.cancelEvent, { id });
    await rig.call(api.changeAutomatic, {
      isins: [OLO],
      plan: { reference: { kind: 'firm' } },
      fields: ['reference'],
    });
    expect(await causesAt('09:20')).toContain('noQuote');
  });

  it('says what it costs the day, and asks before it loses one', async () => {
    const rig = await quoting();
    const cost = (from: string, to: string, id?: string) =>
      rig.call(api.previewEvent, { scope: {}, from, to, id });
    // Nothing was quoted before 09:00, the window ends at 17:30, and five hours are owed.
    expect(await cost('08:00', '09:30')).toEqual({
      bonds: 1,
      byHand: 0,
      takenUs: HOUR_US / 2,
      spareUs: 3 * HOUR_US,
      shortDays: [],
    });
    expect(await cost('09:00', '12:30')).toMatchObject({ spareUs: 0, shortDays: [] });
    expect(await cost('09:00', '12:31')).toMatchObject({ shortDays: ['BGB 0 22/10/31 #92'] });

    const id = await rig.call(api.scheduleEvent, auction(rig, { from: '10:00', to: '12:00' }));
    expect(await cost('10:00', '12:00', id)).toMatchObject({ takenUs: 2 * HOUR_US });
    expect(await cost('11:00', '12:30')).toMatchObject({ takenUs: HOUR_US / 2, spareUs: HOUR_US });
    const answer = await personAt(rig).answerTo(
      api.scheduleEvent,
      auction(rig, { from: '13:00', to: '15:00' }),
    );
    expect(answer?.message).toContain('no longer make the day');
  });

  it('is refused where it cannot be meant, and waits for its day', async () => {
    const rig = await quoting();
    const fails = (terms: object, words: string) =>
      expect(rig.call(api.scheduleEvent, auction(rig, terms))).rejects.toThrow(words);
    await fails({ to: '09:05' }, 'must end after');
    await fails({ from: '08:10', to: '08:20' }, 'has passed');
    await fails({ from: '22:00', to: '23:00' }, 'closed');
    await fails({ date: '2022-03-19' }, 'No market trades');
    await fails({ scope: { group: 'OLO' } }, 'not one of the groups');

    await rig.call(api.scheduleEvent, auction(rig, { date: '2022-03-16', from: '08:55' }));
    expect(rig.view(api.scheduleTopic)).toHaveLength(1);
    expect(await runTo(rig, '09:05')).toEqual(PLANNED);
    await rig.finishDay(9 * HOUR_US);
    await rig.nextDay();
    await rig.runTo('09:00', 9 * HOUR_US);
    expect([rig.desk.date, labelOf(rig)]).toEqual(['2022-03-16', 'Paused']);
  });
});
