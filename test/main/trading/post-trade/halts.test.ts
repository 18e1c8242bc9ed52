import { describe, expect, test } from 'vitest';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { changeQuote, dayChartTopic, rowTopic } from '../../../../src/shared/desk/api';
import { limitsTopic, noticesTopic } from '../../../../src/shared/trading/halts/api';
import { controlReplay, openReplay } from '../../../../src/shared/audit/replay/api';
import { wouldTripBreaker } from '../../../../src/shared/trading/halts/slice';
import { terminalInstant, HOUR_US, MINUTE_US, SECOND_US } from '../../../../src/shared/market/time';
import { formatMicros, toMicros } from '../../../../src/shared/market/units';
import { asCounterparty, hit } from '../../../support/counterparty';
import { BOND, calmRig, drill, lastTrade, quote, wait } from './support';
import { dayUnder } from '../../../support/schemes';

const TICK = 10_000;
const halts = (rig: Rig) => rig.view(noticesTopic).halts;
const notices = (rig: Rig) => rig.view(noticesTopic).notices;
const quotedSeconds = (rig: Rig) => dayUnder(rig.desk, BOND).quotedSeconds;
const exemptions = (rig: Rig) =>
  [...rig.desk.state.exemptions.values()].filter(({ id }) => id.startsWith('notice'));
const rejection = (rig: Rig) => rig.desk.instrument(BOND).rejection?.reason;

/** The tightest low limit that the terminal shows, of one type. */
function lowLimit(rig: Rig, type: 'static' | 'dynamic') {
  const limits = rig.view(limitsTopic, BOND).limits.filter((limit) => limit.type === type);
  return Math.max(...limits.map((limit) => toMicros(limit.low)));
}

async function tradeAt(rig: Rig, price: number) {
  await quote(rig, formatMicros(price), '150');
  await hit(rig, { isin: BOND, side: 'sell', limit: formatMicros(price), size: '2.5' });
}

async function reported(rig: Rig) {
  await rig.finishDay(HOUR_US);
  return evaluateRecords(new RecordSet([rig.core.dataDir], 'practice')).days.find(
    ({ isin }) => isin === BOND,
  );
}

describe('circuit breakers', () => {
  test('a trade at the limit on screen passes; a tick past it is made, and halts the instrument', async () => {
    const rig = await calmRig('09:00');
    const low = lowLimit(rig, 'dynamic');
    expect([
      wouldTripBreaker(rig.desk, BOND, low),
      wouldTripBreaker(rig.desk, BOND, low - TICK)?.limit.type,
    ]).toEqual([null, 'dynamic']);
    await tradeAt(rig, low);
    expect(halts(rig)).toEqual([]);
    await tradeAt(rig, low - TICK);
    expect(rig.desk.state.fills.size).toBe(2);
    expect(halts(rig)).toMatchObject([{ haltType: 'dynamic', endedUs: null }]);
  });

  test('a composite that comes within 60 seconds after the trade trips the breaker too', async () => {
    const rig = await calmRig('09:00');
    await tradeAt(rig, lowLimit(rig, 'dynamic') + 50 * TICK);
    await drill(rig, 'thresholds');
    expect(halts(rig)).toEqual([]);
    await wait(rig, MINUTE_US);
    expect(halts(rig)[0]?.reason).toContain('BondVision composite');
  });

  test('in the offer phase a trip is reported but halts nothing', async () => {
    const rig = await calmRig('08:05');
    await drill(rig, 'halt');
    expect(halts(rig)).toEqual([]);
    expect(notices(rig)).toMatchObject([{ title: 'Breaker tripped, no halt' }]);
  });

  test('a halt names its type and end, stops quotes and orders, and its time is lost', async () => {
    const rig = await calmRig('09:00');
    await quote(rig, '90', '90.05');
    await rig.runTo('09:10');
    await drill(rig, 'halt');
    const expectedEndUs = terminalInstant(rig.desk.date, '09:16');
    expect(halts(rig)).toMatchObject([{ haltType: 'static', expectedEndUs }]);
    expect(rig.view(rowTopic, BOND)?.counting.reason).toBe('halted');
    await quote(rig, '90', '90.05');
    expect(rejection(rig)).toBe('Trading is halted until about 09:16');
    expect(await hit(rig, { isin: BOND, side: 'buy', limit: '99', size: '5' })).toMatchObject([
      { kind: 'rejected' },
    ]);

    await rig.runTo('09:16');
    expect(halts(rig)).toMatchObject([{ endedUs: expectedEndUs, quotesToResume: ['Q1'] }]);
    expect(halts(rig)[0]?.effect).toContain('0:06:00 of the window');
    expect(rig.view(dayChartTopic, BOND)?.schemes[1].strip.at(-1)?.reason).toBe('halted');
    await rig.call(changeQuote, { isin: BOND, quoteId: 'Q1', kind: 'resumeQuote' });
    const day = await reported(rig);
    expect(day.quotedSeconds).toBe(8.5 * 3600 - 6 * 60);
    expect(rig.desk.obligations(BOND)[0]?.counted).toHaveLength(1);
  });

  test('a halt also stops trades outside the book, as on BondVision', async () => {
    const rig = await calmRig('09:00');
    const party = { participant: 'OTHER', trader: 'T', algorithm: null, passive: false, marketMaking: false };
    const trade = { isin: BOND, price: 93e6, size: 5e6, buyer: party, seller: party, origin: 'request' };
    expect(rig.venue.market.vetoOf(trade)).toBeNull();
    await drill(rig, 'halt');
    expect(rig.venue.market.vetoOf(trade)).toContain('halted');
  });

  test('a halt is still there after a restart of the terminal', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'halt');
    await rig.restart();
    expect(halts(rig)).toMatchObject([{ haltType: 'static', endedUs: null }]);
  });

  test('changed thresholds move the limits in the terminal and at the venue alike', async () => {
    const rig = await calmRig('09:00');
    const before = lowLimit(rig, 'dynamic');
    await drill(rig, 'thresholds');
    const after = lowLimit(rig, 'dynamic');
    expect(after).toBeGreaterThan(before + TICK);
    await tradeAt(rig, after - TICK);
    expect(halts(rig)).toHaveLength(1);
  });
});

