import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { connectToRead } from '../../../../src/main/storage/journal/connection';
import { backup } from '../../../../src/main/storage/journal/copy';
import { openDatabase, withDatabase, type Database } from '../../../../src/main/storage/journal/driver';
import { listDays, storageWarning } from '../../../../src/main/storage/journal/folder';
import { FORMAT, migrate, MIGRATIONS } from '../../../../src/main/storage/journal/schema';
import { verifyRecords } from '../../../../src/main/audit/verify/verify-records';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { eventsOf, mixed, MONDAY, openJournal, pathOf, sealedDays, TUESDAY, WEDNESDAY } from './support';
import { tamper } from './tamper';

const verify = (dataDir: string) => verifyRecords([dataDir], ['practice']);

describe('copies', () => {
  it('backs up a day while it is written, then only what has grown, and never the key', async () => {
    const [dataDir, target] = [await sealedDays([MONDAY]), tempDir()];
    const { journal } = await openJournal(dataDir);
    await journal.useDay(TUESDAY);
    for (const event of mixed(30)) journal.append(event);
    await journal.flush();
    expect((await runCommand('backup', dataDir, target)).out).toContain('2 copied');
    expect(eventsOf(target)).toEqual(mixed(30));
    await journal.seal({ late: false });
    expect((await backup(dataDir, 'practice', target)).map((day) => day.outcome)).toEqual([
      'unchanged',
      'copied',
    ]);
    expect((await verify(target)).days.map((day) => day.head)).toEqual(
      (await verify(dataDir)).days.map((day) => day.head),
    );
    expect(readdirSync(target)).toEqual(['practice']);
  });

  it("never writes over another terminal's copy", async () => {
    const target = tempDir();
    await backup(await sealedDays([TUESDAY]), 'practice', target);
    await expect(backup(await sealedDays([TUESDAY]), 'practice', target)).rejects.toThrow(
      'holds other records',
    );
  });

  it('archives each sealed day, warns when it cannot, and catches up', async () => {
    const [dataDir, archiveDir] = [await sealedDays([MONDAY]), tempDir()];
    writeFileSync(join(archiveDir, 'file'), '');
    const { journal, warnings } = await openJournal(dataDir, { archiveDir: join(archiveDir, 'file') });
    await journal.useDay(TUESDAY);
    await journal.seal({ late: false });
    expect(warnings[0]).toContain('not archived');
    journal.setArchiveDir(archiveDir);
    await journal.useDay(WEDNESDAY);
    await journal.close();
    expect(listDays(archiveDir, 'practice').map((day) => day.date)).toEqual([MONDAY, TUESDAY]);
    expect((await verify(archiveDir)).ok).toBe(true);
  });

  it('reads a sealed day without writing to it or beside it', async () => {
    const path = pathOf(await sealedDays([TUESDAY]));
    const before = readFileSync(path);
    chmodSync(path, 0o444);
    const { db, close } = connectToRead(path);
    expect(db.prepare('SELECT count(*) FROM events').pluck().get()).toBe(30);
    expect(readdirSync(dirname(path))).toEqual([`${TUESDAY}.sqlite`]);
    close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describe('formats', () => {
  const addColumn = (db: Database) =>
    void db.exec("ALTER TABLE entries ADD COLUMN desk; UPDATE entries SET desk = 'rates'");

  it('reads an older day through a migrated copy, and leaves the file alone', async () => {
    const path = pathOf(await sealedDays([TUESDAY]));
    const before = readFileSync(path);
    const { db, close } = connectToRead(path, [...MIGRATIONS, addColumn]);
    expect(db.prepare('SELECT DISTINCT desk FROM entries').pluck().all()).toEqual(['rates']);
    expect(() => db.exec('DELETE FROM entries')).toThrow('append-only');
    close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('migrates in all steps or none', async () => {
    withDatabase(openDatabase(pathOf(await sealedDays([TUESDAY]))), (db) => {
      expect(() => migrate(db, [...MIGRATIONS, addColumn, addColumn])).toThrow('duplicate column');
      expect(db.pragma('user_version', { simple: true })).toBe(FORMAT);
      expect(() => db.exec('SELECT desk FROM entries')).toThrow('no such column');
    });
  });

  it('refuses a file from a newer version, untouched', async () => {
    const dataDir = await sealedDays([TUESDAY]);
    tamper(pathOf(dataDir), `PRAGMA user_version = ${FORMAT + 1}`);
    const before = readFileSync(pathOf(dataDir));
    await expect(openJournal(dataDir)).rejects.toThrow('newer Bestfive');
    for (const command of ['verify', 'report'])
      expect(await runCommand(command, dataDir)).toMatchObject({
        status: 2,
        err: expect.stringContaining('newer Bestfive'),
      });
    expect(readFileSync(pathOf(dataDir)).equals(before)).toBe(true);
  });
});

it('keeps a damaged file, goes on in a new one, and reports it', async () => {
  const dataDir = await sealedDays([MONDAY]);
  writeFileSync(pathOf(dataDir), 'no database'.repeat(100));
  const { journal, warnings } = await openJournal(dataDir);
  await journal.useDay(TUESDAY);
  expect(warnings[0]).toContain('is damaged');
  expect(existsSync(pathOf(dataDir).replace('.sqlite', '.damaged-1.sqlite'))).toBe(true);
  expect((await verify(dataDir)).days.map((day) => day.state)).toEqual(['sealed', 'broken', 'unsealed']);
});

it('warns of a network or synchronised folder', () => {
  const mounts = '/dev/sda / ext4 rw\nserver:/desk /mnt/desk nfs4 rw';
  expect(storageWarning('/mnt/desk/records', mounts)).toContain('network share');
  expect(storageWarning('\\\\server\\desk', mounts)).toContain('network share');
  expect(storageWarning('/home/a/OneDrive - Bank/records', mounts)).toContain('OneDrive');
  expect(storageWarning('/mnt/desktop', mounts)).toBeNull();
});
