import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pushRecords } from '../../src/main/audit/database/push';
import { extractOf } from '../../src/main/audit/database/push-days';
import { parseAddress } from '../../src/main/storage/database/address';
import { takeDay } from '../../src/main/storage/database/days';
import { DatabaseUnavailableError } from '../../src/main/storage/database/errors';
import { ROLES } from '../../src/main/storage/database/schema';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { openDatabase } from '../../src/main/storage/journal/driver';
import { dayPath } from '../../src/main/storage/journal/folder';
import { MONDAY, quotedDays, TUESDAY, WEDNESDAY, workstation } from '../main/audit/records/scripted';
import { copyOf, THURSDAY, writeFolder } from '../main/audit/verify/folder';
import { present } from '../support/present';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { contentsOf, expectSameReport, push } from './records';
import { connectTo, freshDatabase, ownServer, query, relayTo } from './support';
import { entryPath } from '../../src/main/base/paths';

const fileOf = (folder: string, date: string) => dayPath(folder, 'practice', date);

async function addDays(folder: string, dates: string[], until = '12:00') {
  const desk = await workstation(folder);
  for (const date of dates) {
    await desk.open(date);
    desk.quote('09:00');
    desk.withdraw(until);
    await desk.seal();
  }
  return desk.close();
}

function edit(path: string, sql: string) {
  const db = openDatabase(path);
  const triggers = db.prepare("SELECT name FROM sqlite_master WHERE type = 'trigger'").pluck().all();
  for (const name of triggers) db.exec(`DROP TRIGGER ${name}`);
  db.exec(sql);
  db.close();
}

async function verify(url: string, folder: string, ...args: string[]) {
  const { status, out } = await runCommand('verify', folder, '--database', url, '--json', ...args);
  const { days, faults } = JSON.parse(out);
  const found = days.map((day: { state: string; fault?: { kind: string } }) => day.fault?.kind ?? day.state);
  return { status, found, faults };
}

