import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { copyFirmLog } from '../../../../src/main/storage/firm-log/copy';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { verifyFirmLog } from '../../../../src/main/storage/firm-log/verify';
import { openDatabase, withDatabase } from '../../../../src/main/storage/journal/driver';
import type { Draft } from '../../../../src/shared/audit/firm-log/fact';
import { Facts } from '../../../../src/shared/audit/firm-log/facts';
import { passMarkOf } from '../../../../src/shared/rulebook/pass-marks';
import { present } from '../../../support/present';
import { tempDir } from '../../../support/temp-dir';

const DATE = '2022-03-15';
const ISIN = 'BE0000352618';
const ANN = { author: 'ANN', recordedUs: 1000 };
const PEERS: Draft = {
  kind: 'peers',
  from: DATE,
  body: { rows: [{ isin: ISIN, participant: 'B', spread: '2' }] },
};
const WHOLE = { from: DATE, body: { type: 'peers', file: 'peers.csv', to: DATE, rows: 1 } } as const;

function passMark(mark: string): Draft {
  const change = { type: 'passMark', group: 'BE-OLO', passMark: mark } as const;
  return { kind: 'ruleChange', from: DATE, body: { change, reason: 'agreed' } };
}

function markIn(facts: Facts): string | undefined {
  return passMarkOf(facts.rulesOn(DATE).rulebooks[0].schemes[0], 'BE-OLO');
}

function filled(): FirmLog {
  const log = new FirmLog(tempDir(), 'live');
  log.append(ANN, passMark('0.7'));
  const open = log.beginImport(ANN);
  open.add(PEERS);
  open.commit(WHOLE);
  log.append(ANN, passMark('0.8'));
  return log;
}

function edit({ path }: FirmLog, sql: string): void {
  withDatabase(openDatabase(path), (db) =>
    db.exec(`DROP TRIGGER facts_no_update; DROP TRIGGER facts_no_delete; ${sql}`),
  );
}

