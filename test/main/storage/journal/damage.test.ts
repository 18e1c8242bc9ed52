// What other programs and people do to the files while they are in use, and to their copies.
import { copyFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verifyRecords } from '../../../../src/main/audit/verify/verify-records';
import { archiveJob } from '../../../../src/main/storage/journal/archive-job';
import { lockFolder } from '../../../../src/main/storage/journal/lock';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { eventsOf, MONDAY, openJournal, pathOf, quote, sealedDays, TUESDAY, WEDNESDAY } from './support';
import { tamper } from './tamper';

// Windows lets nobody delete a file that is open.
const onPosix = describe.skipIf(process.platform === 'win32');
const verify = (dataDir: string) => verifyRecords([dataDir], ['practice']);

async function recording() {
  const dataDir = tempDir();
  const opened = await openJournal(dataDir);
  await opened.journal.useDay(TUESDAY);
  opened.journal.append(quote(1));
  await opened.journal.durable();
  return { ...opened, dataDir, path: pathOf(dataDir) };
}

onPosix("today's file", () => {
  it.each<[string, (path: string) => void]>([
    ['is deleted', (path) => rmSync(path)],
    ['loses its write-ahead log', (path) => rmSync(`${path}-wal`)],
    ['goes with its whole folder', (path) => rmSync(join(path, '..', '..'), { recursive: true })],
    ['is replaced', (path) => (writeFileSync(`${path}.x`, 'other'), renameSync(`${path}.x`, path))],
  ])('%s: the next commit writes it again, whole, and says so', async (_name, harm) => {
    const { journal, warnings, dataDir, path } = await recording();
    harm(path);
    journal.append(quote(2));
    await journal.durable();
    expect(warnings).toEqual([expect.stringContaining('written again, and nothing is lost')]);
    expect(eventsOf(dataDir)).toEqual([quote(1), quote(2)]);
    await journal.seal({ late: false });
    expect((await verify(dataDir)).ok).toBe(true);
  });

  it('is written again while nothing is being recorded', async () => {
    const { journal, dataDir, path } = await recording();
    rmSync(path);
    await journal.watchFolder();
    expect(eventsOf(dataDir)).toEqual([quote(1)]);
  });

  it('stops the recording when it is emptied', async () => {
    const { journal, path } = await recording();
    writeFileSync(path, '');
    journal.append(quote(2));
    await expect(journal.durable()).rejects.toThrow(/is damaged: another program cut it short. Restart/);
    await expect(journal.close()).rejects.toThrow(/1 events unwritten/);
  });

  it('is missed by the next day when it was deleted after its seal', async () => {
    const { journal, warnings, dataDir, path } = await recording();
    await journal.seal({ late: false });
    renameSync(path, `${path}.away`);
    await journal.useDay(WEDNESDAY);
    expect([warnings, (await verify(dataDir)).ok]).toEqual([
      [expect.stringContaining(`${TUESDAY} is no longer in`)],
      false,
    ]);
    renameSync(`${path}.away`, path);
    expect((await verify(dataDir)).ok).toBe(true);
  });
});

onPosix('writer.lock', () => {
  it('lets no second terminal in when it is deleted, and comes back', async () => {
    const { journal, dataDir } = await recording();
    const lock = join(dataDir, 'practice', 'writer.lock');
    rmSync(lock);
    expect(() => lockFolder(dataDir, 'practice')).toThrow('another Bestfive');
    await journal.watchFolder();
    expect(existsSync(lock)).toBe(true);
  });

  it('ends the recording where another terminal got in all the same', async () => {
    const { journal, dataDir } = await recording();
    for (const name of ['writer.lock', '.writer']) rmSync(join(dataDir, 'practice', name));
    const unlock = lockFolder(dataDir, 'practice');
    await journal.watchFolder();
    unlock();
    await expect(journal.durable()).rejects.toThrow('has taken over');
    await expect(journal.close()).rejects.toThrow('has taken over');
  });

  it('stops no start when it is damaged', async () => {
    const dataDir = await sealedDays([MONDAY]);
    writeFileSync(join(dataDir, 'practice', 'writer.lock'), 'x'.repeat(500));
    expect(() => lockFolder(dataDir, 'practice')()).not.toThrow();
  });
});

describe('a copy', () => {
  const CHANGE =
    'UPDATE entries SET venue_us = venue_us + 1 WHERE position = (SELECT min(position) FROM entries)';
  const archive = (dataDir: string, archiveDir: string) =>
    archiveJob.run({ dataDir, mode: 'practice', archiveDir }, () => {});

  it('of a changed day fails, and never replaces the good copy', async () => {
    const [dataDir, target] = [await sealedDays([MONDAY, TUESDAY]), tempDir()];
    expect(await archive(dataDir, target)).toEqual([]);
    const good = readFileSync(pathOf(target));
    tamper(pathOf(dataDir), CHANGE);
    expect(await runCommand('backup', dataDir, target)).toMatchObject({
      status: 1,
      err: expect.stringContaining(`${pathOf(dataDir)} is damaged`),
    });
    for (const folder of [target, tempDir()])
      expect(await archive(dataDir, folder)).toEqual([
        expect.stringContaining(`${TUESDAY} was not archived`),
      ]);
    expect(readFileSync(pathOf(target)).equals(good)).toBe(true);
  });

  it('that was changed is named, and the other days are still copied', async () => {
    const [dataDir, target] = [await sealedDays([MONDAY, TUESDAY]), tempDir()];
    await archive(dataDir, target);
    tamper(pathOf(target, MONDAY), CHANGE);
    rmSync(pathOf(target));
    const named = expect.stringContaining(`${pathOf(target, MONDAY)} is damaged`);
    expect(await runCommand('backup', dataDir, target)).toMatchObject({ status: 2, err: named });
    expect([existsSync(pathOf(target)), await archive(dataDir, target)]).toEqual([true, [named]]);
    copyFileSync(pathOf(dataDir, MONDAY), pathOf(target, MONDAY));
    expect((await runCommand('backup', dataDir, target)).status).toBe(0);
  });
});
