// What a person with psql can do, and cannot.
import { describe, expect, it } from 'vitest';
import { Facts } from '../../src/shared/audit/firm-log/facts';
import { allLimits, DEFAULT_LIMITS, limitsAfter, loosens } from '../../src/shared/trading/risk/limit-changes';
import { handOver } from '../../src/main/storage/database/hand-over';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { tempDir } from '../support/temp-dir';
import { firmOfPeople, PASS_MARK, SIGN_OFF, DAY } from './people';
import { connectTo, query, heldFacts } from './support';
import { FACT_BODIES } from '../../src/shared/audit/firm-log/fact';
import { messageOf } from '../../src/shared/base/errors';

const BOND = 'BE0000352618';
const raise = { changes: { 'EUR.maxSize': '5000' }, reason: 'An auction' };
const certificate = { algorithm: 'A', version: '1', approver: 'x', evidence: 'Run 7', trader: 'T', atUs: 1 };

describe('limits in SQL', () => {
  it('takes a tightening at once, and a loosening only with a reason and a second person of risk', async () => {
    const { tom, tina, rita, ravi, cleo, sam, limit } = await firmOfPeople();
    await tom.record('limits', { changes: { 'EUR.maxSize': '50' } });
    expect(await limit()).toBe('50');
    await expect(tom.record('limits', { changes: { 'EUR.maxSize': '60' } })).rejects.toThrow(
      /needs a reason/,
    );
    await expect(tom.record('limits', { ...raise, reason: ' \n' })).rejects.toThrow(/needs a reason/);
    await expect(tom.record('limits', { ...raise, tightens: true })).rejects.toThrow(/no tightening/);

    const id = await tom.record('limits', { ...raise, changes: { ...raise.changes, collarBp: '1' } });
    await expect(tom.decide(id)).rejects.toThrow(/their own proposal/);
    for (const other of [tina, cleo, sam]) await expect(other.decide(id)).rejects.toThrow(/role risk/);
    await expect(rita.decide(await rita.record('limits', raise))).rejects.toThrow(/their own proposal/);
    await expect(rita.decide(await tom.record('limits', { ...raise, account: 'rita' }))).rejects.toThrow(
      /their own/,
    );
    await expect(ravi.decide(id, false)).rejects.toThrow(/Say why/);
    expect(await limit()).toBe('50');

    await ravi.decide(id);
    expect(await limit()).toBe('5000');
    await expect(rita.decide(id, false, 'No')).rejects.toThrow(/decided on it already/);
    const held = await heldFacts(tom.sql);
    expect(held.map(({ position }) => position)).toEqual([1, 2, 3, 4]);
    const facts = Facts.merge(held.map(({ fact }) => fact));
    expect(facts.limits.EUR.maxSize).toBe('5000');
    expect(facts.limitSteps.map(({ fact }) => facts.provenanceOf(fact))).toMatchObject([
      { by: 'tom', approver: null },
      { by: 'tom', approver: 'ravi' },
    ]);
  });

  it('leaves no way round the second person', async () => {
    const { tom, rita, limit, database } = await firmOfPeople();
    const tightening = await rita.record('limits', { changes: { 'EUR.maxSize': '50' } });
    const [id, rejected] = [await tom.record('limits', raise), await tom.record('limits', raise)];
    await rita.decide(rejected, false, 'Too much');
    const decision = { fact: id, outcome: 'approved', login: 'tom', note: '' };
    await expect(tom.record('decision', decision, { id: `decision-${id}` })).rejects.toThrow(/Only the data/);
    await expect(tom.record('decision', decision, { id: `decision-${rejected}` })).rejects.toThrow(
      /Only the/,
    );
    await expect(tom.record('peerEdits', {}, { id: `decision-${id}` })).rejects.toThrow(/No terminal/);
    await expect(tom.record('limits', raise, { author: 'rita' })).rejects.toThrow(/Only rita can send/);
    await expect(tom.record('withdrawal', { fact: tightening, reason: 'x' })).rejects.toThrow(
      /Only an import/,
    );
    await expect(tom.record('limits', raise, { partOf: 'later' })).rejects.toThrow(/cannot become part/);
    await expect(tom.record('connected', {})).rejects.toThrow(/No terminal/);
    await expect(tom.record('other', {})).rejects.toThrow(/Nobody may record/);
    // Under an id that is taken, with an order that would win.
    for (const taken of [tightening, id, rejected])
      await tom.record('limits', raise, { id: taken, order: 1 });
    for (const text of [
      `INSERT INTO bestfive.decisions (fact, outcome, login, approver, note) VALUES ('${id}', 'approved', 'tom', 'rita', '')`,
      `SELECT bestfive.record_decision(fact, 'approved', 'rita', '') FROM bestfive.facts fact`,
      `UPDATE bestfive.proposals SET login = 'rita', author = 'rita'`,
      `INSERT INTO bestfive.default_limits VALUES ('GBP.maxSize', '5000')`,
      'ALTER TABLE bestfive.facts DISABLE TRIGGER b_guard',
      'SET ROLE bestfive_risk',
      'SET session_replication_role = replica',
    ])
      await expect(tom.sql.query(text), text).rejects.toThrow(/permission denied|must be owner/i);
    const reader = await database.login('warehouse', 'member');
    await expect(query(reader, `SELECT bestfive.decide('${id}', true)`)).rejects.toThrow(/role risk/);
    await expect(
      query(
        reader,
        `INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from, body) VALUES ('a', 'traded', 2, 'a', 1, 1, 1, '${DAY}', '{}')`,
      ),
    ).rejects.toThrow(/may only read/);
    expect(await limit()).toBe('50');
    expect((await heldFacts(tom.sql)).map(({ fact }) => fact.kind)).toEqual([
      'decision',
      'limits',
      'decision',
    ]);
  });

  it('has the defaults of the terminal, and calls the same changes a loosening', async () => {
    const { tom } = await firmOfPeople();
    const rows = await tom.sql.query<{ path: string; value: string }>('SELECT * FROM bestfive.limits');
    const defaults = Object.entries(allLimits(DEFAULT_LIMITS)).map(([path, value]) => [path, String(value)]);
    expect(Object.fromEntries(rows.map(({ path, value }) => [path, value]))).toEqual(
      Object.fromEntries(defaults),
    );

    const own = `positionByIsin.${BOND}`;
    const paths = [...Object.keys(allLimits(DEFAULT_LIMITS)), own, 'GBP.maxSize', 'GBP.maxPosition'];
    const steps = [
      {},
      { [own]: '800', 'GBP.maxPosition': '50', overrideNeeds: 'authorisation' },
      { 'EUR.maxSize': '20', 'EUR.maxPosition': '800', 'DKK.maxPosition': '30' },
    ];
    for (const [index, changes] of steps.entries()) {
      await tom.record('limits', { changes });
      const before = limitsAfter(steps.slice(0, index + 1) as Record<string, string>[]);
      const cases = paths.flatMap((path) =>
        (path === 'overrideNeeds'
          ? ['reason', 'authorisation']
          : [null, '1', '25', '30', '100', '801', '1000', '9000']
        ).map((value) => ({ path, value })),
      );
      const judged = await tom.sql.query(
        'SELECT path, value, bestfive.loosens(path, value) FROM json_to_recordset($1) AS it (path text, value text)',
        [JSON.stringify(cases)],
      );
      expect(judged).toEqual(cases.map((it) => ({ ...it, loosens: loosens(it.path, it.value, before) })));
    }
  });

  it('refuses a value that no terminal could read', async () => {
    const { tom } = await firmOfPeople();
    for (const changes of [
      { 'EUR.maxSize': '0' },
      { 'EUR.maxSize': '-1' },
      { 'EUR.maxSize': 5 },
      { collarBp: 'NaN' },
      { fillSeconds: 3601 },
      { fillsPerDesk: '2' },
      { fillsPerDesk: 1.5 },
      { EUR: '1' },
      { overrideNeeds: 'nothing' },
    ])
      await expect(tom.record('limits', { changes, reason: 'x' })).rejects.toThrow(/There is no limit/);
    await expect(tom.record('limits', { changes: [] })).rejects.toThrow(/must name its changes/);
  });
});

