// Makes the sealed day that every later version must open: npx tsx scripts/make-fixture-day.ts
// Run it once for each journal format. A fixture that has been released is never made again.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { backup } from '../src/main/storage/journal/copy';
import { inThreadPort } from '../src/main/storage/journal/port';
import { FORMAT } from '../src/main/storage/journal/schema';
import { ROOT } from '../src/main/base/paths';
import { Rig } from '../src/main/hosts/practice/rig';
import { simulateDay } from '../src/main/hosts/practice/simulation';
import { evaluateRecords } from '../src/main/storage/records/evaluate-records';
import { RecordSet } from '../src/main/storage/records/record-set';
import { libraryOf } from '../test/support/library';

const ISINS = ['BE0000352618', 'DK0009923807'];
const SEED = 1;
const EDITS = 300;

async function main(): Promise<void> {
  const target = join(ROOT, 'test', 'fixtures', 'records', `format-${FORMAT}`);
  if (existsSync(target)) throw new Error(`${target} exists. Remove it only if it was never released`);
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-'));
  const venue = { seed: SEED, library: libraryOf(ISINS) };
  const rig = await Rig.open({ dataDir, journalPort: inThreadPort(), venue });
  await simulateDay(rig, SEED, EDITS);
  await rig.close();
  // A backup, since it leaves the signing key behind.
  await backup(dataDir, 'practice', target);
  rmSync(dataDir, { recursive: true });

  const records = new RecordSet([target], 'practice');
  const { fingerprint, head, seal } = records.files[0].info;
  const expected = { fingerprint, head, entries: seal?.count, evaluation: evaluateRecords(records) };
  writeFileSync(join(target, 'expected.json'), `${JSON.stringify(expected, null, 1)}\n`);
  console.log(`The simulated day is in ${target}`);
}

void main();
