import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import PDFDocument from 'pdfkit';
import readWorkbook from 'read-excel-file/node';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { withDay } from '../../../../src/main/storage/records/reading';
import { csvChunks } from '../../../../src/main/audit/reports/csv';
import { filesIn } from '../../../../src/main/audit/reports/evidence-pack';
import { Fonts } from '../../../../src/main/audit/reports/pdf/fonts';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { pathOf } from '../../storage/journal/support';
import { tamper } from '../../storage/journal/tamper';
import { BILL, exemption, HOUR, MONDAY, TUESDAY, workstation } from '../records/scripted';

const TYPED = '=HYPERLINK("x") <b>&amp; Сбой 回線';
const SECRET_PRICE = '123.456789';

/** A day with a gap, market data in a block and in a row, and an exemption that was accepted later. */
async function disputedDay() {
  const desk = await workstation();
  await desk.open(MONDAY);
  desk.report('07:31', { kind: 'references', rows: [{ isin: BILL, price: SECRET_PRICE }] });
  desk.quote('09:00');
  desk.receive('09:30', { kind: 'lastTrade', isin: BILL, price: SECRET_PRICE, size: '25' });
  desk.receive('12:00', { kind: 'confirmed' });
  desk.receive('13:00', { kind: 'gap', reason: 'Lost' });
  desk.snapshot('13:00');
  await desk.seal();
  desk.record(exemption(MONDAY, 'accepted', TYPED));
  const folder = await desk.close();
  return { folder, ...withDay(pathOf(folder, MONDAY), (reader) => reader.info) };
}

async function reportOn(folder: string, name: string, ...options: string[]) {
  const path = join(tempDir(), name);
  const { status, err } = await runCommand(
    'report',
    folder,
    '--out',
    path,
    '--data-dir',
    tempDir(),
    ...options,
  );
  expect(status, err).toBe(0);
  return path;
}

function watchPdfText() {
  const text = vi.spyOn(PDFDocument.prototype, 'text');
  onTestFinished(() => text.mockRestore());
  return () => text.mock.calls.map(([words]) => words).join('');
}

describe('a compliance report', () => {
  it('as CSV has the figures, the fingerprint and the head', async () => {
    const { folder, fingerprint, head } = await disputedDay();
    const rows = parse<Record<string, string>>(readFileSync(await reportOn(folder, 'r.csv')), {
      columns: true,
      bom: true,
    });
    expect(rows.find((row) => row.isin === BILL)).toMatchObject({
      compliant_seconds: String(1.5 * HOUR),
      unobserved_seconds: String(HOUR),
      month_verdict: 'missed',
      month_partial: 'yes',
      key_fingerprint: fingerprint,
      chain_head: head,
    });
  });

  it('as a workbook has numbers as numbers, and typed text as text', async () => {
    const { folder, head } = await disputedDay();
    const sheets = new Map(
      (await readWorkbook(await reportOn(folder, 'r.xlsx'))).map(({ sheet, data }) => [sheet, data]),
    );
    const [header, ...days] = sheets.get('Instrument days') ?? [];
    expect(days.find((row) => row[1] === BILL)?.[header.indexOf('Best spread')]).toBe(5);
    expect(sheets.get('Exemptions')?.[1].at(-1)).toBe(TYPED);
    expect(sheets.get('Records')?.[1]).toContain(head);
  });

  it.each([
    [MONDAY, 'Daily', MONDAY],
    ['2022-03', 'Monthly', TUESDAY],
  ])('as a PDF of %s has its title, the head and typed text', async (period, title, lastFile) => {
    const { folder } = await disputedDay();
    const { head } = withDay(pathOf(folder, lastFile), (reader) => reader.info);
    const text = watchPdfText();
    expect(readFileSync(await reportOn(folder, 'r.pdf', '--period', period), 'latin1')).toMatch(
      /^%PDF.*Unifont.*%%EOF\n$/s,
    );
    for (const words of [`${title} compliance report`, head, TYPED, 'Simulated', 'was not observed'])
      expect(text()).toContain(words);
  });

  it('says first that a day is broken', async () => {
    const { folder } = await disputedDay();
    tamper(pathOf(folder, MONDAY), 'UPDATE entries SET venue_us = venue_us - 1 WHERE position = 5');
    const [summary] = await readWorkbook(await reportOn(folder, 'r.xlsx'));
    expect(summary.data.join()).toContain(`The records of ${MONDAY} are broken: entry 5 (quote) was changed`);
  });

  it('names a bad file name or folder', async () => {
    const { folder } = await disputedDay();
    const failure = (words: string) => ({ status: 2, err: expect.stringContaining(words) });
    expect(await runCommand('report', folder, '--out', join(folder, 'r.doc'))).toMatchObject(
      failure('.pdf, .xlsx or .csv'),
    );
    expect(await runCommand('report', folder, '--out', join(folder, 'no', 'r.csv'))).toMatchObject(
      failure('cannot be written'),
    );
    expect(await runCommand('report', tempDir())).toMatchObject(failure('holds no records'));
  });
});

