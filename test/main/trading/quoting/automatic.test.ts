import { describe, expect, it } from 'vitest';
import { PARTICIPANT } from '../../../../src/main/hosts/practice/first-start';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { VERSION } from '../../../../src/main/base/paths';
import { controlPractice, pullQuotes } from '../../../../src/shared/desk/api';
import * as api from '../../../../src/shared/trading/quoting/api';
import { othersMid } from '../../../../src/shared/desk/others-book';
import { MINUTE_US, SECOND_US } from '../../../../src/shared/market/time';
import type { PlanInput } from '../../../../src/shared/trading/quoting/plan';
import { hit } from '../../../support/counterparty';
import {
  atVenue,
  collect,
  DANISH,
  emptyMarket,
  labelOf,
  OLO,
  quoteByHand,
  showMarket,
  STRIP,
} from '../../../support/quoting';
import { dayUnder } from '../../../support/schemes';

// One basis point of this bond is about nine cents, so 1.2 bp allows ten.
const TEN_CENTS = { width: { kind: 'fixed', spread: '1.2' }, size: '10' } as const;
const CENTRED = ['10 95.05 / 95.15 10'];

async function quoting(plan: PlanInput = {}, isins = [OLO]) {
  const rig = await emptyMarket(isins);
  await showMarket(rig, '95.00', '95.20');
  await rig.call(api.startAutomatic, { isins: [OLO], plan: { ...TEN_CENTS, ...plan } });
  return rig;
}

const resume = (rig: Rig) => rig.call(api.controlAutomatic, { action: 'resume' });

describe('following a reference', () => {
  it("centres on the other makers' mid, and edits only beyond the hysteresis", async () => {
    const rig = await quoting();
    expect(atVenue(rig)).toEqual(CENTRED);
    await showMarket(rig, '95.02', '95.22');
    expect(atVenue(rig)).toEqual(CENTRED);
    await showMarket(rig, '95.03', '95.23');
    expect(atVenue(rig)).toEqual(['10 95.08 / 95.18 10']);
  });

  it("quotes a strip at a spread to a bond's yield, with the higher yield as its bid", async () => {
    const rig = await quoting({}, [OLO, STRIP]);
    const reference = { kind: 'bond', isin: OLO, spreadBp: '-10' } as const;
    await rig.call(api.startAutomatic, {
      isins: [STRIP],
      plan: { reference, width: { kind: 'fixed', spread: '4' } },
    });
    // 95.10 yields (100 / 95.10) ^ (1 / 9.6) - 1 = 0.525%. The size is one step over the minimum.
    expect(atVenue(rig, STRIP)).toEqual(['5.5 0.445 / 0.405 5.5']);
  });

  it('stays behind the market unless it may cross', async () => {
    const reference = { kind: 'typed', level: '95.30' } as const;
    const rig = await quoting({ reference });
    expect(atVenue(rig)).toEqual(['10 95.19 / 95.35 10']);
    expect(labelOf(rig)).toBe('Bid held back');
    expect(rig.desk.state.fills.size).toBe(0);
    await rig.call(api.startAutomatic, { isins: [OLO], plan: { ...TEN_CENTS, reference, mayCross: true } });
    expect([...rig.desk.state.fills.values()]).toMatchObject([
      { side: 'buy', price: '95.2', algorithm: 'AUTO1' },
    ]);
  });

  it('withdraws when a typed level or a pasted price expires, and returns with a new one', async () => {
    const rig = await quoting({ reference: { kind: 'typed', level: '95.10' } });
    await rig.call(api.adjustAutomatic, { isins: [OLO], sizeSteps: 2 });
    for (const bid of ['95.01', '95.00', '95.01']) {
      expect(atVenue(rig)).toHaveLength(1);
      await rig.runTo(rig.venue.nowUs + 5 * MINUTE_US, 5 * MINUTE_US);
      await showMarket(rig, bid, '95.20');
    }
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Level expired', []]);

    await rig.call(api.startAutomatic, { isins: [OLO], plan: { ...TEN_CENTS, reference: { kind: 'firm' } } });
    expect(labelOf(rig)).toBe('No price');
    await rig.call(api.pastePrices, { text: `${OLO}\t95,10`, unit: 'quoted' });
    expect(atVenue(rig)).toEqual(CENTRED);
    await rig.runTo('09:31', 16 * MINUTE_US);
    await showMarket(rig, '95.00', '95.20');
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Price expired', []]);
  });

  it('refills after the delay, and shows no undersized remainder meanwhile', async () => {
    const rig = await quoting({ refillSeconds: 20 });
    await hit(rig, { isin: OLO, side: 'sell', limit: '95.05', size: '4' });
    await rig.runTo(rig.venue.nowUs + 19 * SECOND_US);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Refilling', ['- / 95.15 10']]);
    await rig.runTo(rig.venue.nowUs + SECOND_US);
    expect(atVenue(rig)).toEqual(CENTRED);
  });

  it('skews, widens and resizes at once, however small the step', async () => {
    const rig = await quoting();
    expect(await rig.call(api.adjustAutomatic, { isins: [OLO, DANISH], bidSteps: 1, askSteps: 1 })).toEqual([
      OLO,
    ]);
    expect(atVenue(rig)).toEqual(['10 95.06 / 95.16 10']);
    await rig.call(api.adjustAutomatic, { isins: [OLO], bidSteps: -1, askSteps: 1, sizeSteps: 1 });
    expect(atVenue(rig)).toEqual(['10.5 95.05 / 95.17 10.5']);
  });

  it('starts all instruments or none', async () => {
    const rig = await emptyMarket([OLO, DANISH]);
    const start = (plan: PlanInput) => rig.call(api.startAutomatic, { isins: [OLO, DANISH], plan });
    await expect(start({ size: '12.5' })).rejects.toThrow('from 10 in steps of 5');
    await expect(start(TEN_CENTS)).rejects.toThrow('different units');
    await expect(start({ reference: { kind: 'typed', level: '95' } })).rejects.toThrow('one instrument');
    expect(rig.view(api.allAutomaticTopic)).toEqual([]);
  });
});

