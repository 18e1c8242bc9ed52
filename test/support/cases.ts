// The worked cases: input files, and the figures that they must give.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const CASES = 'test/fixtures/cases';
const KEYS = {
  days: ['date', 'isin'],
  groups: ['date', 'group'],
  months: ['month', 'isin'],
  quarters: ['quarter', 'group'],
};

export const CASE_NAMES = readdirSync(CASES);

export function filesOfCase(name: string) {
  const given = (file: string) => (existsSync(join(CASES, name, file)) ? join(CASES, name, file) : undefined);
  return {
    quotes: given('quotes.csv') ?? given('quotes.fix'),
    peers: given('peers.csv'),
    exemptions: given('exemptions.csv'),
  };
}

export function expectedOfCase(name: string) {
  return JSON.parse(readFileSync(join(CASES, name, 'expected.json'), 'utf8'));
}

export function roughly(value: unknown) {
  if (typeof value === 'number') return expect.closeTo(value, 6);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, roughly(part)]));
}

/** A case lists only the instruments that its log names. */
export function expectFiguresOfCase(name: string, result: object) {
  const expected = expectedOfCase(name);
  for (const [table, [period, subject]] of Object.entries(KEYS)) {
    const subjects = new Set(expected[table].map((row) => row[subject]));
    const byKey = (rows) =>
      Object.fromEntries(
        rows.filter((row) => subjects.has(row[subject])).map((row) => [row[period] + row[subject], row]),
      );
    const [ours, theirs] = [byKey(result[table]), byKey(expected[table])];
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    expect(ours).toMatchObject(roughly(theirs));
  }
}
