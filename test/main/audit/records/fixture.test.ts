// Each folder under fixtures/records is a simulated day, sealed by the version that brought in its format.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FORMAT } from '../../../../src/main/storage/journal/schema';
import { verifyRecords } from '../../../../src/main/audit/verify/verify-records';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import { withDay } from '../../../../src/main/storage/records/reading';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { sum } from '../../../../src/shared/base/collections';
import { describeEntry } from '../../../../src/shared/audit/records/entry-words';

const FIXTURES = join(__dirname, '../../../fixtures/records');

it('there is a fixture of the present format', () => {
  expect(readdirSync(FIXTURES)).toContain(`format-${FORMAT}`);
});

describe.each(readdirSync(FIXTURES))('the sealed day of %s', (name) => {
  const folder = join(FIXTURES, name);
  const { fingerprint, head, entries, evaluation } = JSON.parse(
    readFileSync(join(folder, 'expected.json'), 'utf8'),
  );
  const records = () => new RecordSet([folder], 'practice');
  const events = () =>
    withDay(records().files[0].path, (reader) => Array.from(reader.events(), ({ event }) => event));

  it('verifies against its key and head', async () => {
    const found = await verifyRecords([folder], ['practice'], { keys: [fingerprint], heads: [head] });
    expect(found).toMatchObject({ ok: true, days: [{ state: 'sealed', entries }] });
  });

  it.each([undefined, 'all', 'rows'] as const)(
    'gives the figures that it gave when sealed (refold: %s)',
    (refold) => {
      expect(evaluation.days[0].quotedSeconds).toBeGreaterThan(0);
      expect(evaluateRecords(records(), { refold })).toMatchObject(evaluation);
    },
  );

  it('has words for every entry', () => {
    const words = events().map(describeEntry);
    expect(words).toHaveLength(entries);
    expect(words.filter((text) => /undefined|\[object|NaN/.test(text))).toEqual([]);
  });

  it('takes at most a quarter of its events as JSON lines', () => {
    const asLines = sum(events(), (event) => Buffer.byteLength(JSON.stringify(event)) + 1);
    expect(statSync(records().files[0].path).size / asLines).toBeLessThanOrEqual(0.25);
  });
});