it('CSV keeps text from running, and negative numbers as they are', () => {
  const rows = [['=1+1', '@a', '+1', '-cmd', ' =1', 'a;=1', '-0.132', -2]];
  expect([...csvChunks({ columns: ['x'], rows })].join('')).toBe(
    `x\n'=1+1,'@a,'+1,'-cmd,' =1,"a;=1",-0.132,-2\n`,
  );
});

it('the PDF takes each script from a font that has it, and drops no character', () => {
  expect(
    new Fonts(new PDFDocument()).runs('Ωж 東 שלום עולם🦊', 'regular').map(({ font, text }) => [font, text]),
  ).toEqual([
    ['regular', 'Ωж '],
    ['fallback', '東'],
    ['regular', ' '],
    ['regular', 'שלום עולם'],
    ['regular', '[U+1F98A]'],
  ]);
});

describe('an evidence pack', () => {
  async function packOf(folder: string, ...options: string[]) {
    const pack = join(tempDir(), 'pack');
    const { status, err } = await runCommand('evidence', folder, '--date', MONDAY, '--out', pack, ...options);
    expect(status, err).toBe(0);
    return pack;
  }

  it('has the figures but no market data, verifies by itself, and fails once anything is changed', async () => {
    const { folder, fingerprint, head } = await disputedDay();
    const pack = await packOf(folder);
    const { days } = JSON.parse((await runCommand('report', folder, '--json')).out);
    expect(JSON.parse(readFileSync(join(pack, 'figures.json'), 'utf8')).days).toEqual(days);
    expect(filesIn(pack).filter((name) => readFileSync(join(pack, name)).includes(SECRET_PRICE))).toEqual([]);
    rmSync(folder, { recursive: true });
    expect((await runCommand('verify', pack, '--key', fingerprint, '--head', head)).status).toBe(0);
    // Outside a pack, data that is missing is a fault.
    expect((await runCommand('verify', join(pack, 'workstation-1'))).status).toBe(1);

    async function failsWith(words: string, change: (copy: string) => void, { mendManifest = true } = {}) {
      const copy = tempDir();
      cpSync(pack, copy, { recursive: true });
      change(copy);
      const manifest = JSON.parse(readFileSync(join(copy, 'evidence.json'), 'utf8'));
      for (const name of mendManifest ? Object.keys(manifest.files) : [])
        manifest.files[name] = createHash('sha256')
          .update(readFileSync(join(copy, name)))
          .digest('hex');
      writeFileSync(join(copy, 'evidence.json'), JSON.stringify(manifest));
      expect(await runCommand('verify', copy)).toMatchObject({
        status: 1,
        out: expect.stringContaining(words),
      });
    }
    const write = (name: string, text: string) => (copy: string) => writeFileSync(join(copy, name), text);
    await failsWith('report.pdf was changed', write('report.pdf', ''), { mendManifest: false });
    await failsWith('figures.json does not follow', write('figures.json', '{}'));
    await failsWith('later-facts.json does not follow', write('later-facts.json', '[]'));
    await failsWith('figures.json does not follow', write('firm-log.json', '{"facts":[],"chains":[]}'));
    await failsWith('entry 5 was removed', (copy) =>
      tamper(pathOf(join(copy, 'workstation-1'), MONDAY), 'DELETE FROM entries WHERE position = 5'),
    );
  });

  it('holds the market data for a reason, and is refused for a day without a seal', async () => {
    const [{ folder }, own] = [await disputedDay(), tempDir()];
    const pack = await packOf(
      folder,
      '--reason',
      'The venue asked',
      '--officer',
      'Officer',
      '--data-dir',
      own,
    );
    expect((await runCommand('verify', join(pack, 'workstation-1'))).status).toBe(0);
    expect(readFileSync(join(pack, 'evidence.json'), 'utf8')).toContain('The venue asked');
    expect(new FirmLog(own, 'practice').facts.of('review')).toMatchObject([
      { author: 'Officer', body: { act: { kind: 'marketDataReleased', text: 'The venue asked' } } },
    ]);
    const empty = tempDir();
    expect((await runCommand('evidence', folder, '--date', TUESDAY, '--out', join(empty, 'p'))).status).toBe(
      2,
    );
    expect(readdirSync(empty)).toEqual([]);
  });
});
