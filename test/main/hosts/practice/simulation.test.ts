import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startDate } from '../../../../src/main/hosts/practice/first-start';
import { simulateDay } from '../../../../src/main/hosts/practice/simulation';
import { monitorTopic } from '../../../../src/shared/desk/api';
import { bestfive } from '../../../support/command-line';
import { rigFor } from '../../../support/rig';
import { tempDir } from '../../../support/temp-dir';

// A price in bp, a yield, a Finnish and a Danish bond: each kind of spread and cap.
const ISINS = ['BE0000352618', 'BE0008515760', 'FI4000507231', 'DK0009923567'];

test('the report, the evaluation of its export and the screen at the close agree', async () => {
  const rig = await rigFor(ISINS, { venue: { seed: 7 } });
  const { fills } = await simulateDay(rig, 7, 1500);
  const onScreen = [...rig.desk.terms.keys()].flatMap((isin) =>
    rig.view(monitorTopic, isin).schemes.map(({ figures }) => figures),
  );
  expect(fills).toBeGreaterThan(0);
  expect(onScreen).toHaveLength(2 * ISINS.length);
  expect(
    onScreen.filter((day) => day.scheme === 'strategy' && day.compliantSeconds > 0).length,
  ).toBeGreaterThan(1);

  const { dataDir } = rig.core;
  const exported = (what: string) => {
    const path = join(tempDir(), `${what}.csv`);
    writeFileSync(path, bestfive('export', what, dataDir));
    return path;
  };
  const daysOf = (json: string) => JSON.parse(json).schemeDays.filter(({ isin }) => ISINS.includes(isin));
  expect(daysOf(bestfive('report', dataDir, '--json'))).toEqual(onScreen);
  expect(
    daysOf(bestfive('evaluate', exported('quotes'), '--venue-report', exported('venue-report'), '--json')),
  ).toEqual(onScreen);

  expect(startDate(dataDir)).toBe('2022-03-16');
  expect(() => startDate(dataDir, '2022-03-15')).toThrow('Choose 2022-03-16 or later');
});

test('a seed reproduces a whole day', async () => {
  const run = async (seed: number) => {
    const rig = await rigFor(ISINS.slice(0, 1), { venue: { seed } });
    await simulateDay(rig, seed, 100);
    return rig.view(monitorTopic, ISINS[0]).schemes.map(({ figures }) => figures);
  };
  const first = await run(3);
  expect(await run(3)).toEqual(first);
  expect(await run(4)).not.toEqual(first);
});