describe('notices', () => {
  test('a suspension stops the firm alone, costs the time, and brings no exemption', async () => {
    const rig = await calmRig('09:00');
    await quote(rig, '90', '90.05');
    await drill(rig, 'suspension');
    await quote(rig, '90', '90.05');
    expect(rejection(rig)).toBe('The participant is suspended from the market');
    const order = await hit(rig, { isin: BOND, side: 'buy', limit: '90.05', size: '5' });
    expect(order).toMatchObject([{ kind: 'orderDone', filled: '0' }]);
    await rig.runTo('09:05');
    expect([quotedSeconds(rig), exemptions(rig), rig.view(noticesTopic)?.suspended]).toEqual([0, [], false]);
    await quote(rig, '90', '90.05');
    expect(rig.desk.liveQuotes(BOND)).toHaveLength(1);
  });

  test('extended hours keep the market and the record open, but not the window', async () => {
    const rig = await calmRig('17:00');
    await quote(rig, '90', '90.05');
    await drill(rig, 'hours');
    await drill(rig, 'hours');
    await rig.runTo('18:29', 15 * MINUTE_US);
    expect([rig.desk.state.phase, rig.core.recorder.sealed, quotedSeconds(rig)]).toEqual([
      'open',
      false,
      1800,
    ]);
    await rig.runTo('18:40');
    expect([rig.desk.state.phase, rig.core.recorder.sealed, exemptions(rig)]).toEqual(['closed', true, []]);
  });

  test('a postponed start moves the phases and proposes an exemption, which changes no figure', async () => {
    const rig = await calmRig('07:40');
    await drill(rig, 'hours');
    await rig.runTo('08:29', 15 * MINUTE_US);
    expect(rig.desk.state.phase).toBe('preMarket');
    expect(exemptions(rig)).toMatchObject([{ state: 'proposed', exemption: { to: '08:30' } }]);
    expect(rig.desk.obligations(BOND)[0]?.requiredUs.valueOf()).toBe(5 * HOUR_US);
  });

  test("changed lots bind the terminal and the venue, outlast a change of rules, and leave the obligation's size", async () => {
    const rig = await calmRig('09:00');
    const { rules } = rig.desk.state;
    await drill(rig, 'lots');
    rig.core.recorder.record({ kind: 'rulesChanged', rules, reason: 'a test' });
    await expect(quote(rig, '90', '90.05', '4.5')).rejects.toThrow("under the venue's minimum of 5");
    expect(await hit(rig, { isin: BOND, side: 'buy', limit: '99', size: '4.5' })).toMatchObject([
      { kind: 'rejected' },
    ]);
    expect(await hit(rig, { isin: BOND, side: 'buy', limit: '99', size: '5' })).toMatchObject([
      { kind: 'orderDone' },
    ]);
    expect(rig.desk.obligations(BOND)[0]?.minSize).toBe(toMicros('10'));
  });

  test('a throttle refuses the sixth message of a second, but never a pull', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'throttle');
    const order = { isin: BOND, side: 'buy', limit: '90', size: '5' } as const;
    const answers = [];
    for (let count = 0; count < 6; count++) answers.push((await hit(rig, order))[0]?.kind);
    expect(answers).toEqual([...Array(5).fill('orderDone'), 'rejected']);
    expect(await asCounterparty(rig, { kind: 'pull' })).toMatchObject([{ kind: 'pulled' }]);
    await wait(rig, SECOND_US);
    expect(await hit(rig, order)).toMatchObject([{ kind: 'orderDone' }]);
  });

  test('exceptional circumstances are cut out of the window, live, at the venue and in the report', async () => {
    const rig = await calmRig('16:00');
    await quote(rig, '90', '90.05');
    await drill(rig, 'exceptionalCircumstances');
    await rig.runTo('16:10', 10 * MINUTE_US);
    expect([rig.view(rowTopic, BOND)?.counting.reason, quotedSeconds(rig)]).toEqual(['exempt', 0]);
    expect(rig.desk.obligations(BOND)[0]?.requiredUs.valueOf()).toBeCloseTo((5 * HOUR_US * 9) / 9.5);
    const day = await reported(rig);
    expect(day.quotedSeconds).toBe(3600);
    expect(Number(rig.desk.instrument(BOND).venue[0].quotedSeconds)).toBe(3600);
    await rig.restart();
    expect(exemptions(rig)).toMatchObject([
      { state: 'accepted', exemption: { from: '16:00:00', to: '16:30:00' } },
    ]);
  });

  test('an incident cancels the trades made during it and no others, and proposes an exemption', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'fatFinger');
    const before = lastTrade(rig).tradeId;
    await wait(rig, 10 * MINUTE_US + 1);
    await drill(rig, 'incident');
    expect(lastTrade(rig).status).toBe('cancelled');
    expect(rig.venue.market.cancelledTrades.has(before)).toBe(false);
    expect(exemptions(rig)).toMatchObject([
      { state: 'proposed', exemption: { from: '09:00:00', to: '09:10:00' } },
    ]);
  });
});

