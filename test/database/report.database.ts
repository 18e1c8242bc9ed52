// The database's report is that of the folders, whatever the order in which it was given them.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { complianceReport } from '../../src/main/audit/reports/compliance';
import { ScriptedTrader } from '../../src/main/hosts/practice/scripted-trader';
import { parseAddress } from '../../src/main/storage/database/address';
import { DatabaseRecords } from '../../src/main/storage/database/database-records';
import { RecordSet } from '../../src/main/storage/records/record-set';
import { BILL, MONDAY, quotedDays, TUESDAY } from '../main/audit/records/scripted';
import { BOND, DAY, expectedOf, recordStory, stories } from '../main/audit/records/stories';
import { copyOf, writeFolder } from '../main/audit/verify/folder';
import { OLO, STRIP } from '../support/quoting';
import { rigFor } from '../support/rig';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { contentsOf, expectSameReport, push, reportOf } from './records';
import { freshDatabase, query } from './support';

/** All that a written report says, but for what it checked. */
async function written(records: RecordSet, period = {}) {
  const report = await complianceReport(records, { ...period, nowUs: 0, officerDirs: records.folders });
  const { logs, supporting, unchecked, database, records: files, ...said } = report;
  return { ...said, heads: files.map(({ date, state, head }) => `${date} ${state} ${head}`).sort() };
}

async function expectSameDocument(url: string, folders: string[], period = {}) {
  const held = await DatabaseRecords.using(parseAddress(url), {}, (records) => written(records, period));
  expect(held).toEqual(await written(new RecordSet(folders, 'practice'), period));
  return held;
}

