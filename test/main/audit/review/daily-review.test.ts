import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import PDFDocument from 'pdfkit';
import readWorkbook from 'read-excel-file/node';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { complianceReport } from '../../../../src/main/audit/reports/compliance';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { recordsOverview, signDayOff } from '../../../../src/shared/audit/records/api';
import { reviewCases, reviewDay, saveCase } from '../../../../src/shared/audit/review/api';
import {
  actWords,
  hasShortfall,
  itemWords,
  reviewSummary,
  type Review,
} from '../../../../src/shared/audit/review/review';
import { terminalInstant, DAY_US } from '../../../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { review as officerAt } from '../records/officer';
import { AUTHOR, BILL, MONDAY, TUESDAY, workstation } from '../records/scripted';
import { tamper } from '../../storage/journal/tamper';
import { lineText } from '../../../../src/shared/audit/review/cases';
import { ruleDifferences } from '../../../../src/shared/audit/review/rule-differences';

const TYPED = '=cmd() <b>Сбой';
/** A code that is made up, with check digits that fit. */
const LEI = 'TEST00SIMULATED00056';

function billAlone(date: string) {
  const rules = rulesOn(BUILT_IN_RULES, date);
  return { ...rules, instruments: rules.instruments.filter(({ isin }) => isin === BILL) };
}

function by(author: string, date: string, time: string, recordedUs = 1) {
  return { author, account: 'desk', recordedUs, venueUs: terminalInstant(date, time) };
}

/** The bill is quoted for two hours, and one more is not observed. */
async function eventfulDay() {
  const desk = await workstation();
  await desk.open(MONDAY, billAlone(MONDAY));
  const set = (name: string, before: object, value: object) =>
    desk.record({ kind: 'settingChanged', name, before, value, trader: 'T1' });
  set('orderToTrade', { byNumber: null }, { byNumber: 1 });
  set('firm', {}, { lei: LEI, mics: ['XAAA', `${billAlone(MONDAY).instruments[0].segment}=XBBB`] });
  desk.quote('09:00');
  const trade = { kind: 'fill', isin: BILL, side: 'buy', price: '-0.55', size: '25', tradeId: 't1' };
  desk.report('09:30', { ...trade, quoteId: 'q', passive: true, marketMaking: true, ...AUTHOR });
  const limits = ['the size is over 100'];
  desk.record({ kind: 'limitOverridden', commandId: 'c', isin: BILL, limits, reason: TYPED, trader: 'T1' });
  desk.record({ kind: 'fillStop', isin: BILL, sinceUs: 0, fills: 8, seconds: 30 });
  desk.record({ kind: 'fillStopLifted', isin: BILL, trader: 'T1' });
  desk.withdraw('11:00');
  desk.receive('12:00', { kind: 'confirmed' });
  desk.receive('13:00', { kind: 'gap', reason: 'Lost' });
  desk.snapshot('13:00');
  await desk.seal([{ isin: BILL, quotedSeconds: '10800' }]);
  const folder = await desk.close();
  const log = new FirmLog(folder, 'practice');
  const exemption = { date: MONDAY, from: '12:00', to: '13:00', reason: 'Outage' };
  const tested = { algorithm: 'AUTO1', version: '1.0.0', approver: 'Risk', evidence: 'Test log' };
  log.append(
    by('T1', MONDAY, '10:00'),
    { kind: 'limits', from: MONDAY, body: { changes: { 'EUR.maxSize': '5000' }, reason: 'Auction' } },
    {
      kind: 'ruleChange',
      from: TUESDAY,
      body: { change: { type: 'passMark', group: 'FI-RFG', passMark: '0.5' }, reason: 'Notice' },
    },
    { kind: 'certificate', from: MONDAY, body: { ...tested, trader: 'T1', atUs: 1 } },
    { kind: 'exemption', from: MONDAY, body: { id: 'x', state: 'proposed', exemption } },
  );
  return { folder, log };
}

function linesOf({ items }: Review, kind: string) {
  return items
    .filter((it) => it.kind === kind)
    .map((it) => [itemWords(it), actWords(it), ...it.details].filter(Boolean).join(' | '));
}

async function importedFolder(...rows: string[]) {
  const [folder, path] = [tempDir(), join(tempDir(), 'quotes.csv')];
  writeFileSync(path, ['time,isin,bid,bid_size,ask,ask_size', ...rows].join('\n'));
  const { status, out, err } = await runCommand('import', 'quotes', path, '--data-dir', folder, '--json');
  expect(status, err).toBe(0);
  return { folder, id: JSON.parse(out).id as string };
}