describe('the firm log', () => {
  it('writes nothing until it has a fact, and refuses one that is malformed', () => {
    const log = new FirmLog(tempDir(), 'live');
    expect([existsSync(log.path), log.fault]).toEqual([false, null]);
    expect(() => log.append(ANN, passMark('0.7'), { ...PEERS, from: '15/03/2022' })).toThrow(/date/);
    expect(new FirmLog(log.dataDir, 'live').count).toBe(0);
  });

  it('notices what another writer appends, and keeps the order though that clock is behind', () => {
    const log = filled();
    const heard: string[] = [];
    log.changed.on((facts) => heard.push(...facts.map(({ author }) => author)));
    new FirmLog(log.dataDir, 'live').append({ author: 'BOB', recordedUs: 5 }, passMark('0.9'));
    log.refresh();
    expect([heard, markIn(log.facts)]).toEqual([['BOB'], '0.9']);
    expect(verifyFirmLog(log.dataDir, 'live')).toMatchObject({ head: log.head, count: 5, faults: [] });
  });

  it('counts an import from its commit to its withdrawal', () => {
    const log = new FirmLog(tempDir(), 'live');
    const open = log.beginImport(ANN);
    open.add(PEERS);
    expect(log.facts.on(DATE, 'peers')).toEqual([]);
    open.commit(WHOLE);
    expect(present(new FirmLog(log.dataDir, 'live').facts.on(DATE, 'peers')[0]).body).toEqual(PEERS.body);
    log.withdraw(ANN, open.id, 'wrong month');
    expect(log.facts.on(DATE, 'peers')).toEqual([]);
    expect(log.facts.imports()).toMatchObject([{ withdrawal: { body: { reason: 'wrong month' } } }]);
    expect(() => log.withdraw(ANN, open.id, 'again')).toThrow(/withdrawn already/);
    expect(() => log.withdraw(ANN, 'nothing', 'why')).toThrow(/Nothing on record/);
  });

  it('neither waits to read nor half writes while another program holds it', () => {
    const log = Object.assign(filled(), { waitMs: 0 });
    withDatabase(openDatabase(log.path), (db) => {
      db.exec('BEGIN EXCLUSIVE');
      log.refresh();
      expect(() => log.append(ANN, passMark('0.9'))).toThrow(/Another program is using/);
    });
    expect([log.fault, new FirmLog(log.dataDir, 'live').head]).toEqual([null, log.head]);
  });

  it('merges with others as a set', () => {
    const [a, b] = [filled(), new FirmLog(tempDir(), 'live')];
    b.merge(a.facts.all);
    b.withdraw(ANN, present(b.facts.of('ruleChange').at(-1)).id, 'too high');
    expect(b.merge(a.facts.all)).toEqual([]);
    const [ab, ba] = [Facts.merge(a.facts.all, b.facts.all), Facts.merge(b.facts.all, a.facts.all)];
    expect(ab.all).toEqual(ba.all);
    expect([ab.all.length, markIn(ab)]).toEqual([5, '0.7']);
  });

  it.each([
    ...['id', 'kind', 'author', 'holds_from', 'part_of', 'lifted_from', 'digest', 'head', 'body'].map(
      (column) => `UPDATE facts SET ${column} = 'x' WHERE position = 2`,
    ),
    ...['position', 'version', 'recorded_us', 'venue_us', 'merge_order'].map(
      (column) => `UPDATE facts SET ${column} = ${column} + 10 WHERE position = 4`,
    ),
    'DELETE FROM facts WHERE position = 1',
    'DELETE FROM facts WHERE position = 4',
    'ALTER TABLE facts ADD COLUMN more TEXT',
    'DROP TABLE facts',
  ])('fails to verify after %s', (sql) => {
    const log = filled();
    edit(log, sql);
    expect(verifyFirmLog(log.dataDir, 'live').faults).toHaveLength(1);
  });

  it('never gives out a body that was changed', () => {
    const log = filled();
    edit(log, "UPDATE facts SET body = replace(body, '2', '9') WHERE position = 2");
    const [peers] = new FirmLog(log.dataDir, 'live').facts.of('peers');
    expect(() => peers?.body).toThrow(/fact 2 was changed/);
  });

  it.each([
    ['is missing', (log: FirmLog) => rmSync(log.path), undefined],
    ['is damaged', (log: FirmLog) => writeFileSync(log.path, 'x'.repeat(5000)), undefined],
    [
      'fact 4 was changed',
      (log: FirmLog) => edit(log, "UPDATE facts SET body = '' WHERE position = 4"),
      '0.7',
    ],
    ['lacks its latest', (log: FirmLog) => edit(log, 'DELETE FROM facts WHERE position = 4'), '0.7'],
  ])('says "%s", takes nothing, and goes on only on the record', (words, harm, kept) => {
    const before = filled();
    harm(before);
    const log = new FirmLog(before.dataDir, 'live');
    expect(log.fault).toContain(words);
    expect(() => log.append(ANN, passMark('0.9'))).toThrow(words);
    log.restart(ANN);
    const after = new FirmLog(log.dataDir, 'live', [before.head]);
    expect([after.fault, markIn(after.facts)]).toEqual([null, kept]);
    expect(verifyFirmLog(log.dataDir, 'live').restart?.words).toContain('started again');
  });

  it('is copied fact by fact, never over other facts, and recovers when its copy is put back', () => {
    const [log, target] = [filled(), tempDir()];
    expect(copyFirmLog(log.dataDir, 'live', target)).toBe(4);
    log.append(ANN, passMark('0.9'));
    expect(copyFirmLog(log.dataDir, 'live', target)).toBe(1);
    expect(() => copyFirmLog(filled().dataDir, 'live', target)).toThrow(/holds other facts/);
    rmSync(log.path);
    log.refresh();
    expect(log.fault).toContain('is missing');
    copyFileSync(new FirmLog(target, 'live').path, log.path);
    log.refresh();
    expect([log.fault, markIn(log.facts)]).toEqual([null, '0.9']);
  });
});