describe('report --database', () => {
  it('has the figures of two workstations with gaps and late facts, pushed in either order', async () => {
    for (const [index, story] of fc.sample(stories, { seed: 16, numRuns: 2 }).entries()) {
      const [{ url }, folders] = [await freshDatabase(), await recordStory(story)];
      for (const folder of index % 2 ? folders : folders.toReversed())
        expect(await push(url, folder)).toMatchObject({ status: 0, err: '' });
      const { schemeDays } = await expectSameReport(url, folders, '--period', DAY);
      expect(schemeDays.filter(({ isin }: { isin: string }) => isin === BOND)).toEqual(
        expectedOf(story).figures,
      );
    }
  });

  it('counts once what several workstations heard, and leaves out a row that is no fact', async () => {
    const { url } = await freshDatabase();
    const spans: [string, string][] = [
      ['09:00', '11:00'],
      ['10:00', '12:00'],
      ['09:00', '11:00'],
    ];
    const folders = await Promise.all(
      spans.map(async (span) => (await quotedDays({ [MONDAY]: span })).close()),
    );
    await push(url, ...folders);
    const { days } = await expectSameReport(url, folders);
    expect(days.find(({ isin }: { isin: string }) => isin === BILL).quotedSeconds).toBe(10_800);
    await query(
      url,
      `INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from, body)
       SELECT kind, kind, 2, 'psql', 1, 1, 1, $1, '{}' FROM unnest('{exemption,peers}'::text[]) kind`,
      [MONDAY],
    );
    expect(await reportOf('--database', url)).toMatchObject({
      days,
      notes: [
        expect.stringMatching(/as exemption cannot be read/),
        expect.stringMatching(/as peers .* left out/),
      ],
    });
    expect((await push(url, folders[0])).status).toBe(0);
  });

  it('writes the same documents, with notes, sign-offs and an unsealed day', async () => {
    const [{ url }, folder, out] = [await freshDatabase(), await writeFolder(), tempDir()];
    expect((await push(url, folder)).outcomes).toEqual(['sent', 'sent', 'sent', 'sent']);
    await expectSameReport(url, [folder]);
    expect((await expectSameDocument(url, [folder])).review.map(({ title }) => title)).toEqual([
      'Note',
      'Signed off',
    ]);
    await expectSameDocument(url, [folder], { from: MONDAY, to: MONDAY });

    const write = async (name: string, ...from: string[]) => {
      const { status, err } = await runCommand(
        'report',
        ...from,
        '--out',
        join(out, name),
        '--data-dir',
        out,
      );
      expect(status, err).toBe(0);
      return readFileSync(join(out, name));
    };
    expect(String(await write('held.csv', '--database', url))).toBe(String(await write('files.csv', folder)));
    await write('held.xlsx', '--database', url);
    await write('held.pdf', '--database', url);
    const text = execFileSync('pdftotext', [join(out, 'held.pdf'), '-'], { encoding: 'utf8' }).replace(
      /\s+/g,
      ' ',
    );
    expect(text).toMatch(/verified before the database .* took them/);
    expect(text).not.toContain(new URL(url).password);
    expect((await runCommand('report', '--database', url)).out).toMatch(/workstation \w{8} to 2022-03-17/);
  });

  it('follows a simulated day as it grows, and stores each hour about once', async () => {
    const { url } = await freshDatabase();
    const rig = await rigFor([OLO, STRIP]);
    const folder = rig.core.dataDir;
    const trader = new ScriptedTrader(rig.core, 1, 300);
    rig.stepped.on(() => trader.step());
    for (const time of ['10:30', '14:30']) {
      await rig.runTo(time, 600e6);
      await rig.core.recorder.durable();
      expect((await push(url, folder)).outcomes).toEqual(['sent']);
    }
    await rig.finishDay(600e6);
    expect(rig.desk.state.fills.size).toBeGreaterThan(0);
    await push(url, folder);
    const report = await expectSameReport(url, [folder]);
    expect(report.days.every(({ quotedSeconds }: { quotedSeconds: number }) => quotedSeconds > 0)).toBe(true);
    await expectSameDocument(url, [folder]);
    const { day_heads: heads, pieces } = await contentsOf(url);
    expect([heads, pieces < 16]).toEqual([3, true]);
    expect((await runCommand('verify', folder, '--database', url)).status).toBe(0);
  });

  it("takes in an import and its withdrawal that come later, and so do the warehouse's figures", async () => {
    const { url } = await freshDatabase();
    const folder = await (await quotedDays({ [TUESDAY]: ['09:00', '11:00'] })).close();
    const [office, log] = [tempDir(), join(tempDir(), 'log.csv')];
    const rows = [`${MONDAY} 09:00,${BILL},-0.55,100,-0.6,100`, `${MONDAY} 12:00,${BILL},,,,`];
    writeFileSync(log, ['time,isin,bid,bid_size,ask,ask_size', ...rows].join('\n'));
    const quoted = async () => {
      await expectSameReport(url, [folder], '--from', MONDAY);
      const found = await query<{ seconds: number }>(
        url,
        `SELECT quoted_seconds::integer AS seconds FROM warehouse.figures
         WHERE isin = $1 AND scheme = 'commitments' AND up_to_date ORDER BY date`,
        [BILL],
      );
      return found.map(({ seconds }) => seconds);
    };
    await push(url, folder);
    expect(await quoted()).toEqual([7200]);
    const imported = await runCommand('import', 'quotes', log, '--data-dir', folder, '--json');
    expect(imported.status, imported.err).toBe(0);
    await push(url, folder);
    expect(await quoted()).toEqual([10_800, 7200]);
    const withdrawal = ['--withdraw', JSON.parse(imported.out).id, '--reason', 'Wrong desk'];
    expect((await runCommand('import', ...withdrawal, '--data-dir', folder)).status).toBe(0);
    await push(url, folder);
    expect(await quoted()).toEqual([0, 7200]);
    expect((await push(url, office)).err).toMatch(/holds no records/);
  });

  it('reports on the records of the first release', async () => {
    const [{ url }, folder] = [await freshDatabase(), copyOf('test/fixtures/records/format-1')];
    expect((await push(url, folder)).status).toBe(0);
    await expectSameReport(url, [folder]);
  });

  it('says what is wrong with a request', async () => {
    const { url } = await freshDatabase();
    for (const [args, words] of [
      [[], /Name either folders/],
      [[tempDir(), '--database', url], /Name either folders/],
      [['--database', url], /No trading day is recorded in the database 127/],
      [['--database', url, '--refold'], /needs the day files/],
      [['--database', url, '--live'], /is for practice records/],
      [['--database', `${url}x`], /does not exist/],
    ] as const)
      expect(await runCommand('report', ...args)).toMatchObject({
        status: 2,
        err: expect.stringMatching(words),
      });
    expect((await reportOf('--database', url, '--period', MONDAY)).days[0].coverage).toBe('incomplete');
  });
});
