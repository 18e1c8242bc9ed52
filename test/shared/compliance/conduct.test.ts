import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { ObligationVerdict } from '../../../src/shared/obligations/results';
import { activitySlice } from '../../../src/shared/compliance/conduct/activity';
import { lastKnownPeers, sustainableEdits } from '../../../src/shared/compliance/conduct/edits';
import { escalation, RUNGS } from '../../../src/shared/compliance/conduct/escalation';
import { orderToTrade } from '../../../src/shared/compliance/conduct/order-to-trade';
import { activityOf, quarterEdits } from '../../../src/shared/compliance/conduct/quarter-edits';
import { present } from '../../support/present';
import { BOND, deskFor } from './support';

const HOUR_US = 3_600_000_000;
const NO_LIMITS = { byNumber: null, byVolume: null };

describe('sustainable edits', () => {
  // Threshold one is 100,000 × 1.3 = 130,000, and threshold two is 50 × 1.3 = 65.
  const peers = {
    quarter: '2021-Q4',
    segment: 'FI',
    averageHours: '400',
    averageBonds: '25',
    meanNormalisedEdits: '100000',
    meanEditsPerMillion: '50',
  };
  // 20 bonds for 300 hours each.
  const judge = (edits: number, passiveMillions: number) =>
    sustainableEdits(
      { edits, quotedUs: 6000 * HOUR_US, bonds: 20, passiveSize: passiveMillions * 1e6 },
      peers,
      '1.3',
    );

  it("scales the firm's rate to the peers' hours and bonds", () => {
    // 90,000 ÷ 300 ÷ 20 = 15, and 15 × 400 × 25 = 150,000. 90,000 ÷ 1,200 = 75.
    expect(judge(90_000, 1200)).toMatchObject({
      hours: 300,
      rate: 15,
      perMillion: 75,
      against: { normalised: 150_000, thresholdOne: 130_000, thresholdTwo: 65, sustainable: false },
    });
  });

  it.each([
    ['above the first alone', 90_000, 1500, true],
    ['above the second alone', 60_000, 100, true],
    ['exactly on the first: 78,000 ÷ 6,000 × 10,000', 78_000, 100, true],
    ['one edit over the first', 78_001, 100, false],
    ['exactly on the second: 91,000 ÷ 1,400', 91_000, 1400, true],
    ['one edit over the second', 91_001, 1400, false],
    ['above the first with no passive trade', 90_000, 0, false],
    ['no edit and no trade', 0, 0, true],
  ])('%s', (_, edits, passive, sustainable) => {
    expect(judge(edits, passive).against?.sustainable).toBe(sustainable);
  });

  it("takes the latest thresholds of the market that are not a later quarter's", () => {
    const corrected = { ...peers, averageBonds: '26' };
    const all = [
      { ...peers, quarter: '2022-Q2' },
      peers,
      corrected,
      { ...peers, quarter: '2022-Q1', segment: 'BE' },
    ];
    expect(lastKnownPeers(all, 'FI', '2022-Q1')).toBe(corrected);
    expect(lastKnownPeers(all, 'FI', '2021-Q3')).toBeNull();
  });
});

