// A folder with a past, as it joins the firm.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../src/main/base/clock';
import { parseAddress } from '../../src/main/storage/database/address';
import { exchangeJob } from '../../src/main/storage/database/exchange';
import { openFirmLog } from '../../src/main/storage/records/open-firm-log';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { DAY, firmOfPeople, SIGN_OFF } from './people';
import { Signal } from '../../src/main/base/signal';
import { openReview } from '../../src/main/hosts/workstation/review-station';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { connectDatabase } from '../../src/shared/audit/people/api';
import { signDayOff } from '../../src/shared/audit/records/api';

const RELEASE = join(__dirname, '../fixtures/releases/c25e4e8');

const TRADED = '2022-03-16';

function releasedFolder() {
  const dataDir = join(tempDir(), 'data');
  cpSync(join(RELEASE, 'data'), dataDir, { recursive: true });
  return dataDir;
}

async function exchanged(dataDir: string, url: string) {
  const log = await openFirmLog(dataDir, 'practice');
  const times = { recordedUs: systemClock.wallUs() };
  const { warnings } = await exchangeJob.run(
    { dataDir, mode: 'practice', address: parseAddress(url), times },
    () => {},
  );
  log.refresh();
  return { facts: log.facts, warnings };
}

it("gives the firm a released folder's rules once they are approved, and both folders still verify", async () => {
  const { both, tom, rita, cleo, database } = await firmOfPeople();
  const [old, other] = [releasedFolder(), releasedFolder()];
  const before = (await openFirmLog(old, 'practice')).facts;
  const joined = await exchanged(old, both.url);
  expect(new Set(joined.warnings.map((it) => it.split('. ')[1]))).toEqual(
    new Set(["Only the database's owner can push a log that brings rules of its own."]),
  );
  expect([joined.facts.ruleChanges, joined.facts.certificates]).toEqual([[], []]);
  for (const { id, approvers } of await tom.sql.query<{ id: string; approvers: string[] }>(
    'SELECT * FROM bestfive.waiting_proposals',
  ))
    await (approvers.includes('risk') ? rita : cleo).decide(id);

  expect(await runCommand('database', 'push', old, '--database', database.url)).toMatchObject({ status: 0 });

  const fresh = tempDir();
  for (const dataDir of [old, other, fresh]) {
    const { facts } = await exchanged(dataDir, tom.url);
    expect([facts.ruleChanges, facts.limits]).toEqual([before.ruleChanges, before.limits]);
    expect(facts.of('quotes')).toHaveLength(before.of('quotes').length);
    expect(facts.certificates).toMatchObject([{ approver: 'rita' }]);
    expect(await runCommand('verify', dataDir, '--practice')).toMatchObject({ status: 0 });
  }
  await expect(both.record('review', SIGN_OFF, { from: TRADED })).rejects.toThrow(/both traded/);
  const released = JSON.parse(readFileSync(join(RELEASE, 'expected', 'report.json'), 'utf8'));
  expect(JSON.parse((await runCommand('report', old, '--json')).out).days).toMatchObject(released.days);
});

it('lets a push by a trader change no limit, rule or certificate of the firm', async () => {
  const { both, tina } = await firmOfPeople();
  const { out, err } = await runCommand('database', 'push', releasedFolder(), '--database', both.url);
  expect(out + err).toMatch(/Waiting for a second person/);
  await expect(both.record('review', SIGN_OFF, { from: TRADED })).rejects.toThrow(/both traded/);
  const { facts } = await exchanged(tempDir(), tina.url);
  expect([facts.limitSteps, facts.ruleChanges, facts.certificates]).toEqual([[], [], []]);
  expect(facts.of('review').filter(({ body }) => body.act.kind === 'signOff')).toEqual([]);
});

it('lets an officer connect from a review of the folders, and sign off there under their login', async () => {
  const { tom, cleo } = await firmOfPeople();
  const dataDir = tempDir();
  const options = { dataDir, clock: systemClock, settings: new SettingsStore(dataDir) };
  const station = await openReview(options, [releasedFolder()]);
  onTestFinished(() => station.close());
  const { handlers } = station.registry;
  const call = async (name: string, params: object) =>
    handlers.get(name)?.(params, {
      client: { replay: null, closed: new Signal() },
      desk: null,
      confirmed: true,
    });
  const signOff = () => call(signDayOff.name, { date: DAY, officer: 'The head', text: 'Seen' });
  await call(connectDatabase.name, { address: tom.url });
  await expect(signOff()).rejects.toThrow(/role compliance/);
  await call(connectDatabase.name, { address: cleo.url });
  await signOff();
  expect(await tom.sql.query("SELECT author, login FROM bestfive.facts WHERE kind = 'review'")).toEqual([
    { author: 'cleo', login: 'cleo' },
  ]);
});
