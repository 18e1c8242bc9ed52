// What outlives a day must not depend on a day's file, on the settings, or on the order of things.
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkPackLog, type PackLog } from '../../../../src/main/audit/reports/pack-facts';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { dayPath, listDays } from '../../../../src/main/storage/journal/folder';
import { FirmDay } from '../../../../src/main/storage/records/firm-day';
import { openFirmLog } from '../../../../src/main/storage/records/open-firm-log';
import { withDay } from '../../../../src/main/storage/records/reading';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import type { Draft } from '../../../../src/shared/audit/firm-log/fact';
import { archiveSetting } from '../../../../src/shared/audit/records/settings';
import { changeRules } from '../../../../src/shared/compliance/rule-changes/api';
import { moveExemption, proposeExemption } from '../../../../src/shared/compliance/standings/api';
import { enterQuote } from '../../../../src/shared/desk/api';
import { othersMid } from '../../../../src/shared/desk/others-book';
import { terminalInstant, HOUR_US } from '../../../../src/shared/market/time';
import { present } from '../../../support/present';
import { setLimits } from '../../../support/quoting';
import { rigFor } from '../../../support/rig';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';

const OLO = 'BE0000352618';
const ANN = { author: 'ANN', recordedUs: 1 };
const MARK = { draft: { type: 'passMark', group: 'BE-OLO', percent: '85' }, reason: 'agreed' } as const;

async function openRig(date = '2022-03-16') {
  const rig = await rigFor([OLO], { venue: { date, scenario: { takers: false, activity: 0.05 } } });
  await rig.runTo('09:00', HOUR_US);
  return rig;
}

async function toNextDay(rig: Rig) {
  await rig.finishDay(4 * HOUR_US);
  await rig.nextDay();
  await rig.runTo('09:00', 4 * HOUR_US);
}

function quote(rig: Rig, size: string, override?: string) {
  const mid = present(othersMid(rig.desk, OLO)) / 1e6;
  const sides = { bid: (mid - 0.2).toFixed(2), ask: (mid + 0.2).toFixed(2), bidSize: size, askSize: size };
  return rig.call(enterQuote, { isin: OLO, quoteId: 'q', ...sides, marketMaking: true, override });
}

function importInto(log: FirmLog, from: string, ...parts: Draft[]) {
  const open = log.beginImport(ANN);
  open.add(...parts);
  return open.commit({ from, body: { type: 'quotes', file: 'file.csv', to: from, rows: parts.length } }).id;
}

function logOf(date: string): Draft {
  const change = [terminalInstant(date, '08:00'), 'q', true, [95e6, 10e6], [95.05e6, 10e6]];
  const body = { untilUs: terminalInstant(date, '23:00'), quotes: { [OLO]: [change] } };
  return { kind: 'quotes', from: date, body } as Draft;
}

describe('what outlives a day', () => {
  it('keeps a pass mark when the file of its day is moved away, and each seal names the log', async () => {
    const rig = await openRig();
    const { dataDir } = rig.core;
    await rig.call(changeRules, MARK);
    const { head } = rig.core.firmLog;
    await toNextDay(rig);
    const path = dayPath(dataDir, 'practice', '2022-03-16');
    expect(withDay(path, ({ info }) => info.seal?.firmLog)).toBe(head);
    await rig.restart(() => renameSync(path, join(tempDir(), 'archived.sqlite')));
    await toNextDay(rig);
    expect(rig.desk.state.rules).toMatchObject({
      date: '2022-03-18',
      rulebooks: [{ schemes: [{ pass: { marks: { 'BE-OLO': '0.85' } } }, {}] }],
    });
  });

  it('keeps a limit when settings.json is deleted or edited', async () => {
    const rig = await openRig();
    await setLimits(rig, { EUR: { maxSize: '10' } });
    expect(rig.core.facts.of('limits').map(({ body }) => body.changes)).toEqual([{ 'EUR.maxSize': '10' }]);
    const path = join(rig.core.dataDir, 'settings.json');
    const edited = JSON.stringify({ format: 1, sections: { limits: {} } });
    for (const harm of [() => writeFileSync(path, edited), () => rmSync(path)]) {
      await rig.restart(harm);
      await rig.pass(5000);
      await expect(quote(rig, '12.5')).rejects.toThrow(/limit/i);
    }
  });

  it('scores an old log that is imported again under the reading of its own days', async () => {
    const rig = await openRig();
    const { dataDir, firmLog } = rig.core;
    importInto(firmLog, '2022-03-10', logOf('2022-03-10'));
    const day = () => new FirmDay(new RecordSet([dataDir], 'practice'), '2022-03-10');
    const before = day().figures();
    const draft = { type: 'reading', name: 'oloSpreadUnit', choice: 'cents' } as const;
    await rig.call(changeRules, { draft, reason: 'asked the venue' });
    importInto(firmLog, '2022-03-10', logOf('2022-03-10'));
    expect([rig.desk.state.rules, day().rules].map((it) => it.readings.oloSpreadUnit)).toEqual([
      'cents',
      'bp',
    ]);
    expect(day().figures()).toEqual(before);
  });

  it('finds an exemption accepted on one workstation, in either order of the folders', async () => {
    const a = await openRig();
    const date = a.desk.date;
    const exemption = { date, isin: OLO, from: '10:00', to: '11:00', reason: 'outage' };
    const { id } = await a.call(proposeExemption, exemption);
    for (const state of ['notified', 'accepted'] as const)
      await a.call(moveExemption, { id, date, state, note: '' });
    await a.core.flush();
    // B comes upon the same outage only after the venue has answered.
    const b = new FirmLog(tempDir(), 'practice');
    const later = { author: 'BOB', recordedUs: a.clock.wallUs() + HOUR_US };
    b.append(later, { kind: 'exemption', from: date, body: { id, state: 'proposed', exemption } });
    const folders = [a.core.dataDir, b.dataDir];
    for (const order of [folders, folders.toReversed()])
      expect(new RecordSet(order, 'practice').factsOn(date).exemptions.get(id)?.state).toBe('accepted');
  });
});

