import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeSingleFile } from '../../../../src/main/storage/journal/day-writer';
import { openDatabase, withDatabase } from '../../../../src/main/storage/journal/driver';
import { dayPath } from '../../../../src/main/storage/journal/folder';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { tempDir } from '../../../support/temp-dir';
import {
  book,
  eventsOf,
  mixed,
  MONDAY,
  openJournal,
  openReader,
  pathOf,
  quote,
  sealedDays,
  TUESDAY,
  WEDNESDAY,
} from './support';

describe('the journal', () => {
  it('gives back what was appended, and numbers on after a restart', async () => {
    const dir = tempDir();
    const events = mixed(6000);
    for (const half of [events.slice(0, 3000), events.slice(3000)]) {
      const { journal } = await openJournal(dir);
      await journal.useDay(TUESDAY);
      expect(half.map((event) => journal.append(event)).at(-1)).toBe(events.indexOf(half[2999]) + 1);
      await journal.close();
    }
    expect(eventsOf(dir)).toEqual(events);
    expect(readdirSync(dirname(pathOf(dir)))).toEqual([`${TUESDAY}.sqlite`]);
  });

  it('commits once for all who wait, without the open block', async () => {
    const dir = tempDir();
    const inner = inThreadPort();
    const actions: string[] = [];
    const send: typeof inner.send = (request) => (actions.push(request.action), inner.send(request));
    const { journal } = await openJournal(dir, { port: { ...inner, send } });
    await journal.useDay(TUESDAY);
    await Promise.all(mixed(4).map((event) => (journal.append(event), journal.durable())));
    expect(actions).toEqual(['open', 'write']);
    expect(eventsOf(dir)).toEqual(mixed(3));
    expect(journal.backlog).toBe(1);
    await journal.flush();
    expect(eventsOf(dir)).toEqual(mixed(4));
    expect(journal.backlog).toBe(0);
  });

  it('writes rows promptly and a block as soon as the market stands still', async () => {
    const dir = tempDir();
    const { journal, clock } = await openJournal(dir);
    await journal.useDay(TUESDAY);
    journal.append(quote(1));
    journal.append(book(2));
    clock.advance(10);
    expect(eventsOf(dir)).toEqual([quote(1)]);
    clock.advance(990);
    await expect.poll(() => journal.backlog).toBe(0);
    expect(eventsOf(dir)).toEqual([quote(1), book(2)]);
  });

  it('lets a flood of rows gather for longer, unless somebody waits', async () => {
    const { journal, clock } = await openJournal(tempDir());
    await journal.useDay(TUESDAY);
    const backlogAfter = async (rows: number, ms: number) => {
      for (let n = 0; n < rows; n++) journal.append(quote(n));
      clock.advance(ms);
      await new Promise(setImmediate);
      return journal.backlog;
    };
    expect([await backlogAfter(50, 10), await backlogAfter(500, 99), await backlogAfter(0, 1)]).toEqual([
      0, 500, 0,
    ]);
    expect(await backlogAfter(1, 10)).toBe(1);
    await journal.durable();
    expect([journal.backlog, await backlogAfter(0, 90), await backlogAfter(1, 10)]).toEqual([0, 0, 0]);
  });

  it('writes a block after thirty seconds of a moving market', async () => {
    const dir = tempDir();
    const { journal, clock } = await openJournal(dir);
    await journal.useDay(TUESDAY);
    for (let n = 1; n <= 60; n++) {
      expect(journal.backlog).toBe(n - 1);
      journal.append(book(n));
      clock.advance(500);
    }
    await expect.poll(() => journal.backlog).toBe(0);
    expect(eventsOf(dir)).toHaveLength(60);
  });

  it('keeps days apart when none of the calls is awaited', async () => {
    const dir = tempDir();
    const { journal } = await openJournal(dir);
    const calls = [journal.useDay(MONDAY)];
    journal.append(book(1));
    calls.push(journal.seal({ late: true }), journal.useDay(TUESDAY));
    expect(journal.append(quote(2))).toBe(1);
    await Promise.all([...calls, journal.flush()]);
    expect([eventsOf(dir, MONDAY), eventsOf(dir)]).toEqual([[book(1)], [quote(2)]]);
    const monday = openReader(dir, MONDAY).info;
    expect(monday.seal).toMatchObject({ late: true, count: 1 });
    expect(openReader(dir).info.predecessor).toEqual({ date: MONDAY, head: monday.head });
  });

  it('refuses a sealed date, an earlier one, and a new one while the last is unsealed', async () => {
    const { journal } = await openJournal(await sealedDays([TUESDAY]));
    await expect(journal.useDay(TUESDAY)).rejects.toThrow('is sealed');
    await expect(journal.useDay(MONDAY)).rejects.toThrow(`run to ${TUESDAY}`);
    await expect(journal.useDay('../x')).rejects.toThrow('not a date');
    expect(() => journal.append(quote(1))).toThrow('no day in use');
    await journal.useDay(WEDNESDAY);
    await expect(journal.useDay('2022-03-17')).rejects.toThrow('must be sealed');
    await journal.seal({ late: false });
    expect(() => journal.append(quote(1))).toThrow('is sealed');
  });

  it('lets one terminal write a folder and mode', async () => {
    const dir = tempDir();
    const { journal } = await openJournal(dir);
    await expect(openJournal(dir)).rejects.toThrow(
      'another Bestfive is already writing the practice records',
    );
    await openJournal(dir, { mode: 'live' });
    await journal.close();
    await openJournal(dir);
  });

  it('refuses a practice file among live records', async () => {
    const dir = await sealedDays([TUESDAY]);
    const misplaced = dayPath(dir, 'live', TUESDAY);
    mkdirSync(dirname(misplaced), { recursive: true });
    copyFileSync(pathOf(dir), misplaced);
    await expect(openJournal(dir, { mode: 'live' })).rejects.toThrow('holds the practice records');
  });

  it.skipIf(process.platform === 'win32')(
    'seals into one file without a log, even under an open reader',
    async () => {
      const dir = tempDir();
      const { journal, warnings } = await openJournal(dir);
      await journal.useDay(TUESDAY);
      for (const event of mixed(8)) journal.append(event);
      await journal.flush();
      const reader = openReader(dir);
      await journal.seal({ late: false });
      expect(warnings).toEqual([]);
      expect(readdirSync(dirname(pathOf(dir)))).toEqual([`${TUESDAY}.sqlite`]);
      // Byte 18 of the header is 2 in write-ahead mode.
      expect(readFileSync(pathOf(dir))[18]).toBe(1);
      expect([...reader.events()]).toHaveLength(8);
      expect(openReader(dir).info.seal?.count).toBe(8);
    },
  );

  it('where an open file cannot be replaced, leaves every row in it, and ends its log at the next start', async () => {
    const dir = await sealedDays([TUESDAY]);
    const path = pathOf(dir);
    withDatabase(openDatabase(path), (reader) => {
      reader.pragma('journal_mode = WAL');
      reader.exec('CREATE TABLE last_write (id)');
      const { ino } = statSync(path);
      makeSingleFile(path, false);
      expect(statSync(path).ino).toBe(ino);
      const copy = join(tempDir(), 'copy.sqlite');
      copyFileSync(path, copy);
      expect(withDatabase(openDatabase(copy), (db) => db.prepare('SELECT * FROM last_write').all())).toEqual(
        [],
      );
    });
    expect(readFileSync(path)[18]).toBe(2);
    expect((await openJournal(dir)).warnings).toEqual([]);
    expect(readdirSync(dirname(path))).toEqual([`${TUESDAY}.sqlite`]);
    expect(readFileSync(path)[18]).toBe(1);
  });

  it('is append-only, and closed once sealed', async () => {
    withDatabase(openDatabase(pathOf(await sealedDays([TUESDAY]))), (db) => {
      expect(() => db.exec('UPDATE entries SET ref = 1')).toThrow('append-only');
      expect(() => db.exec('DELETE FROM blobs')).toThrow('append-only');
      expect(() => db.exec("INSERT INTO entries VALUES (99, 1, 0, 0, NULL, '[]', 0)")).toThrow('sealed');
    });
  });

  it.skipIf(process.platform === 'win32')('keeps its key from other users', async () => {
    expect(statSync(join(await sealedDays([TUESDAY]), 'keys', 'practice.pem')).mode & 0o777).toBe(0o600);
  });
});
