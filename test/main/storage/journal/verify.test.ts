import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  extend,
  formText,
  headAfter,
  linkOf,
  sha256,
  startOfChain,
} from '../../../../src/main/storage/journal/chain';
import { DayFile } from '../../../../src/main/storage/journal/day-file';
import type { Database } from '../../../../src/main/storage/journal/driver';
import { signStatement } from '../../../../src/main/storage/journal/seal';
import { verifyRecords, type RecordsCheck } from '../../../../src/main/audit/verify/verify-records';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { mixed, MONDAY, openJournal, pathOf, sealedDays, TUESDAY, WEDNESDAY, START_US } from './support';
import { redefine, tamper } from './tamper';
import { jobThreads } from '../../../../src/main/base/job';
import { listDays } from '../../../../src/main/storage/journal/folder';
import { verifyDays } from '../../../../src/main/storage/journal/verify-job';
import { verifyDay } from '../../../../src/main/storage/journal/verify-day';

const DATES = [MONDAY, TUESDAY, WEDNESDAY];
const original = mkdtempSync(join(tmpdir(), 'bestfive-'));
afterAll(() => rmSync(original, { recursive: true }));

/** A copy, since sealing them afresh for each test would take most of its time. */
async function threeDays() {
  if (!existsSync(pathOf(original))) await sealedDays(DATES, original);
  const copy = tempDir();
  cpSync(original, copy, { recursive: true });
  return copy;
}

const verify = (dataDir: string, options?: RecordsCheck) => verifyRecords([dataDir], ['practice'], options);
const statesOf = async (dataDir: string) => (await verify(dataDir)).days.map((day) => day.state);
const exitOf = async (...args: string[]) => (await runCommand('verify', ...args)).status;

/** Works every link out again, as a forger who knows the format would. Returns the new head. */
function rechain(db: Database) {
  const file = new DayFile(db, db.name);
  const state = startOfChain(file.header());
  for (const link of file.links()) {
    extend(state, link);
    if (link.type === 'row')
      db.prepare('UPDATE entries SET link = ? WHERE position = ?').run(linkOf(state.head), link.position);
    else db.prepare('UPDATE parts SET link = ? WHERE id = ?').run(linkOf(state.head), link.id);
  }
  return state.head;
}

const ALTER = "UPDATE entries SET fields = replace(fields, '95.', '94.') WHERE position = 10";

function forge(db: Database) {
  db.exec(ALTER);
  const statement = JSON.parse(db.prepare('SELECT statement FROM seal').pluck().get() as string);
  const seal = signStatement({ ...statement, head: rechain(db) }, generateKeyPairSync('ed25519').privateKey);
  db.prepare('UPDATE seal SET statement = @statement, public_key = @publicKey, signature = @signature').run(
    seal,
  );
}

const swap = (a: number, b: number) =>
  `UPDATE entries SET position = 999 WHERE position = ${a}; UPDATE entries SET position = ${a} WHERE position = ${b};
   UPDATE entries SET position = ${b} WHERE position = 999`;

/** A second summary, which a reader prefers and a walk by `after_row` never meets. */
function hideSummary(db: Database) {
  const restore = redefine(db, 'parts', (sql) =>
    sql.replace('after_row INTEGER NOT NULL', 'after_row INTEGER'),
  );
  db.exec(`INSERT INTO parts SELECT 9, NULL, type, name, version, first_position, last_position, count, high_us,
    size, digest, link FROM parts WHERE name = 'summary'; INSERT INTO blobs SELECT 9, data FROM blobs WHERE id = 1`);
  return restore;
}

function thinIndex(db: Database) {
  const restore = redefine(db, 'entries_by_form', (sql) => `${sql} WHERE position != 10`);
  db.exec('REINDEX entries_by_form');
  restore();
}

