import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { ManualClock } from '../../../src/main/base/clock';
import { SettingsStore } from '../../../src/main/storage/settings-store';
import { LIVE_FEATURES } from '../../../src/main/hosts/wiring/features';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { DayFile } from '../../../src/main/storage/journal/day-file';
import { FIRST_DAY } from '../../../src/main/hosts/practice/first-start';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { pullQuotes } from '../../../src/shared/desk/api';
import { DAY_US, HOUR_US } from '../../../src/shared/market/time';
import { firmSetting } from '../../../src/shared/desk/firm-setting';
import { hit } from '../../support/counterparty';
import { faultyRig, statusOf } from '../../support/faulty-rig';
import { OLO, quoteByHand } from '../../support/quoting';
import { tempDir } from '../../support/temp-dir';
import { quotedUsOn, standingOn } from '../../support/venue-truth';

describe('settings', () => {
  function folderWith(text: string) {
    const dataDir = tempDir();
    writeFileSync(join(dataDir, 'settings.json'), text);
    return { dataDir, stored: () => readFileSync(join(dataDir, 'settings.json'), 'utf8') };
  }

  test.each([
    ['from a newer version', '{"format":2,"sections":{}}', /written by a newer version/],
    ['from a newer version with another layout', '{"format":2,"profiles":[]}', /written by a newer version/],
    ['that are cut short', '{"format":1,"sec', /settings\.json: not JSON.*Correct the file/],
  ])('%s are refused and left untouched', (_, text, message) => {
    const { dataDir, stored } = folderWith(text);
    expect(() => new SettingsStore(dataDir)).toThrow(message);
    expect([stored(), readdirSync(dataDir)]).toEqual([text, ['settings.json']]);
  });

  test('keep a section that this version does not know', () => {
    const { dataDir, stored } = folderWith('{"format":1,"sections":{"later":{"on":true}}}');
    new SettingsStore(dataDir).set(firmSetting, { name: 'Bank' });
    expect(JSON.parse(stored()).sections).toMatchObject({ later: { on: true }, firm: { name: 'Bank' } });
  });
});

describe('a damaged day file', () => {
  const overwrite = (path: string) => writeFileSync(path, 'not a database '.repeat(500));
  const truncate = (path: string) =>
    writeFileSync(path, readFileSync(path).subarray(0, statSync(path).size / 2));

  /** SQLite's own check passes; the damage shows only when the block is unpacked. */
  function spoilBlock(path: string) {
    const block = DayFile.read(path, (file) => file.blob(file.parts("WHERE type = 'block' LIMIT 1")[0].id));
    const bytes = readFileSync(path);
    const at = bytes.indexOf((block as Buffer).subarray(0, 24));
    expect(at).toBeGreaterThan(0);
    writeFileSync(path, bytes.fill(0xff, at, at + 24));
  }

  async function morning() {
    const { rig } = await faultyRig({ features: LIVE_FEATURES });
    await quoteByHand(rig, '95.05', '95.15');
    await hit(rig, { isin: OLO, side: 'sell', limit: '95', size: '5' });
    await rig.runTo('10:00', HOUR_US);
    return { rig, path: dayPath(rig.core.dataDir, 'practice', FIRST_DAY) };
  }

  /** Opening a file changes counters in SQLite's header. */
  const pagesOf = (path: string) => readFileSync(path).subarray(100);
  const figures = ({ desk }: Rig) => [standingOn(desk, OLO).position, quotedUsOn(desk, OLO)];

  test.each([
    ['overwritten', overwrite],
    ['cut short', truncate],
    ['spoilt inside a block', spoilBlock],
  ])("of today, %s, is kept aside, and the venue's resend rebuilds the day", async (_, damage) => {
    const { rig, path } = await morning();
    let damaged = Buffer.alloc(0);
    await rig.restart(() => {
      damage(path);
      damaged = pagesOf(path);
    });
    const kept = join(dirname(path), `${FIRST_DAY}.damaged-1.sqlite`);
    expect(statusOf(rig).warnings).toContainEqual(expect.stringContaining(`It is kept as ${kept}`));
    expect([pagesOf(kept).equals(damaged), ...figures(rig)]).toEqual([true, 5e6, HOUR_US]);
    await rig.restart();
    expect([rig.desk.synchronised, ...figures(rig)]).toEqual([true, 5e6, HOUR_US]);
  });

  test("of an earlier day does not stop today's", async () => {
    const { rig, path } = await morning();
    await rig.finishDay(4 * HOUR_US);
    await rig.nextDay();
    await rig.restart(() => overwrite(path));
    expect([rig.desk.synchronised, standingOn(rig.desk, OLO).position]).toEqual([true, 5e6]);
  });
});

test('a pull or a change of settings before the first logon does not date the records', async () => {
  const { rig } = await faultyRig();
  const { dataDir } = rig.core;
  rig.link.unplugged = true;
  await rig.restart(() => rmSync(join(dataDir, 'practice'), { recursive: true }));
  (rig.clock as ManualClock).wallAtZeroUs += 1000 * DAY_US;
  rig.core.settings.set(firmSetting, { name: 'Bank' });
  await rig.call(pullQuotes, {});
  rig.link.unplugged = false;
  await rig.pass(2000);
  expect([rig.core.link, statusOf(rig).pull?.state]).toEqual([
    { state: 'up', reason: 'Logged on' },
    'confirmed',
  ]);
});