it('gives an evidence pack the facts about its day, with proof, and no other', async () => {
  const rig = await openRig();
  const [{ dataDir, firmLog }, { date }, pack] = [rig.core, rig.desk, join(tempDir(), 'pack')];
  await setLimits(rig, { EUR: { maxSize: '17.25' } });
  await rig.call(proposeExemption, { date, isin: OLO, from: '10:00', to: '11:00', reason: 'outage' });
  await toNextDay(rig);
  importInto(firmLog, date, {
    kind: 'venueReport',
    from: date,
    body: { rows: [{ isin: OLO, strategyCap: '7.5' }] },
  });
  expect(
    (await runCommand('evidence', dataDir, '--date', date, '--out', pack, '--data-dir', tempDir())).status,
  ).toBe(0);
  expect(await runCommand('verify', pack)).toMatchObject({
    status: 0,
    out: expect.stringContaining(firmLog.head),
  });

  const text = readFileSync(join(pack, 'firm-log.json'), 'utf8');
  expect(text).not.toContain('17.25');
  const check = (log: PackLog) =>
    checkPackLog(log, new RecordSet([join(pack, 'workstation-1')], 'practice', [], log), date);
  const log: PackLog = JSON.parse(text);
  expect(check(log)).toEqual({ faults: [], unsealed: 2 });
  expect(check(JSON.parse(text.replace('"7.5"', '"9.5"'))).faults.join()).toContain(
    "not in the firm log's chain",
  );
  expect(check({ ...log, chains: [] }).faults.join()).toContain('not the firm log that the seal names');
  const withoutExemption = log.facts.filter(({ kind }) => kind !== 'exemption');
  expect(check({ ...log, facts: withoutExemption }).faults.join()).toContain('which the sealed day holds');
});

describe('the desk', () => {
  it('takes in what another process imports, once, and gives it up when it is withdrawn', async () => {
    const rig = await openRig();
    const { date } = rig.desk;
    const other = new FirmLog(rig.core.dataDir, 'practice');
    const exemption = { date, isin: OLO, from: '10:00', to: '11:00', reason: 'outage' };
    const report = (row: object): Draft => ({
      kind: 'venueReport',
      from: date,
      body: { rows: [{ isin: OLO, ...row }] },
    });
    importInto(other, date, report({ strategyCap: '3' }));
    const wrong = importInto(other, date, report({ strategyCap: '9', ratio: '1' }), {
      kind: 'exemption',
      from: date,
      body: { id: 'e', state: 'accepted', exemption },
    });
    const seen = () => [...rig.desk.instrument(OLO).venue, rig.desk.acceptedExemptions().length];
    await rig.pass(1000);
    expect(seen()).toEqual([{ isin: OLO, strategyCap: '9', ratio: '1' }, 1]);

    await rig.restart(() => other.withdraw(ANN, wrong, 'wrong file'));
    await rig.restart();
    await rig.core.flush();
    expect(seen()).toEqual([{ isin: OLO, strategyCap: '3' }, 0]);
    const kinds = ['reportImported', 'importsCleared'];
    const path = dayPath(rig.core.dataDir, 'practice', date);
    expect(withDay(path, (reader) => [...reader.events({ kinds })].length)).toBe(4);
  });
});