test('a replay shows a halt, a notice and a trade as they stood at each moment', async () => {
  const rig = await calmRig('09:00');
  const shown = () => structuredClone([rig.view(noticesTopic), rig.view(limitsTopic, BOND), lastTrade(rig)]);
  const moments = new Map<number, unknown>();
  for (const name of ['counterpartyRequest', 'halt', 'incident'] as const) {
    await drill(rig, name);
    await wait(rig, 30 * SECOND_US);
    moments.set(rig.venue.nowUs, shown());
    await wait(rig, SECOND_US);
  }
  expect(new Set([...moments.values()].map((it) => JSON.stringify(it))).size).toBe(3);
  await rig.core.recorder.journal.flush();
  await rig.call(openReplay, { date: rig.desk.date });
  for (const [atUs, live] of moments) {
    await rig.call(controlReplay, { action: 'seek', atUs });
    expect(shown()).toEqual(live);
  }
});

describe('drills', () => {
  test('a fast market widens the book, and then passes', async () => {
    const rig = await calmRig('09:00', { scenario: { takers: false } });
    const width = () => {
      const { bids, asks } = rig.desk.instrument(BOND).book;
      return toMicros(asks[0][0]) - toMicros(bids[0][0]);
    };
    const calm = width();
    await drill(rig, 'fastMarket');
    const fast = width();
    await wait(rig, 6 * MINUTE_US);
    expect(fast).toBeGreaterThan(1.5 * calm);
    expect(width()).toBeLessThan(fast);
  });

  test('a lost link suspends the quotes, and comes back by itself', async () => {
    const rig = await calmRig('09:00');
    await quote(rig, '90', '90.05');
    await drill(rig, 'lostLink');
    await rig.pass(10_000);
    expect(rig.desk.synchronised).toBe(false);
    await rig.pass(30_000);
    expect([rig.desk.synchronised, rig.desk.instrument(BOND).quotes.get('Q1')?.state]).toEqual([
      true,
      'suspended',
    ]);
  });

  test('one that needs a trade says why it cannot start before the offer phase', async () => {
    await expect(drill(await calmRig('07:40'), 'fatFinger')).rejects.toThrow(
      'Nothing trades before the offer phase',
    );
  });
});