// Every fourth of a day's 40 entries is market data, in two blocks.
describe('a sealed day that was tampered with', () => {
  it.each([
    ['an altered price', ALTER, 'changed', 10],
    [
      'text behind a NUL',
      "UPDATE entries SET fields = fields || char(0) || '1' WHERE position = 13",
      'changed',
      13,
    ],
    ['a link that is text', "UPDATE entries SET link = link || ',' WHERE position = 13", 'damaged', null],
    ['an altered time', 'UPDATE entries SET venue_us = venue_us + 1 WHERE position = 13', 'changed', 13],
    [
      'another trader',
      "UPDATE forms SET trader = 'T9' WHERE id = (SELECT form FROM entries WHERE position = 2)",
      'changed',
      2,
    ],
    ['an altered header', 'UPDATE day SET created_us = 5', 'changed', 1],
    ['a deleted entry', 'DELETE FROM entries WHERE position = 9', 'removed', 9],
    ['a deleted first entry', 'DELETE FROM entries WHERE position = 1', 'removed', 1],
    ['a deleted entry before a block', 'DELETE FROM entries WHERE position = 19', 'removed', 19],
    ['two entries swapped', swap(6, 30), 'reordered', 6],
    ['an entry moved to the end', 'UPDATE entries SET position = 77 WHERE position = 6', 'reordered', 6],
    ['entries cut off', 'DELETE FROM entries WHERE position > 30', 'cutOff', 31],
    ['all cut off', 'DELETE FROM entries WHERE position > 19; DELETE FROM parts WHERE id > 1', 'cutOff', 21],
    ['a summary cut off', "DELETE FROM parts WHERE name = 'summary'", 'cutOff', null],
    ['altered market data', "UPDATE blobs SET data = x'00' WHERE id = 2", 'changed', 24],
    ['emptied market data', 'DELETE FROM blobs WHERE id = 1', 'removed', 4],
    ['a deleted block', 'DELETE FROM parts WHERE id = 1', 'removed', 4],
    [
      'an altered seal',
      `UPDATE seal SET statement = replace(statement, '"late":false', '"late":true')`,
      'signature',
      null,
    ],
    ['a summary outside the chain', hideSummary, 'damaged', null],
    ['the same, with the schema put back', (db: Database) => hideSummary(db)(), 'damaged', null],
    ['an index that leaves a row out', thinIndex, 'damaged', null],
    [
      'another collation',
      (db: Database) => redefine(db, 'forms', (sql) => sql.replace('TEXT', 'TEXT COLLATE NOCASE')),
      'damaged',
      null,
    ],
    [
      'a trigger of its own',
      'CREATE TRIGGER quiet BEFORE INSERT ON entries BEGIN SELECT RAISE(IGNORE); END',
      'damaged',
      null,
    ],
    ['text turned into bytes', 'UPDATE entries SET fields = CAST(fields AS BLOB)', 'damaged', null],
    ['a form that no row has', "INSERT INTO forms (kind) VALUES ('dayOpened')", 'rewritten', null],
    ['data that no part has', "INSERT INTO blobs VALUES (9, x'00')", 'rewritten', null],
    ['a signature spelt otherwise', "UPDATE seal SET signature = signature || ' '", 'signature', null],
    ['a lying view', 'DROP VIEW events; CREATE VIEW events AS SELECT 1', 'damaged', null],
    [
      'a new chain under the old seal',
      (db: Database) => void (db.exec(ALTER), rechain(db)),
      'rewritten',
      null,
    ],
    ['a seal taken off', 'DELETE FROM seal', 'cutOff', null],
    ['a forgery with another key', forge, 'rewritten', null],
  ])('is broken by %s', async (_, change, kind, entry) => {
    const dataDir = await threeDays();
    tamper(pathOf(dataDir), change);
    const { status, out } = await runCommand('verify', dataDir, '--json');
    expect(status).toBe(1);
    expect(JSON.parse(out).days).toMatchObject([
      { state: 'sealed' },
      { date: TUESDAY, state: 'broken', fault: { kind, entry } },
      { state: 'sealed' },
    ]);
  });

  it('is reported and left as it is when its file is cut short', async () => {
    const dataDir = await threeDays();
    truncateSync(pathOf(dataDir), statSync(pathOf(dataDir)).size / 2);
    const before = readFileSync(pathOf(dataDir));
    expect(await statesOf(dataDir)).toEqual(['sealed', 'broken', 'sealed']);
    expect(readFileSync(pathOf(dataDir)).equals(before)).toBe(true);
  });
});

