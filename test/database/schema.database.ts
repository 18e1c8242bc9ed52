import { describe, expect, it } from 'vitest';
import { parseAddress } from '../../src/main/storage/database/address';
import { FACTS_CHANNEL, factsAfter, insertFact, missingFacts } from '../../src/main/storage/database/facts';
import { initDatabase, migrations, openFirmDatabase, ROLES } from '../../src/main/storage/database/schema';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { connectTo, emptyDatabase, freshDatabase, query } from './support';
import type { Fact } from '../../src/shared/audit/firm-log/fact';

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

  it('takes a fact once, says so, and gives it back as it was typed', async () => {
    const { url } = await freshDatabase();
    const [sql, listener, facts] = [await connectTo(url), await connectTo(url), note()];
    const heard = new Promise((resolve) => void listener.listen(FACTS_CHANNEL, resolve));
    await listener.query('SELECT');
    expect(await missingFacts(sql, facts)).toEqual(facts);
    expect([await insertFact(sql, facts[0]), await insertFact(sql, facts[0])]).toEqual([true, false]);
    await heard;
    expect(await missingFacts(sql, facts)).toEqual([]);
    expect(await factsAfter(sql, 0)).toEqual([{ position: 1, login: 'postgres', fact: facts[0] }]);
    expect(
      await sql.query("SELECT bestfive.as_jsonb(body) #>> '{act,text}' AS text FROM bestfive.facts"),
    ).toEqual([{ text: text.replace('\0 \ud800', '\uFFFD \uFFFD') }]);
  });

  it('lets nobody change it, not even its owner', async () => {
    const database = await freshDatabase();
    await insertFact(await connectTo(database.url), note()[0]);
    for (const url of [database.url, await database.login('everything', ...ROLES)])
      for (const change of [
        "UPDATE bestfive.facts SET author = 'x'",
        'DELETE FROM bestfive.facts',
        'TRUNCATE bestfive.facts CASCADE',
      ])
        await expect(query(url, change)).rejects.toThrow(/cannot be changed|permission denied/);
  });
});
