import { expect, test } from 'vitest';
import { recordImport, type ImportedFile } from '../../../../src/main/compliance/imports/record';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import type { Draft } from '../../../../src/shared/audit/firm-log/fact';
import { tempDir } from '../../../support/temp-dir';

const DATE = '2022-03-15';
const ANN = { author: 'ANN', recordedUs: 1000 };
const FILE: ImportedFile = {
  type: 'peers',
  name: 'peers.csv',
  sha256: 'a'.repeat(64),
  options: {},
  from: DATE,
  to: DATE,
  rows: 1,
};
const PEERS: Draft = {
  kind: 'peers',
  from: DATE,
  body: { rows: [{ isin: 'BE0000352618', participant: 'B', spread: '2' }] },
};

test('a file that two programs import at once is on record once, and one withdrawal undoes it', () => {
  const log = new FirmLog(tempDir(), 'live');
  let first = '';
  function* overtaken(): Generator<Draft> {
    first = recordImport(new FirmLog(log.dataDir, 'live'), ANN, FILE, [PEERS]).id;
    yield PEERS;
  }
  const second = recordImport(log, ANN, FILE, overtaken());
  expect(second).toEqual({ id: first, duplicate: true });
  expect(log.facts.on(DATE, 'peers')).toHaveLength(1);
  log.withdraw(ANN, first, 'wrong file');
  expect(log.facts.on(DATE, 'peers')).toEqual([]);
});