describe('the other controls in SQL', () => {
  it('holds rules, withdrawals, certificates and overrides for their own second person', async () => {
    const { tom, tina, rita, cleo, sam } = await firmOfPeople();
    const imported = await tom.record('import', { type: 'quotes', file: 'log.csv', to: DAY, rows: 0 });
    await expect(tom.record('ruleChange', PASS_MARK, { partOf: imported })).rejects.toThrow(/cannot become/);
    await expect(tom.record('quotes', { untilUs: 1, quotes: {}, rules: {} })).rejects.toThrow(
      /rules of its own/,
    );
    const override = { terms: 't', what: 'w', limits: [], reason: 'A client' };
    await expect(cleo.record('override', override)).rejects.toThrow(/role trader or supervisor/);
    const isHeld = async (id: string) =>
      (await tom.sql.query('SELECT FROM bestfive.facts WHERE id = $1', [id])).length > 0;
    let last = '';
    for (const [kind, body, wrong, right] of [
      ['ruleChange', PASS_MARK, rita, cleo],
      ['country', { country: 'FR', reason: 'Moved' }, sam, cleo],
      ['withdrawal', { fact: imported, reason: 'Wrong file' }, rita, cleo],
      ['override', override, cleo, sam],
      ['certificate', certificate, cleo, rita],
    ] as const) {
      await expect(tom.record(kind, { ...body, reason: '', evidence: '' })).rejects.toThrow(/needs a reason/);
      last = await tom.record(kind, body);
      for (const other of [tom, tina, wrong]) await expect(other.decide(last)).rejects.toThrow(/own|role/);
      expect(await isHeld(last)).toBe(false);
      await right.decide(last);
      expect(await isHeld(last)).toBe(true);
    }
    expect(await isHeld(await tom.record('withdrawal', { fact: last, reason: 'Revoked' }))).toBe(true);
  });

  it('knows every kind of fact that a terminal sends', async () => {
    const { tom } = await firmOfPeople();
    for (const kind of Object.keys(FACT_BODIES).filter((it) => it !== 'decision' && it !== 'connected'))
      expect(await tom.record(kind, {}).catch(messageOf)).not.toMatch(/Nobody may record/);
  });

  it('lets only compliance sign off, under its own name, and not a day on which it traded', async () => {
    const { tom, cleo, both } = await firmOfPeople();
    await expect(tom.record('review', SIGN_OFF)).rejects.toThrow(/role compliance may sign off/);
    await expect(tom.record('review', { act: { kind: 'case' } })).rejects.toThrow(/role compliance/);
    await expect(cleo.record('review', SIGN_OFF, { author: 'The head' })).rejects.toThrow(/under the name/);
    await expect(tom.record('traded', {}, { author: 'cleo' })).rejects.toThrow(/Only cleo/);
    await expect(both.record('traded', {}, { id: `traded-${DAY}-both`, from: '2020-01-01' })).rejects.toThrow(
      /No terminal/,
    );
    await tom.record('traded', {}, { author: 'both', id: `traded-${DAY}-both` });
    await expect(both.record('review', SIGN_OFF)).rejects.toThrow(/both traded on/);
    await both.record('review', SIGN_OFF, { from: '2022-03-16' });
    await cleo.record('review', SIGN_OFF);
  });
});