describe('interruptions', () => {
  it.each<[string, (rig: Rig) => unknown]>([
    ['Suspended by a pull', (rig) => rig.call(pullQuotes, {})],
    ['Suspended when the link was lost', (rig) => rig.link.cut()],
  ])('%s, it stays out until a person resumes it, also on the next day', async (words, interrupt) => {
    const rig = await quoting();
    await interrupt(rig);
    await rig.pass(10_000);
    expect(rig.desk.synchronised).toBe(true);
    expect(rig.venue.market.exchange.quotesOf(PARTICIPANT)).toEqual([]);
    await rig.finishDay(600 * MINUTE_US);
    await rig.nextDay();
    await rig.runTo('09:00', 600 * MINUTE_US);
    await showMarket(rig, '95.00', '95.20');
    expect([rig.view(api.automaticTopic, OLO)?.words, atVenue(rig)]).toEqual([words, []]);
    await resume(rig);
    expect(atVenue(rig)).toEqual(CENTRED);
  });

  it('keeps its plan over a restart, but waits for a person', async () => {
    const rig = await quoting();
    await rig.restart();
    await rig.pass(2000);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Suspended', []]);
    expect(rig.view(api.automaticTopic, OLO)?.words).toContain('by a restart');
    await resume(rig);
    expect(atVenue(rig)).toEqual(CENTRED);
  });

  it("is not suspended by a pull of another trader's quotes", async () => {
    const rig = await quoting();
    await rig.call(pullQuotes, { ofTrader: 'TRD2' });
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Quoting', CENTRED]);
  });

  it('yields to a manual edit, and takes the quote back when resumed', async () => {
    const rig = await quoting();
    await quoteByHand(rig, '95.01', '95.19');
    await showMarket(rig, '95.00', '95.30');
    expect([labelOf(rig), atVenue(rig)]).toEqual(['By hand', ['10 95.01 / 95.19 10']]);
    await resume(rig);
    expect(atVenue(rig)).toEqual(['10 95.1 / 95.2 10']);
    await rig.call(api.controlAutomatic, { action: 'stop' });
    expect([labelOf(rig), atVenue(rig)]).toEqual([undefined, []]);
  });

  it('withdraws for a halt and returns by itself', async () => {
    const rig = await quoting();
    await rig.call(controlPractice, { action: 'drill', drill: 'halt', isin: OLO });
    await rig.pass(1000);
    expect([labelOf(rig), rig.venue.market.exchange.quotesOf(PARTICIPANT)]).toEqual(['Halted', []]);
    await rig.runTo('10:00', 60 * MINUTE_US);
    await showMarket(rig, '95.00', '95.20');
    expect(atVenue(rig)).toEqual(CENTRED);
  });
});

describe('in a simulated market', () => {
  it("takes over the colleague's quote, makes the day, and stops when the hours are in", async () => {
    const rig = await emptyMarket([OLO], { venue: { colleague: true, scenario: { takers: false } } });
    expect(rig.desk.liveQuotes(OLO)).toMatchObject([{ algorithm: 'SIMQ' }]);
    const refused = collect(rig, 'refused');
    await rig.runTo('09:10');
    await rig.call(api.startAutomatic, { isins: [OLO], plan: {} });
    expect(rig.desk.liveQuotes(OLO)).toMatchObject([{ quoteId: 'Q1', algorithm: 'AUTO1' }]);
    await rig.runTo('17:00', 2 * MINUTE_US);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Hours in', []]);
    expect(othersMid(rig.desk, OLO)).not.toBeNull();
    await rig.finishDay(10 * MINUTE_US);

    expect(dayUnder(rig.desk, OLO)).toMatchObject({ capBasis: 'final', ratio: 1 });
    expect(dayUnder(rig.desk, OLO, 'strategy').compliantSeconds).toBeGreaterThanOrEqual(4.25 * 3600);
    expect(refused).toEqual([]);
  });
});

describe('on a real link', () => {
  it('needs a recorded certification for this version, and stops when that is revoked', async () => {
    const rig = await emptyMarket();
    await showMarket(rig, '95.00', '95.20');
    Object.assign(rig.core, { mode: 'live' });
    const changes = collect(rig, 'settingChanged');
    const start = () => rig.call(api.startAutomatic, { isins: [OLO], plan: TEN_CENTS });
    const older = {
      algorithm: 'AUTO1',
      version: '0.0.0',
      approver: 'Head of desk',
      evidence: 'Test log',
      trader: 'TRD1',
      atUs: 0,
    };
    rig.core.firmLog.append(rig.core.author, { kind: 'certificate', from: rig.desk.date, body: older });
    await expect(start()).rejects.toThrow(`not certified for Bestfive ${VERSION}`);

    await rig.call(api.certifyAlgorithm, { approver: 'Head of desk', evidence: 'Test log' });
    expect(changes.at(-1)).toMatchObject({ value: { certificates: [older, { version: VERSION }] } });
    await start();
    expect(atVenue(rig)).toEqual(CENTRED);
    await rig.call(api.revokeCertificate, {});
    await rig.pass(1000);
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Suspended', []]);
  });
});