describe('the days of a folder', () => {
  it('pass when whole, also against their key and any of their heads', async () => {
    const dataDir = await threeDays();
    const { days } = await verify(dataDir);
    const typed = days[0].fingerprint?.toUpperCase().replace(/.{8}/g, '$& ') ?? '';
    expect(days.map(({ state, entries }) => [state, entries])).toEqual(DATES.map(() => ['sealed', 40]));
    expect(
      await exitOf(dataDir, '--key', typed, '--head', `${days[0].head}`, '--head', `${days[2].head}`),
    ).toBe(0);
    expect(await exitOf(dataDir, '--key', 'nonsense')).toBe(2);
  });

  it.each([MONDAY, TUESDAY])('name the missing day %s', async (date) => {
    const dataDir = await threeDays();
    rmSync(pathOf(dataDir, date));
    expect((await verify(dataDir)).days.filter((day) => day.fault)).toMatchObject([
      { date, fault: { kind: 'missingDay' } },
    ]);
    expect(await exitOf(dataDir)).toBe(1);
    expect(await exitOf(dataDir, '--from', WEDNESDAY)).toBe(0);
  });

  it("refuse another terminal's day, and a renamed one", async () => {
    const dataDir = await sealedDays([MONDAY, WEDNESDAY]);
    copyFileSync(pathOf(await sealedDays([TUESDAY])), pathOf(dataDir));
    expect((await verify(dataDir)).ok).toBe(false);
    rmSync(pathOf(dataDir));
    renameSync(pathOf(dataDir, WEDNESDAY), pathOf(dataDir));
    expect((await verify(dataDir)).days[1].fault?.kind).toBe('misplaced');
  });

  it.each([
    ['removed', (path: string) => rmSync(path)],
    [
      'unsealed and cut short',
      (path: string) =>
        tamper(
          path,
          `DELETE FROM seal; DELETE FROM entries WHERE position > 19; DELETE FROM parts WHERE id > 1;
           DELETE FROM blobs WHERE id > 1; DELETE FROM forms WHERE id NOT IN (SELECT form FROM entries)`,
        ),
    ],
    ['forged', (path: string) => tamper(path, forge)],
  ])('need the head to show a last day that was %s', async (_, change) => {
    const dataDir = await threeDays();
    const head = `${(await verify(dataDir)).days[2].head}`;
    change(pathOf(dataDir, WEDNESDAY));
    expect([await exitOf(dataDir), await exitOf(dataDir, '--head', head)]).toEqual([0, 1]);
  });

  it('need the key to show that all was signed anew', async () => {
    const dataDir = await sealedDays([TUESDAY]);
    const key = `${(await verify(dataDir)).days[0].fingerprint}`;
    tamper(pathOf(dataDir), forge);
    expect([await exitOf(dataDir), await exitOf(dataDir, '--key', key)]).toEqual([0, 1]);
  });

  it('fail against a head when every one is gone', async () => {
    expect(await exitOf(tempDir(), '--head', 'ab'.repeat(32))).toBe(1);
  });
});

it('days checked on threads get the verdicts, in the order, of days checked in turn', async () => {
  const dataDir = await threeDays();
  tamper(pathOf(dataDir), ALTER);
  const heads = [`${(await verify(dataDir)).days[2].head}`];
  const days = listDays(dataDir, 'practice').map((place) => ({ ...place, mode: 'practice' as const, heads }));
  const inTurn = await verifyDays(days);
  expect(inTurn).toMatchObject([{ state: 'sealed' }, { fault: { entry: 10 } }, { headsFound: heads }]);
  jobThreads.used = true;
  onTestFinished(() => void (jobThreads.used = false));
  expect(await verifyDays(days, undefined, 1)).toEqual(inTurn);
});