describe('database push', () => {
  it('changes nothing the second time, or for a copy', async () => {
    const [{ url }, folder] = [await freshDatabase(), await writeFolder()];
    expect((await runCommand('database', 'push', folder, '--database', url)).out).toMatch(
      /Sent 4 days and \d+ facts/,
    );
    const before = await contentsOf(url);
    const again = await push(url, folder, copyOf(folder));
    expect([again.status, new Set(again.outcomes)]).toEqual([0, new Set(['held'])]);
    expect(await contentsOf(url)).toEqual(before);
    expect(await verify(url, folder)).toEqual({
      status: 0,
      found: ['sealed', 'sealed', 'sealed', 'unsealed'],
      faults: [],
    });
  });

  it('refuses a day that does not verify, takes the others, and its report says what it lacks', async () => {
    const [{ url }, folder] = [await freshDatabase(), await addDays(tempDir(), [MONDAY, TUESDAY, WEDNESDAY])];
    const intact = copyOf(folder);
    edit(fileOf(folder, TUESDAY), 'UPDATE entries SET venue_us = venue_us + 1 WHERE position = 4');
    const pushed = await push(url, folder);
    expect([pushed.status, pushed.outcomes]).toEqual([1, ['sent', 'refused', 'sent']]);
    expect(pushed.err).toMatch(/2022-03-15 in .* was refused: .*entry 4/);
    const report = await runCommand(
      'report',
      '--database',
      url,
      '--out',
      join(folder, 'r.csv'),
      '--data-dir',
      folder,
    );
    expect(report.err).toMatch(/2022-03-15 are broken: the database lacks the file/);
    expect((await push(url, intact)).outcomes).toEqual(['held', 'sent', 'held']);
    await expectSameReport(url, [intact]);
  });

  it('refuses a day that was sealed anew, with its own key or another, and all that follows', async () => {
    const { url } = await freshDatabase();
    const folder = await addDays(tempDir(), [MONDAY]);
    const [sameKey, otherKey] = [copyOf(folder), copyOf(folder)];
    rmSync(join(otherKey, 'keys'), { recursive: true });
    await push(url, await addDays(folder, [TUESDAY]));
    const before = await contentsOf(url);
    for (const [forged, kind] of [
      [sameKey, 'rewritten'],
      [otherKey, 'otherKey'],
    ]) {
      await addDays(forged, [TUESDAY, WEDNESDAY], '16:00');
      expect((await runCommand('verify', forged)).status).toBe(0);
      expect(await push(url, forged)).toMatchObject({ status: 1, outcomes: ['held', 'refused', 'refused'] });
      const { status, found } = await verify(url, forged);
      expect([status, found[1]]).toEqual([1, kind]);
    }
    expect((await push(url, sameKey, '--from', WEDNESDAY)).days[0].reason).toMatch(
      /follows another 2022-03-15/,
    );
    expect(await contentsOf(url)).toEqual(before);
  });

  it('takes a new key, or a day after a lost one, only with the reason of compliance, which reports repeat', async () => {
    const database = await freshDatabase();
    const [trader, officer] = [
      await database.login('trader', 'trader'),
      await database.login('officer', 'compliance'),
    ];
    const folder = await addDays(tempDir(), [MONDAY]);
    await push(trader, folder);
    rmSync(join(folder, 'keys'), { recursive: true });
    await addDays(folder, [TUESDAY, WEDNESDAY]);
    expect((await push(trader, folder)).days[1].reason).toMatch(/another key.*--accept/);
    expect((await push(trader, folder, '--accept', 'Mine')).days[1].reason).toMatch(/Only compliance/);
    expect((await push(officer, folder, '--accept', "New disk'; --")).outcomes).toEqual([
      'held',
      'sent',
      'sent',
    ]);
    expect((await verify(trader, folder)).status).toBe(0);

    rmSync(fileOf(folder, WEDNESDAY));
    expect(await verify(trader, folder)).toMatchObject({
      status: 1,
      found: ['sealed', 'sealed', 'missingDay'],
    });
    await addDays(folder, [THURSDAY]);
    expect((await push(trader, folder)).days[2].reason).toMatch(/does not follow 2022-03-16/);
    expect((await push(officer, folder, '--accept', 'Restored')).status).toBe(0);
    expect(await query(trader, 'SELECT count(DISTINCT workstation) FROM warehouse.days')).toEqual([
      { count: 1 },
    ]);
    const { err } = await runCommand(
      'report',
      '--database',
      trader,
      '--out',
      join(folder, 'r.csv'),
      '--data-dir',
      folder,
    );
    expect(err).toMatch(/2022-03-15 .* was accepted although it has another key.*New disk'; -- \(officer\)/);
  });

  it('tells an earlier copy of a day in progress from one that went another way', async () => {
    const [{ url }, desk] = [await freshDatabase(), await workstation()];
    await desk.open(MONDAY);
    desk.quote('09:00');
    const folder = await desk.close();
    const [early, forked] = [copyOf(folder), copyOf(folder)];
    const goOn = async (dataDir: string, ...prices: string[]) => {
      const again = await workstation(dataDir);
      await again.open(MONDAY);
      for (const reason of prices) again.record({ kind: 'link', state: 'down', reason });
      return again.close();
    };
    await push(url, await goOn(folder, 'one'));
    expect(await push(url, early)).toMatchObject({ status: 0, outcomes: ['behind'] });
    expect(await verify(url, early)).toMatchObject({ status: 1, found: ['cutOff'] });
    expect(await push(url, await goOn(forked, 'two', 'three'))).toMatchObject({
      status: 1,
      outcomes: ['refused'],
    });
    expect(await push(url, await goOn(folder, 'more'))).toMatchObject({ status: 0, outcomes: ['sent'] });
  });

  it('does not miss days that were moved to the archive, and refuses a seal that was taken off', async () => {
    const [{ url }, folder] = [await freshDatabase(), await addDays(tempDir(), [MONDAY, TUESDAY])];
    await push(url, folder);
    rmSync(fileOf(folder, MONDAY));
    expect(await push(url, folder)).toMatchObject({ status: 0, outcomes: ['held'] });
    expect((await verify(url, folder, '--from', TUESDAY)).status).toBe(0);
    edit(fileOf(folder, TUESDAY), 'DELETE FROM seal');
    expect(await push(url, folder)).toMatchObject({ status: 1, outcomes: ['refused'] });
    expect((await verify(url, await addDays(tempDir(), [MONDAY]))).faults[0]).toMatch(
      /holds no key and no head/,
    );
  });

  it('vouches for a folder of imports once it is pushed, and not for one whose log was written anew', async () => {
    const [{ url }, folder, forged] = [await freshDatabase('live'), tempDir(), tempDir()];
    const file = join(tempDir(), 'exemptions.csv');
    writeFileSync(file, `date,isin,from,to,reason\n${MONDAY},,10:30,12:30,technical problem\n`);
    await runCommand('import', 'exemptions', file, '--data-dir', folder);
    expect((await verify(url, folder)).status).toBe(1);
    await push(url, folder);
    expect(await verify(url, folder)).toEqual({ status: 0, found: [], faults: [] });

    const { all } = new FirmLog(folder, 'live').facts;
    new FirmLog(forged, 'live').merge(JSON.parse(JSON.stringify(all).replace('12:30', '16:30')));
    expect((await runCommand('verify', forged)).status).toBe(0);
    expect(await verify(url, forged)).toMatchObject({
      status: 1,
      faults: [expect.stringContaining(`another version of the firm log's exemption of ${MONDAY}`)],
    });
  });

  it('never mixes practice and live records', async () => {
    const [{ url }, folder] = [await freshDatabase('live'), await addDays(tempDir(), [MONDAY])];
    expect(await push(url, folder)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/is for live records/),
    });
    await expect(takeDay(await connectTo(url), extractOf(fileOf(folder, MONDAY)))).rejects.toThrow(
      /never mix/,
    );
    expect((await contentsOf(url)).day_files).toBe(0);
  });

  it('lets nobody change, delete or truncate any table, or add a day but through its checks', async () => {
    const database = await freshDatabase();
    const folder = await writeFolder();
    await push(database.url, folder);
    const before = await contentsOf(database.url);
    const [owner, member] = [
      await connectTo(database.url),
      await connectTo(await database.login('all', ...ROLES)),
    ];
    const ours = ['firm', 'migrations', 'facts', 'pieces', 'day_files', 'day_heads', 'day_entries'];
    for (const table of [...ours, 'trade_entries', 'control_events', 'figures']) {
      const [{ name }] = await owner.query<{ name: string }>(
        "SELECT attname::text AS name FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND attidentity = '' AND attgenerated = ''",
        [`bestfive.${table}`],
      );
      for (const change of [`UPDATE # SET ${name} = ${name}`, 'DELETE FROM #', 'TRUNCATE # CASCADE']) {
        await expect(owner.query(change.replace('#', `bestfive.${table}`))).rejects.toThrow(
          /cannot be changed/,
        );
        await expect(member.query(change.replace('#', `bestfive.${table}`))).rejects.toThrow(
          /permission denied/,
        );
      }
      if (!['facts', 'figures'].includes(table))
        await expect(member.query(`INSERT INTO bestfive.${table} DEFAULT VALUES`)).rejects.toThrow(
          /permission denied/,
        );
    }
    const reader = await push(
      await database.login('warehouse', 'member'),
      await addDays(tempDir(), [MONDAY]),
    );
    expect(reader).toMatchObject({ status: 2, err: expect.stringMatching(/does not allow this login/) });
    expect(await contentsOf(database.url)).toEqual(before);
  });

  it('shows, on verifying, intervals that are not those of the file', async () => {
    const { url } = await freshDatabase();
    const folder = await addDays(tempDir(), [MONDAY]);
    const longer = await (await quotedDays({ [MONDAY]: ['09:00', '16:00'] })).close();
    const { quoted } = extractOf(fileOf(longer, MONDAY));
    await takeDay(await connectTo(url), { ...extractOf(fileOf(folder, MONDAY)), quoted: present(quoted) });
    expect(await verify(url, folder)).toMatchObject({
      status: 1,
      faults: [expect.stringMatching(/not what its file says/)],
    });
  });

  it('loses and doubles nothing when the database hangs or is killed at any step', async () => {
    const [server, folder] = [await ownServer(), await writeFolder()];
    const whole = await freshDatabase();
    await push(whole.url, folder);
    const { url } = await freshDatabase('practice', server.url);
    const relay = await relayTo(url);
    for (const step of [/INSERT INTO bestfive.facts/, /take_day/]) {
      void relay.hangAfter(step);
      const pushing = pushRecords(parseAddress(relay.url), [folder], { statementMs: 1000 });
      await expect(pushing).rejects.toThrow(DatabaseUnavailableError);
      relay.mend();
    }
    for (const step of [/take_day/, /SELECT quoting/, /INSERT INTO bestfive.figures/]) {
      const hung = relay.hangAfter(step);
      // In a process of its own, since reading the records blocks the thread that the relay runs on.
      const command = [entryPath('cli'), 'database', 'push', folder, '--database', relay.url];
      const pushing = promisify(execFile)(process.execPath, command, { timeout: 120_000 }).catch((it) => it);
      expect(await Promise.race([hung, pushing])).toBeUndefined();
      await server.kill();
      relay.mend();
      expect(await pushing).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/^bestfive: The database .* cannot be reached/),
      });
      await server.start();
    }
    expect((await push(url, folder)).status).toBe(0);
    expect(await contentsOf(url)).toEqual(await contentsOf(whole.url));
    await expectSameReport(url, [folder]);
  });
});