describe('the daily review', () => {
  it('lists each kind of item, and is the same on the screen and in the report', async () => {
    const { folder } = await eventfulDay();
    const { cannotSign, warnings, database, ...review } = await officerAt([folder]).call(reviewDay, {
      date: MONDAY,
    });
    const report = await complianceReport(new RecordSet([folder], 'practice'), { nowUs: 0, officerDirs: [] });
    expect(report.dailyReview).toEqual(review);
    expect([cannotSign, database, warnings, hasShortfall(review)]).toEqual([null, null, [], true]);
    const kinds = [...new Set(review.items.map(({ kind }) => kind))];
    expect(Object.fromEntries(kinds.map((kind) => [kind, linesOf(review, kind)]))).toMatchInlineSnapshot(`
      {
        "certificate": [
          "AUTO1 certified for Bestfive 1.0.0. Answering for the tests: Risk. Evidence: Test log | By T1 (account desk). No second approval",
        ],
        "difference": [
          "Time quoted: ours 2:00:00 to 3:00:00, the venue's 3:00:00 | Not observed by the terminal: 1:00:00, as long as the difference | No quote in our record: 1:00:00, as long as the difference",
        ],
        "exemption": [
          "The venue has not been notified: 2022-03-14, 12:00 to 13:00 | By T1. Reason: Outage",
        ],
        "incident": [
          "Reports from the venue were lost: Lost",
        ],
        "limits": [
          "Size of an order or a side, million EUR: 100 → 5000 | By T1 (account desk). Reason: Auction. No second approval",
        ],
        "messages": [
          "4 orders to 1 trade: by number 3.0 (limit 1)",
        ],
        "override": [
          "The size is over 100 | By T1. Reason: =cmd() <b>Сбой. No second approval",
        ],
        "rules": [
          "Pass mark of 50% for FI-RFG. In force from 2022-03-15. Commitments: 75% → 50% | By T1 (account desk). Reason: Notice. No second approval",
        ],
        "setting": [
          "Order to trade. By number: not set → 1 | By T1",
          "Firm. LEI: not set → TEST00SIMULATED00056; MICs: not set → XAAA, DK=XBBB | By T1",
        ],
        "shortfall": [
          "Commitments 0.0% to 60.0%, Strategy 47.0% to 70.5%: no quote for 4:30:00 | Commitments: quoted 2:00:00 to 3:00:00 of 5:00:00; no quote for 4:30:00 | Strategy: compliant 2:00:00 to 3:00:00 of 4:15:00; no quote for 4:30:00",
        ],
        "stop": [
          "2 stop events. The first: Quoting stopped after 8 fills within 30 seconds | 09:30:00 Quoting stopped after 8 fills within 30 seconds | 09:30:00 Quoting allowed again after repeated fills (T1)",
        ],
        "unobserved": [
          "Up to 1:00:00 on 1 instrument | 12:00:00 to 13:00:00: DGTB 0 01/06/22 SKBV 22 / II",
        ],
      }
    `);
    expect(reviewSummary(review).join()).not.toContain(TYPED);
  });

  it('gives what is changed after the seal or on a holiday to the next trading day', async () => {
    const { folder, log } = await eventfulDay();
    const raise = (size: string, ...when: [string, string]) =>
      log.append(by('T1', ...when, 9e15), {
        kind: 'limits',
        from: when[0],
        body: { changes: { 'EUR.maxSize': size } },
      });
    raise('6000', MONDAY, '20:00');
    raise('10', '2022-03-19', '10:00');
    const { call } = officerAt([folder]);
    expect((await call(recordsOverview, {})).reviewDates.map(({ date }) => date)).toEqual([
      '2022-03-21',
      TUESDAY,
      MONDAY,
    ]);
    const limitsOn = async (date: string) => linesOf(await call(reviewDay, { date }), 'limits');
    expect(await limitsOn(MONDAY)).toHaveLength(1);
    expect(await limitsOn(TUESDAY)).toEqual([expect.stringMatching(/5000 → 6000 .*No second approval/)]);
    expect(await limitsOn('2022-03-21')).toEqual([expect.stringMatching(/6000 → 10 \| By T1[^.]*$/)]);
  });

  it('says why a day fell short, and what will miss its month, with no hindsight', async () => {
    const quote = (time: string, sides: string) => `2022-03-${time},${BILL},${sides}`;
    const first = [quote('01 09:00:00', '-0.2,100,-0.6,100'), quote('01 16:30:00', ',,,')];
    const { folder } = await importedFolder(...first, quote('31 09:00:00', '-0.55,1,-0.6,1'));
    const { call } = officerAt([folder], folder, 'live');
    const ofBill = async (date: string, kind: string) =>
      (await call(reviewDay, { date })).items.find((it) => it.isin === BILL && it.kind === kind);
    expect((await ofBill('2022-03-01', 'shortfall'))?.details).toMatchInlineSnapshot(`
      [
        "Commitments: quoted 7:30:00 of 5:00:00; best hours too wide: 40 bp, with a cap of 8",
        "Strategy: compliant 0:00:00 of 4:15:00; too wide for 7:30:00",
      ]
    `);
    expect((await ofBill('2022-03-31', 'shortfall'))?.details).toMatchInlineSnapshot(`
      [
        "Commitments: quoted 7:30:00 of 5:00:00; best hours too small: 1 million, of 100 required",
        "Strategy: compliant 0:00:00 of 4:15:00; too small for 7:30:00",
      ]
    `);
    expect((await ofBill('2022-03-01', 'balance'))?.summary).toBe(
      'Behind on the Strategy in 2022-03: balance -4:15:00; needs 4:26:36 a day on the 22 days left',
    );
    expect((await ofBill('2022-03-24', 'balance'))?.summary).toMatch(/^Will miss the Strategy in 2022-03/);
  });

  it('opens the PDF and the workbook, and stays out of an evidence pack', async () => {
    const { folder } = await eventfulDay();
    const [out, own] = [tempDir(), ['--data-dir', tempDir()]];
    const drawn: string[] = [];
    const text = vi.spyOn(PDFDocument.prototype, 'text').mockImplementation(function (
      this: PDFKit.PDFDocument,
      words,
    ) {
      if (this.bufferedPageRange().count === 1) drawn.push(words);
      return this;
    });
    onTestFinished(() => text.mockRestore());
    await runCommand('report', folder, '--out', join(out, 'r.pdf'), ...own);
    for (const words of ['Daily review', '100 → 5000', TYPED, 'No second approval', 'Not signed off', LEI])
      expect(drawn.join('')).toContain(words);
    await runCommand('report', folder, '--out', join(out, 'r.xlsx'), ...own);
    const [{ sheet, data }] = await readWorkbook(join(out, 'r.xlsx'));
    expect([sheet, data.find((row) => row[1] === 'Override')?.slice(4, 7)]).toEqual([
      'Daily review',
      ['T1', TYPED, 'No second approval'],
    ]);
    drawn.length = 0;
    await runCommand('evidence', folder, '--date', MONDAY, '--out', join(out, 'pack'), ...own);
    expect(drawn.join('')).toContain('Daily compliance report');
    expect(drawn.join('')).not.toContain('5000');
  });
});