describe('a folder with facts made offline', () => {
  function offlineFacts() {
    const log = new FirmLog(tempDir(), 'practice');
    log.append(
      { author: 'TRD1', recordedUs: 1 },
      { kind: 'limits', from: DAY, body: { changes: { collarBp: '1' } } },
      { kind: 'limits', from: DAY, body: raise },
      { kind: 'ruleChange', from: DAY, body: PASS_MARK },
      { kind: 'certificate', from: DAY, body: certificate },
      { kind: 'review', from: DAY, body: SIGN_OFF },
      { kind: 'openingPosition', from: DAY, body: { isin: BOND, nominal: '1', price: '99' } },
    );
    return log.facts;
  }

  it('gets no further than its sender, also where that is the owner of a database in use', async () => {
    const { tom, database, limit } = await firmOfPeople();
    for (const sql of [tom.sql, await connectTo(database.url)]) {
      const facts = offlineFacts();
      expect(await handOver(sql, facts)).toEqual({ taken: 1, waiting: 2, kept: 3, refused: [] });
      expect(await handOver(sql, facts)).toEqual({ taken: 0, waiting: 0, kept: 3, refused: [] });
    }
    expect([await limit(), await limit('collarBp')]).toEqual(['100', '25']);
  });

  it('is history when the owner brings it to a new database, and its limits and certificates bind nobody', async () => {
    const { tom, database, limit } = await firmOfPeople();
    expect(await handOver(await connectTo(database.url), offlineFacts())).toMatchObject({
      taken: 6,
      kept: 0,
    });
    expect(await limit()).toBe('100');
    const log = new FirmLog(tempDir(), 'practice');
    log.merge((await heldFacts(tom.sql)).map(({ fact }) => fact));
    log.append(
      { author: 'tom', recordedUs: 2 },
      { kind: 'connected', from: DAY, body: { database: 'd', login: 'tom', roles: [] } },
    );
    const { limits, certificates, ruleChanges } = log.facts;
    expect([limits, certificates, ruleChanges.length]).toEqual([DEFAULT_LIMITS, [], 1]);
  });
});