describe('a day of messages', () => {
  function tradedDay() {
    const day = deskFor();
    const fill = (time: string, tradeId: string, size: string, passive: boolean) =>
      day.report(time, { kind: 'fill', tradeId, isin: BOND, side: 'buy', price: '100', size, passive });
    const order = (time: string, filled: string, killed: string) =>
      day.report(time, { kind: 'orderDone', requestId: time, isin: BOND, filled, killed });
    // Each line: orders, volume.
    day.quote('09:00', 'entered', '100.00x10', '100.10x10'); // 2, 20
    day.quote('09:30', 'amended', '100.01x10', '100.10x10'); // 4, 40; an edit
    day.quote('10:00', 'amended', '100.01x15', '100.10x15'); // 4, 50; sizes only
    fill('10:30', 'a', '5', true);
    day.quote('10:30', 'filled', '100.01x10', '100.10x15');
    day.quote('11:00', 'withdrawn'); // 2, 25
    day.quote('11:30', 'entered', '99.00x10'); // 1, 10
    day.quote('11:45', 'pulled');
    fill('12:00', 'b', '10', false);
    order('12:00', '10', '0'); // 1, 10
    order('12:10', '0', '20'); // 2, 40
    day.quote('13:00', 'entered', '100.00x10', '100.10x10'); // 2, 20
    day.quote('15:00', 'disconnected', '100.00x10', '100.10x10', { state: 'suspended' });
    return day.desk;
  }

  function ratioUnder(limits: Parameters<typeof orderToTrade>[2], desk = tradedDay()) {
    return orderToTrade(
      present(desk.slice(activitySlice).byIsin.get(BOND)),
      present(desk.state.rules.rulebooks[0].orderCounts),
      limits,
    );
  }

  it('gives the order-to-trade ratio, leaving out kills and disconnections', () => {
    const ratio = ratioUnder(NO_LIMITS);
    expect(ratio).toMatchObject({
      orders: 18,
      transactions: 2,
      byNumber: 8,
      orderVolume: 215,
      tradedVolume: 15,
      overLimit: false,
    });
    expect(ratio.byVolume).toBeCloseTo(13.3333, 4);
  });

  it('counts a mid-price order once however often it is reported, and twice if it is cancelled', () => {
    const day = deskFor();
    const report = (orderId: string, state: string, filled: string) =>
      day.report('10:00', { kind: 'midOrder', isin: BOND, orderId, size: '30', filled, state });
    report('a', 'resting', '0');
    report('a', 'resting', '10');
    report('a', 'cancelled', '10'); // 2, 30 + 20
    report('b', 'resting', '0');
    report('b', 'pulled', '0'); // 1, 30
    expect(ratioUnder(NO_LIMITS, day.desk)).toMatchObject({ orders: 3, orderVolume: 80 });
  });

  it('is over a limit only above it', () => {
    expect(ratioUnder({ byNumber: 8, byVolume: 13.34 }).overLimit).toBe(false);
    expect(ratioUnder({ byNumber: 7.9, byVolume: null }).overLimit).toBe(true);
    expect(ratioUnder({ byNumber: null, byVolume: 13.33 }).overLimit).toBe(true);
  });

  it('has no ratio before the first trade, but warns of one that the first trade would not mend', () => {
    const day = deskFor();
    day.quote('09:00', 'entered', '100.00x10', '100.10x10');
    day.quote('09:30', 'amended', '100.01x10', '100.10x10');
    expect(ratioUnder({ byNumber: 4, byVolume: null }, day.desk)).toMatchObject({
      byNumber: null,
      overLimit: true,
    });
  });

  it('counts only changes of price as edits, over the hours quoted', () => {
    // Two-sided from 09:00 to 11:00 and from 13:00 to 15:00.
    expect(quarterEdits(activityOf(tradedDay()), '2022-Q1', [], '1.3')).toEqual([
      {
        segment: 'FI',
        edits: 1,
        hours: 4,
        bonds: 1,
        rate: 0.25,
        passiveMillions: 5,
        perMillion: 0.2,
        against: null,
      },
    ]);
  });
});

describe('escalation', () => {
  const rules = { warning: 3, demotion: 2, removal: 3 };
  const LETTERS: Record<string, ObligationVerdict> = { x: 'missed', '.': 'met', '?': 'undetermined' };
  const ladder = (months: string) =>
    escalation(
      Array.from(months, (letter) => present(LETTERS[letter])),
      rules,
    );

  it.each([
    ['', 'clear', 3],
    ['xx', 'clear', 1],
    ['xx.xx', 'clear', 1],
    ['xxx', 'warning', 2],
    ['xxxx', 'warning', 1],
    ['xxxx.x', 'warning', 1],
    ['xxxxx', 'demotion', 1],
    ['xxx..xx', 'demotion', 1],
    ['xxxxx.', 'demotion', 3],
    ['xxxxx.xx', 'demotion', 1],
    ['xxxxxx', 'removal', undefined],
    ['xxx.xxx.', 'removal', undefined],
  ])('%s reaches %s', (months, rung, afterMonths) => {
    const { certain } = ladder(months);
    expect([certain.rung, certain.next?.afterMonths]).toEqual([rung, afterMonths]);
  });

  it('brackets whatever the undetermined months turn out to be', () => {
    const month = fc.constantFrom(['x', 'x'], ['x', 'x'], ['.', '.'], ['?', 'x'], ['?', '.']);
    fc.assert(
      fc.property(fc.array(month, { maxLength: 14 }), (months) => {
        const known = ladder(months.map(([shown]) => shown).join(''));
        const level = RUNGS.indexOf(ladder(months.map(([, truth]) => truth).join('')).certain.rung);
        expect(level).toBeGreaterThanOrEqual(RUNGS.indexOf(known.certain.rung));
        expect(level).toBeLessThanOrEqual(RUNGS.indexOf(known.atWorst.rung));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