it('gives the old and new values of a list and of a rulebook, and no others', () => {
  const [old, rulebook] = [billAlone(MONDAY), structuredClone(billAlone(MONDAY).rulebooks[0])];
  const [scheme] = rulebook.schemes;
  const edition = {
    ...rulebook,
    validFrom: TUESDAY,
    schemes: [{ ...scheme, time: '06:00' }, ...rulebook.schemes.slice(1)],
  };
  expect(ruleDifferences([], { from: MONDAY, change: { type: 'rulebook', rulebook: edition } })).toEqual([
    { name: 'Valid from', old: rulebook.validFrom, new: TUESDAY },
    { name: `Schemes ${scheme.id} time`, old: scheme.time, new: '06:00' },
  ]);
  const instruments = [{ ...old.instruments[0], assigned: false }];
  const lists = [{ validFrom: TUESDAY, source: 'A notice', instruments }];
  expect(ruleDifferences([], { from: MONDAY, change: { type: 'lists', lists } })).toEqual([
    { name: expect.stringContaining(BILL), old: 'obligated', new: 'not obligated' },
  ]);
});

describe('cases and sign-off', () => {
  it('follow an item to its closure, and record what was open', async () => {
    const { folder } = await eventfulDay();
    const { call } = officerAt([folder]);
    const { items } = await call(reviewDay, { date: MONDAY });
    const form = {
      officer: 'Officer',
      date: MONDAY,
      item: items[0].id,
      title: 'Override',
      owner: 'Desk head',
    };
    const save = (state: 'open' | 'closed', text: string, cause: 'Intended' | null = null) =>
      call(saveCase, { ...form, state, text, cause });
    const sign = (seen?: string[]) => call(signDayOff, { officer: 'Officer', date: MONDAY, text: '', seen });
    await Promise.all([save('open', 'Asked'), save('open', 'Asked')]);
    await expect(sign([])).rejects.toThrow('gained an item');
    await sign(items.map(({ id }) => id));
    await expect(save('closed', 'Done')).rejects.toThrow('Choose the cause');
    await expect(save('closed', ' ', 'Intended')).rejects.toThrow('how the case was settled');
    await save('closed', 'Agreed by telephone', 'Intended');
    await expect(save('open', '')).rejects.toThrow('This case is closed');
    await sign();
    expect(await call(reviewCases, {})).toMatchObject([
      {
        state: 'closed',
        owner: 'Desk head',
        cause: 'Intended',
        steps: [{ title: 'Opened. Owner: Desk head' }, { title: 'Closed. Cause: Intended' }],
      },
    ]);
    expect((await call(recordsOverview, {})).review.map(lineText)).toEqual([
      `With ${items.length - 1} items without a case and 1 open case.`,
      `With ${items.length - 1} items without a case.`,
    ]);
  });

  it('cover an imported day, until its import, its rules or its log change', async () => {
    const rows = [`${MONDAY} 09:00:00,${BILL},-0.55,100,-0.6,100`];
    const [{ folder, id }, other] = [await importedFolder(...rows), await importedFolder(...rows)];
    const { call, dataDir, clock } = officerAt([folder], tempDir(), 'live');
    const sign = (date = MONDAY) => call(signDayOff, { officer: 'Officer', date, text: '' });
    const last = async () => (await call(recordsOverview, {})).review.at(-1);
    await sign();
    expect(await last()).toMatchObject({ verified: true, overtaken: false });
    expect((await officerAt([other.folder], dataDir, 'live').call(recordsOverview, {})).review).toEqual([]);
    await expect(sign(TUESDAY)).rejects.toThrow('Nothing is recorded or imported');
    const log = new FirmLog(folder, 'live');
    const change = { type: 'readings', readings: { hiddenSize: 'counts' } } as const;
    log.append(by('T1', MONDAY, '20:00'), { kind: 'ruleChange', from: MONDAY, body: { change, reason: '' } });
    expect(await last()).toMatchObject({ overtaken: true });
    clock.wallAtZeroUs += DAY_US;
    await sign();
    expect(await last()).toMatchObject({ overtaken: false });
    log.withdraw(by('T1', MONDAY, '21:00'), id, 'Wrong file');
    expect(await last()).toMatchObject({ overtaken: true });

    tamper(new FirmLog(other.folder, 'live').path, "UPDATE facts SET body = '{}' WHERE kind = 'quotes'");
    const signing = officerAt([other.folder], tempDir(), 'live').call(signDayOff, {
      officer: 'Officer',
      date: MONDAY,
      text: '',
    });
    await expect(signing).rejects.toThrow('rests on imports');
  });
});

