// The firm log and the settings meet the same disks as the day's file.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { diskError } from '../../src/main/base/disk-errors';
import { firmLogJob } from '../../src/main/storage/firm-log/off-thread';
import { openDatabase, withDatabase } from '../../src/main/storage/journal/driver';
import { archiveSetting } from '../../src/shared/audit/records/settings';
import { passRegardless } from '../support/faulty-rig';
import { atVenue, emptyMarket, quoteByHand, setLimits } from '../support/quoting';
import { archiveFeature } from '../../src/main/audit/records/archive';
import { ManualClock } from '../../src/main/base/clock';
import { entryPath } from '../../src/main/base/paths';
import { noSession } from '../../src/main/connectivity/links/profile-session';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';
import { listDays } from '../../src/main/storage/journal/folder';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { saveSetting } from '../../src/shared/protocol/setting';
import { MONDAY, sealedDays } from '../main/storage/journal/support';
import { tempDir } from '../support/temp-dir';

describe('the firm log of a running terminal', () => {
  it('holds up neither a pull nor anything else while its disk hangs', async () => {
    const rig = await emptyMarket();
    const { core } = rig;
    const { run } = firmLogJob;
    let answer = () => {};
    const hung = new Promise<void>((resolve) => (answer = resolve));
    const job = vi
      .spyOn(firmLogJob, 'run')
      .mockImplementation((...request) => hung.then(() => run(...request)));
    onTestFinished(() => (answer(), job.mockRestore()));
    const onThisThread = [vi.spyOn(core.firmLog, 'refresh'), vi.spyOn(core.firmLog, 'append')];
    await quoteByHand(rig, '95.05', '95.15');
    // An outage, for which an exemption is proposed.
    rig.link.cut();
    rig.venue.advanceTo(rig.venue.nowUs + 600e6);
    await passRegardless(rig, 5);
    core.gate.pull({ kind: 'pull', trader: core.trader, algorithm: null });
    await passRegardless(rig, 1);
    expect([rig.venue.market.exchange.quotesOf('FIRM'), core.facts.of('exemption')]).toEqual([[], []]);
    answer();
    await rig.pass(1000);
    expect([core.facts.of('exemption').length, rig.desk.state.exemptions.size]).toEqual([1, 1]);
    for (const spy of onThisThread) expect(spy).not.toHaveBeenCalled();
  });

  it.each<[string, (path: string) => void]>([
    ['is missing', (path) => rmSync(path)],
    ['is damaged', (path) => writeFileSync(path, 'x'.repeat(5000))],
    [
      'was changed',
      (path) =>
        withDatabase(openDatabase(path), (db) =>
          db.exec("DROP TRIGGER facts_no_update; UPDATE facts SET author = 'X' WHERE position = 1"),
        ),
    ],
  ])('%s: it says so within a second, and quotes again once the file is put back', async (words, harm) => {
    const rig = await emptyMarket();
    for (const maxSize of ['30', '20']) await setLimits(rig, { EUR: { maxSize } });
    const { path } = rig.core.firmLog;
    const whole = readFileSync(path);
    harm(path);
    await rig.pass(1000);
    expect([...rig.core.warnings].join()).toContain(words);
    await expect(quoteByHand(rig, '95.05', '95.15')).rejects.toThrow(/No limits are in force/);
    writeFileSync(path, whole);
    await rig.pass(1000);
    await quoteByHand(rig, '95.05', '95.15');
    expect([atVenue(rig).length, rig.core.facts.limits.EUR.maxSize]).toEqual([1, '20']);
  });
});

describe('a setting that cannot be written', () => {
  it('holds for this run, and is in the file once it is saved again', async () => {
    const rig = await emptyMarket();
    const { core } = rig;
    const save = () => rig.call(saveSetting, { name: archiveSetting.name, value: { folder: '' } });
    const path = join(core.dataDir, 'settings.json');
    const told = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => told.mockRestore());
    mkdirSync(`${path}.new`);
    await expect(save()).rejects.toThrow('holds only until Bestfive closes');
    rmSync(`${path}.new`, { recursive: true });
    await save();
    expect([await core.settings.saved(), readFileSync(path, 'utf8')]).toEqual([
      null,
      expect.stringContaining('archive'),
    ]);
  });
});

it('ends a start whose settings are damaged, with the cause', () => {
  const dataDir = tempDir();
  writeFileSync(join(dataDir, 'settings.json'), '{"format": 1, "sec');
  const start = [entryPath('cli'), '--browser', '--no-open', '--data-dir', dataDir];
  const { status, stderr } = spawnSync(process.execPath, start, {
    encoding: 'utf8',
    timeout: 25_000,
    killSignal: 'SIGKILL',
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('Correct the file')]);
});

it('gives each practice profile its own place in the archive', async () => {
  const [root, folder] = [tempDir(), tempDir()];
  const settings = new SettingsStore(root);
  settings.set(archiveSetting, { folder });
  for (const own of ['', join('profiles', 'a'), join('profiles', 'b')]) {
    const dataDir = await sealedDays([MONDAY], join(root, own));
    const session = noSession('No venue');
    const core = await openTerminal({
      dataDir,
      mode: 'practice',
      clock: new ManualClock(),
      settings,
      session,
      features: [archiveFeature],
      journalPort: inThreadPort(),
    });
    await core.close();
    expect([[...core.warnings], listDays(join(folder, own), 'practice').length]).toEqual([[], 1]);
  }
});

it.each(['ENOSPC', 'SQLITE_FULL', 'EDQUOT'])('%s is told as a full disk, and not as a bug', (code) => {
  const told = diskError(Object.assign(new Error(code), { code, path: '/records' }));
  expect(told).toMatchObject({ name: 'InputError', message: 'the disk that holds /records is full' });
});
