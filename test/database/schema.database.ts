import { describe, expect, it } from 'vitest';
import { parseAddress } from '../../src/main/storage/database/address';
import { insertFact } from '../../src/main/storage/database/facts';
import { initDatabase, migrations, openFirmDatabase, ROLES } from '../../src/main/storage/database/schema';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { connectTo, emptyDatabase, freshDatabase, heldFacts, ownServer, query, urlWith } from './support';
import type { Fact } from '../../src/shared/audit/firm-log/fact';
import { writeFolder } from '../main/audit/verify/folder';
import { expectSameReport, push } from './records';

const open = (url: string) => openFirmDatabase(parseAddress(url));

describe('database init', () => {
  it('creates the database, and then finds nothing to do', async () => {
    const { url } = emptyDatabase();
    const init = (...flags: string[]) => runCommand('database', 'init', '--database', url, ...flags);
    expect(await init('--practice')).toMatchObject({
      status: 0,
      out: expect.stringMatching(/ready for practice/),
    });
    expect(JSON.parse((await init('--practice', '--json')).out)).toEqual({
      mode: 'practice',
      created: false,
      applied: [],
    });
    const other = await init();
    expect(other.status).toBe(2);
    expect(other.err).toMatch(/is for practice records/);
  });

  it('needs no superuser: the steps of the manual work on a new server', async () => {
    const server = await ownServer();
    await query(server.url, "CREATE ROLE it LOGIN CREATEDB CREATEROLE PASSWORD 'owner'");
    const url = urlWith(server.url, { username: 'it', password: 'owner', pathname: 'bestfive' });
    expect((await runCommand('database', 'init', '--practice', '--database', url)).status).toBe(0);
    const folder = await writeFolder();
    expect(await push(url, folder)).toMatchObject({ status: 0, err: '' });
    await query(url, "CREATE ROLE warehouse LOGIN PASSWORD 'reader' IN ROLE bestfive_member");
    const reader = urlWith(url, { username: 'warehouse', password: 'reader' });
    await expectSameReport(reader, [folder]);
    for (const view of ['figures', 'trades', 'days', 'facts'])
      expect(await query(reader, `SELECT * FROM warehouse.${view} LIMIT 1`)).toHaveLength(1);
  });

  it('upgrades from each earlier step, and is not used until then', async () => {
    const { url } = emptyDatabase();
    const steps = migrations();
    for (const [index, { name }] of steps.entries()) {
      if (index > 0) await expect(open(url)).rejects.toThrow(/older version/);
      const { applied } = await initDatabase(parseAddress(url), 'live', steps.slice(0, index + 1));
      expect(applied).toEqual([name]);
    }
    await (await open(url)).connection.close();
  });

  it('leaves nothing of an upgrade that fails, and refuses a newer database', async () => {
    const { url } = await freshDatabase('live');
    const next = { name: '998-next', sql: 'CREATE TABLE bestfive.next ()' };
    const upgrade = (...more: (typeof next)[]) =>
      initDatabase(parseAddress(url), 'live', [...migrations(), ...more]);
    await expect(upgrade(next, { name: '999-bad', sql: 'SELECT 1 / 0' })).rejects.toThrow(/by zero/);
    expect((await upgrade(next)).applied).toEqual(['998-next']);
    await expect(open(url)).rejects.toThrow(/newer Bestfive/);
    await expect(upgrade()).rejects.toThrow(/newer Bestfive/);
  });

  it('knows the role of each login, and turns away one that has none', async () => {
    const database = await freshDatabase();
    for (const role of ROLES) {
      const opened = await open(await database.login(`a ${role}`, role));
      await opened.connection.close();
      expect(opened).toMatchObject({ login: `a ${role}`, roles: [role], mode: 'practice' });
    }
    const stranger = await database.login('stranger');
    await expect(open(stranger)).rejects.toThrow(/gives stranger no role/);
    await expect(query(stranger, 'SELECT FROM bestfive.facts')).rejects.toThrow(/permission denied/);
  });
});

describe('the merged firm log', () => {
  const text = `'); DROP TABLE bestfive.facts; -- \\u0000 \0 \ud800 € 😀 $1`;
  const note = () =>
    new FirmLog(tempDir(), 'practice').append(
      { author: "O'Brien", recordedUs: 1_647_334_800_000_001 },
      { kind: 'review', from: '2022-03-15', body: { act: { kind: 'note', text, entry: null }, keys: [] } },
    ) as [Fact];

  it('takes a fact once, and gives it back as it was typed', async () => {
    const { url } = await freshDatabase();
    const [sql, facts] = [await connectTo(url), note()];
    expect([await insertFact(sql, facts[0]), await insertFact(sql, facts[0])]).toEqual([true, false]);
    expect(await heldFacts(sql)).toEqual([{ position: 1, login: 'postgres', fact: facts[0] }]);
    expect(
      await sql.query("SELECT bestfive.as_jsonb(body) #>> '{act,text}' AS text FROM bestfive.facts"),
    ).toEqual([{ text: text.replace('\0 \ud800', '\uFFFD \uFFFD') }]);
  });
});