describe('exports for the regulator', () => {
  const csv = async (...args: string[]) =>
    parse<Record<string, string>>((await runCommand('export', ...args)).out, { columns: true });

  it('give control events with old and new values, and orders and trades with LEI, MIC and currency', async () => {
    const { folder } = await eventfulDay();
    const controls = await csv('controls', folder);
    expect(controls.find(({ kind }) => kind === 'limits')).toMatchObject({
      old: '100',
      new: '5000',
      reason: 'Auction',
      second_approval: 'no',
    });
    expect(controls.find(({ kind }) => kind === 'override')).toMatchObject({
      isin: BILL,
      reason: `'${TYPED}`,
    });
    for (const name of ['orders', 'trades'])
      expect((await csv(name, folder)).at(-1)).toMatchObject({ lei: LEI, mic: 'XBBB', currency: 'DKK' });
  });

  it('take codes for records that have none, and refuse a mistyped one', async () => {
    const folder = 'test/fixtures/records/format-1';
    const [row] = await csv('trades', folder, '--lei', LEI.toLowerCase(), '--mic', 'xaaa');
    expect(row).toMatchObject({ lei: LEI, mic: 'XAAA' });
    const refusal = async (...args: string[]) => (await runCommand('export', 'trades', folder, ...args)).err;
    expect(await refusal('--lei', LEI.replace('SIM', 'SMI'))).toContain('LEI: its check digits do not fit');
    expect(await refusal('--lei', 'ABC')).toContain('18 letters or digits');
    expect(await refusal('--mic', 'XAAA,XBBB')).toContain('MICs: give one MIC alone');
  });

  it("make a year's extract", async () => {
    const { folder } = await eventfulDay();
    const extract = (name: string, year = '2022') =>
      runCommand('self-assessment', folder, '--year', year, '--out', name, '--data-dir', tempDir());
    const path = join(tempDir(), 'year');
    await extract(`${path}.xlsx`);
    const sheets = new Map((await readWorkbook(`${path}.xlsx`)).map(({ sheet, data }) => [sheet, data]));
    expect(sheets.get('Activity by month')?.[1]).toEqual(['2022-03', 1, 0, 1, 1, 4, 1, 1, 1]);
    expect(sheets.get('Controls')).toContainEqual(['Override', 1, 1, 0, 1]);
    expect(sheets.get('Pre-trade limits')).toContainEqual([
      'Size of an order or a side, million EUR',
      '100',
      '5,000',
    ]);
    await extract(`${path}.pdf`);
    expect(readFileSync(`${path}.pdf`, 'latin1')).toMatch(/^%PDF/);
    expect(await extract(`${path}.pdf`, '2021')).toMatchObject({
      status: 2,
      err: expect.stringContaining('Nothing is recorded from 2021-01-01'),
    });
    expect((await extract(`${path}.csv`)).err).toContain('.pdf or .xlsx');
  });
});