describe('a firm log that is lost', () => {
  it.each([
    ['is missing', (path: string) => rmSync(path)],
    ['is damaged', (path: string) => writeFileSync(path, 'x'.repeat(5000))],
  ])(
    '%s: the terminal says so, and quotes again only under limits that someone sets',
    async (words, harm) => {
      const rig = await openRig();
      await setLimits(rig, { EUR: { maxSize: '10' } });
      await rig.restart(() => harm(rig.core.firmLog.path));
      await rig.pass(5000);
      expect([...rig.core.warnings].join()).toContain(words);
      await expect(quote(rig, '5', 'I must')).rejects.toThrow(/No limits are in force/);
      await setLimits(rig, { EUR: { maxSize: '20' } });
      await quote(rig, '12.5');
      expect(rig.desk.liveQuotes(OLO)).toHaveLength(1);
    },
  );

  it('is missed by the seals too, and is whole again with its copy from the archive or a backup', async () => {
    const rig = await openRig();
    const [{ dataDir, firmLog }, archive, backup] = [rig.core, tempDir(), tempDir()];
    rig.core.settings.set(archiveSetting, { folder: archive });
    await setLimits(rig, { EUR: { maxSize: '10' } });
    await toNextDay(rig);
    expect((await runCommand('backup', dataDir, backup)).status).toBe(0);
    expect(new FirmLog(backup, 'practice').head).toBe(firmLog.head);
    await rig.restart(() =>
      [firmLog.path, join(dataDir, 'practice', 'last-head')].forEach((it) => rmSync(it)),
    );
    expect(rig.core.firmLog.fault).toContain('is missing');
    expect([...new RecordSet([dataDir], 'practice').warnings].join()).toContain('is missing');
    cpSync(new FirmLog(archive, 'practice').path, firmLog.path);
    await rig.pass(1000);
    expect([rig.core.firmLog.fault, rig.core.facts.limits.EUR.maxSize]).toEqual([null, '10']);
  });
});

describe('the facts of format 1', () => {
  function released() {
    const dataDir = tempDir();
    cpSync(join(__dirname, '../../../fixtures/releases/c25e4e8/data'), dataDir, { recursive: true });
    return dataDir;
  }
  const idsIn = ({ facts }: Pick<FirmLog, 'facts'>) =>
    facts.all.filter(({ liftedFrom, kind }) => liftedFrom && kind !== 'review').map(({ id }) => id);

  it('are the same in memory, lifted twice, and on two copies', async () => {
    const [a, b] = [released(), released()];
    const inMemory = new RecordSet([a], 'practice');
    expect(new FirmLog(a, 'practice').count).toBe(0);
    const log = await openFirmLog(a, 'practice');
    expect((await openFirmLog(a, 'practice')).head).toBe(log.head);
    await openFirmLog(b, 'practice');
    for (const other of [inMemory, new RecordSet([a, b], 'practice')])
      expect(idsIn(other)).toEqual(idsIn(log));
    expect(
      log.facts
        .imports()
        .map(({ fact }) => `${fact.body.type} ${fact.from}`)
        .sort(),
    ).toEqual([
      'exemptions 2022-03-15',
      'peers 2022-03-15',
      'quotes 2022-03-15',
      'quotes 2022-03-16',
      'venue-report 2022-03-15',
    ]);
  });

  it('are lifted from a day that comes back from the archive, and can then be withdrawn', async () => {
    const dataDir = released();
    const path = dayPath(dataDir, 'practice', '2022-03-17');
    const bytes = readFileSync(path);
    rmSync(path);
    expect((await openFirmLog(dataDir, 'practice')).facts.imports()).toEqual([]);
    writeFileSync(path, bytes);
    const log = await openFirmLog(dataDir, 'practice');
    for (const day of listDays(dataDir, 'practice')) rmSync(day.path);
    expect(new RecordSet([dataDir], 'practice').logsOn('2022-03-15')).not.toEqual([]);
    for (const { fact } of log.facts.imports()) log.withdraw(ANN, fact.id, 'wrong');
    expect(new RecordSet([dataDir], 'practice').dates).toEqual([]);
  });
});