describe('a long day with odd names and times', () => {
  const NAMES = ['q', 'a"\\/', '\b\f\n\r\t\u0001\u001f\u007f', 'é€😀\u2028', '\0', '\ud800', '', '7', '[1]'];
  const TIMES = [0, -1, 0.5, 2 ** 53 - 1, 2 ** 60, 1e21, START_US];

  async function longDay() {
    const dataDir = tempDir();
    const { journal } = await openJournal(dataDir);
    await journal.useDay(TUESDAY);
    for (const [n, event] of mixed(1200).entries()) {
      const odd = { quoteId: NAMES[n % NAMES.length], ...(n % 50 === 0 && { localUs: TIMES[(n / 50) % 7] }) };
      if (journal.append({ ...event, ...odd }) % 500 === 0) await journal.flush();
    }
    await journal.close();
    return dataDir;
  }

  it('runs through the heads that hashing the JSON of each row gives', async () => {
    const dataDir = await longDay();
    const heads = DayFile.read(pathOf(dataDir), (file) => {
      let { head } = startOfChain(file.header());
      return Array.from(file.links(), (link) => {
        if (link.type !== 'row') return (head = headAfter(head, link));
        const { position, form, venueUs, localUs, ref, fields } = link;
        const columns = JSON.stringify(['row', position, sha256(formText(form)), venueUs, localUs, ref]);
        head = sha256(head + columns + (form.template === null ? sha256(fields) : fields));
        expect(link.link).toBe(Number.parseInt(head.slice(0, 8), 16) | 0);
        return head;
      });
    });
    const day = verifyDay({ path: pathOf(dataDir), date: TUESDAY }, 'practice', { heads });
    expect(day).toMatchObject({ state: 'unsealed', entries: 1200, head: heads.at(-1) });
    expect(new Set(day.headsFound)).toEqual(new Set(heads));
  });

  it('is broken by a value in disguise, by a link and by a mark', async () => {
    const dataDir = await longDay();
    const intact = readFileSync(pathOf(dataDir));
    const changes = [
      'ref = CAST(ref AS BLOB)',
      'ref = jsonb(json_quote(ref))',
      'fields = CAST(fields AS BLOB)',
      'venue_us = jsonb(venue_us)',
      'local_us = local_us + 0.25',
      'form = 999',
      'link = link + 1',
    ].map((change) => `UPDATE entries SET ${change} WHERE position = 730`);
    for (const change of [...changes, 'UPDATE marks SET high_us = high_us - 1 WHERE row_count = 512']) {
      writeFileSync(pathOf(dataDir), intact);
      tamper(pathOf(dataDir), change);
      expect(await statesOf(dataDir), change).toEqual(['broken']);
    }
  });
});

describe('a day in progress', () => {
  it('is unsealed, and its head is found once it has grown and is sealed', async () => {
    const dataDir = tempDir();
    const { journal } = await openJournal(dataDir);
    await journal.useDay(TUESDAY);
    for (const event of mixed(400)) journal.append(event);
    await journal.flush();
    const [day] = (await verify(dataDir)).days;
    expect(day).toMatchObject({ state: 'unsealed', entries: 400 });
    for (const event of mixed(10)) journal.append(event);
    await journal.seal({ late: true });
    expect(await verify(dataDir, { heads: [`${day.head}`] })).toMatchObject({
      ok: true,
      days: [{ state: 'sealed', late: true }],
    });
  });

  it('is whole after kill -9, in place and as a copy, and goes on', async () => {
    const dataDir = await sealedDays([MONDAY]);
    const script = join(__dirname, 'endless-writer.ts');
    const child = spawn(process.execPath, ['--import', 'tsx', script, dataDir, TUESDAY], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(child, 'exit');
    for await (const line of createInterface(child.stdout))
      if (Number(line) > 600 && child.kill('SIGKILL')) break;
    expect(await exited).toEqual([null, 'SIGKILL']);
    expect(existsSync(`${pathOf(dataDir)}-wal`)).toBe(true);

    const copy = tempDir();
    cpSync(dataDir, copy, { recursive: true });
    expect([await exitOf(copy), await exitOf(dataDir)]).toEqual([0, 0]);
    expect((await verify(copy)).days[1].entries).toBeGreaterThan(400);
    const { journal } = await openJournal(dataDir);
    await journal.useDay(TUESDAY);
    for (const event of mixed(10)) journal.append(event);
    await journal.seal({ late: true });
    expect(await statesOf(dataDir)).toEqual(['sealed', 'sealed']);
  });
});
