// What a person at a terminal can do, and cannot.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ManualClock } from '../../src/main/base/clock';
import { SettingsStore } from '../../src/main/storage/settings-store';
import {
  connectDatabase,
  databaseTopic,
  disconnectDatabase,
  proposedChangesTopic,
} from '../../src/shared/audit/people/api';
import { signDayOff } from '../../src/shared/audit/records/api';
import { controlsOfFacts } from '../../src/shared/audit/review/fact-controls';
import { withdrawImport } from '../../src/shared/compliance/imports/api';
import { changeRules } from '../../src/shared/compliance/rule-changes/api';
import { pullQuotes, sendOrder } from '../../src/shared/desk/api';
import { firmSetting } from '../../src/shared/desk/firm-setting';
import { saveSetting } from '../../src/shared/protocol/setting';
import { certifyAlgorithm, revokeCertificate, startAutomatic } from '../../src/shared/trading/quoting/api';
import { limitsSetting } from '../../src/shared/trading/risk/limits';
import { present } from '../support/present';
import { atVenue, collect, OLO, quoteByHand } from '../support/quoting';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { firmOfPeople, terminalOf } from './people';
import { freshDatabase, ownServer, query, relayTo } from './support';

const buy = (size: string, override?: string) =>
  ({ isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: '95.10', size, override }) as const;
const plan = { width: { kind: 'fixed', spread: '1.2' }, size: '10', refillSeconds: 0 } as const;
const passMark = { draft: { type: 'passMark', group: 'BE-OLO', percent: '50' }, reason: 'A letter' } as const;

describe('limits', () => {
  it('reach both of two terminals once a second login approves, and a tightening at once', async () => {
    const firm = await firmOfPeople();
    const [tom, tina, rita] = [
      await terminalOf(firm.tom.url),
      await terminalOf(firm.tina.url),
      await terminalOf(firm.rita.url),
    ];
    const recorded = collect(tina.rig, 'settingChanged');
    const raise = { EUR: { maxSize: '120' } };
    expect(await tom.saveLimits(raise)).toMatchObject({ type: 'failure', wantsReason: true });
    expect(await tom.saveLimits({ ...raise, collarBp: '20' }, 'An auction')).toMatchObject({
      result: expect.stringMatching(/waits under Approvals/),
    });
    expect(tom.limits).toMatchObject({ collarBp: '20', EUR: { maxSize: '100' } });
    await expect(tom.decide()).rejects.toThrow(/their own proposal/);
    await expect(tina.decide()).rejects.toThrow(/Only the role risk/);
    expect(tina.limits).toMatchObject({ collarBp: '20', EUR: { maxSize: '100' } });
    await expect(tom.rig.call(sendOrder, buy('110'))).rejects.toThrow(/over the maximum of 100/);

    await rita.sync();
    const [proposal] = rita.proposals();
    expect(proposal).toMatchObject({ by: 'tom', reason: 'An auction', cannotApprove: null });
    expect(rita.rig.view(proposedChangesTopic, proposal?.id)).toEqual([
      { name: 'Size of an order or a side, million EUR', old: '100', new: '120' },
    ]);
    expect(rita.rig.view(databaseTopic)).toMatchObject({ toDecide: 1, person: { roles: ['risk'] } });
    await rita.decide();
    for (const terminal of [tom, tina]) {
      // Its own poll finds it.
      await expect
        .poll(async () => (await terminal.rig.pass(1000), terminal.limits.EUR.maxSize), { timeout: 30_000 })
        .toBe('120');
      await terminal.rig.call(sendOrder, buy('110'));
    }
    expect(recorded.at(-1)).toMatchObject({
      name: 'limits',
      trader: 'tom',
      value: { EUR: { maxSize: '120' } },
    });
    expect(controlsOfFacts(tina.rig.core.facts)).toMatchObject([
      { changes: [{ old: '25', new: '20' }], wantsApproval: false },
      {
        changes: [{ old: '100', new: '120' }],
        actor: expect.stringMatching(/^tom/),
        reason: 'An auction',
        approver: 'rita',
      },
    ]);

    await tom.saveLimits({ EUR: { maxSize: '5000' } }, 'x');
    await tom.sync();
    await rita.decide(false, 'Far too much');
    await tom.sync();
    for (const terminal of [tom, rita])
      expect(terminal.proposals()[0]).toMatchObject({
        state: 'rejected',
        approver: 'rita',
        note: 'Far too much',
      });
    expect(tom.limits.EUR.maxSize).toBe('120');

    await quoteByHand(tina.rig, '95.02', '95.12');
    await rita.saveLimits({ EUR: { maxSize: '5' } });
    await rita.sync();
    await tina.sync();
    await tina.rig.runTo('09:01');
    expect(atVenue(tina.rig)).toEqual([]);
  });

  it.each(['killed', 'hung'])(
    'with the database %s, hold, tighten and delay no quote or pull',
    async (fault) => {
      const server = fault === 'killed' ? await ownServer() : null;
      const database = await freshDatabase('practice', server?.url);
      const relay = await relayTo(await database.login('tom', 'trader'));
      const tom = await terminalOf(relay.url);
      if (server) await server.kill();
      const hung = server ? null : relay.hangAfter(/INSERT INTO bestfive.facts/);
      await tom.saveLimits({ EUR: { maxSize: '20', maxValue: '500' } }, 'An auction');
      const exchange = { ended: false };
      void tom.database.sync().then(() => (exchange.ended = true));
      await (hung ?? tom.sync());

      // The terminal's clock stands still, so what is done here waited for no answer and no time limit.
      const startMs = (tom.rig.clock as ManualClock).monotonicMs();
      await quoteByHand(tom.rig, '95.02', '95.12');
      expect(atVenue(tom.rig)).toEqual(['10 95.02 / 95.12 10']);
      await expect(tom.rig.call(sendOrder, buy('30'))).rejects.toThrow(/over the maximum of 20/);
      await tom.rig.call(pullQuotes, {});
      expect(atVenue(tom.rig)).toEqual([]);
      expect(tom.rig.clock.monotonicMs()).toBe(startMs);
      if (hung) expect(exchange.ended).toBe(false);
      else expect(tom.rig.view(databaseTopic)).toMatchObject({ state: 'down', fault: expect.any(String) });
      expect(tom.proposals()).toMatchObject([{ state: 'unsent' }]);

      await tom.rig.restart();
      expect(tom.limits.EUR).toMatchObject({ maxSize: '20', maxValue: '150' });
      await quoteByHand(tom.rig, '95.02', '95.12');
      await server?.start();
      relay.mend();
      await tom.connect(relay.url);
      await tom.sync();
      expect(await query(database.url, 'SELECT kind FROM bestfive.facts ORDER BY kind')).toEqual(
        ['decision', 'limits', 'traded'].map((kind) => ({ kind })),
      );
      expect(tom.proposals()).toMatchObject([{ state: 'waiting' }]);
    },
  );

  it("that were tightened offline do not undo the firm's tighter ones", async () => {
    const firm = await firmOfPeople();
    const tom = await terminalOf(firm.tom.url);
    await tom.rig.call(disconnectDatabase, {});
    await firm.rita.record('limits', { changes: { 'EUR.maxSize': '50' } });
    await tom.saveLimits({ EUR: { maxSize: '80', maxValue: '90' } });
    await tom.connect(firm.tom.url);
    expect(tom.limits.EUR).toMatchObject({ maxSize: '50', maxValue: '90' });
    expect([await firm.limit(), await firm.limit('EUR.maxValue')]).toEqual(['50', '90']);
    expect([...tom.rig.core.warnings]).toEqual([expect.stringMatching(/firm's own limit is tighter/)]);
  });

  it('can require an authorisation, which passes one order on its own terms', async () => {
    const firm = await firmOfPeople();
    const [tom, sam] = [await terminalOf(firm.tom.url), await terminalOf(firm.sam.url)];
    const overrides = collect(tom.rig, 'limitOverridden');
    const send = (size: string) => tom.rig.call(sendOrder, buy(size, 'A client'));
    const waits = async (size: string) => {
      await expect(send(size)).rejects.toThrow(/^Over a limit.*once risk or a supervisor authorises/);
      await tom.rig.settle();
      await tom.sync();
    };
    await send('110');
    await sam.saveLimits({ overrideNeeds: 'authorisation' });
    await sam.sync();
    await tom.sync();
    await waits('110');
    await waits('110');
    await expect(tom.decide()).rejects.toThrow(/their own/);
    await sam.decide();
    await waits('111');
    await sam.decide();
    await send('110');
    expect(overrides).toMatchObject([{ account: 'tom' }, { account: 'tom', authorisedBy: 'sam' }]);
    await waits('110');
    await tom.rig.runTo('09:16');
    await waits('111');
    await tom.saveLimits({ overrideNeeds: 'reason' }, 'It is slow');
    await tom.sync();
    expect(tom.limits.overrideNeeds).toBe('authorisation');
  });
});

describe('rules, imports and certificates', () => {
  it('wait for their second person, and then reach the other terminal', async () => {
    const firm = await firmOfPeople();
    const [tom, cleo] = [await terminalOf(firm.tom.url), await terminalOf(firm.cleo.url)];
    const both = [tom, cleo].map(({ rig }) => rig.core);
    const approved = async () => (await tom.sync(), await cleo.decide(), await tom.sync());
    const rescored = collect(tom.rig, 'rulesChanged');
    await tom.rig.call(changeRules, passMark);
    await expect(tom.decide()).rejects.toThrow(/their own/);
    expect([rescored, tom.rig.core.facts.ruleChanges]).toEqual([[], []]);
    await approved();
    expect(rescored).toMatchObject([{ reason: expect.stringMatching(/A letter/) }]);
    expect(cleo.rig.desk.state.rules).toEqual(tom.rig.desk.state.rules);

    const value = { ...tom.rig.core.settings.get(firmSetting), country: 'FR', name: 'Bank' };
    await tom.window().answerTo(saveSetting, { name: 'firm', value }, { reason: 'Moved' });
    expect(tom.rig.core.settings.get(firmSetting)).toMatchObject({ country: null, name: 'Bank' });
    await approved();
    expect(both.map(({ settings }) => settings.get(firmSetting).country)).toEqual(['FR', 'FR']);

    const file = join(tempDir(), 'exemptions.csv');
    writeFileSync(file, `date,isin,from,to,reason\n${tom.rig.desk.date},${OLO},10:00,11:00,Outage\n`);
    const command = (...args: string[]) => runCommand('import', ...args, '--data-dir', tom.rig.core.dataDir);
    const { id } = JSON.parse((await command('exemptions', file, '--json')).out);
    expect((await command('--withdraw', id, '--reason', 'Wrong day')).out).toMatch(/second person/);
    tom.rig.core.firmLog.refresh();
    await expect(tom.rig.call(withdrawImport, { id, reason: 'Again' })).rejects.toThrow(/already waits/);
    await tom.sync();
    await cleo.sync();
    const exempt = () => both.map(({ facts, today }) => facts.exemptionsOn(today).length);
    expect(exempt()).toEqual([1, 1]);
    await approved();
    expect(exempt()).toEqual([0, 0]);

    await tom.rig.call(certifyAlgorithm, { approver: 'The risk officer', evidence: 'Run 7' });
    await tom.sync();
    await expect(cleo.decide()).rejects.toThrow(/Only the role risk/);
    expect(tom.rig.core.facts.certificates).toEqual([]);
    await firm.rita.decide(present(tom.proposals()[0]).id);
    await cleo.sync();
    expect(cleo.rig.core.facts.certificates).toMatchObject([{ approver: 'rita' }]);
    await cleo.rig.call(revokeCertificate, {});
    await cleo.sync();
    await tom.sync();
    expect(both.map(({ facts }) => facts.certificates)).toEqual([[], []]);
  });

  it('are safe from a row that psql made unreadable', async () => {
    const firm = await firmOfPeople();
    await firm.tina.record('exemption', { id: 5 });
    await firm.tina.record('ruleChange', { change: 'none', reason: 'x' });
    const cleo = await terminalOf(firm.cleo.url);
    expect([...cleo.rig.core.warnings]).toEqual([
      expect.stringMatching(/What tina recorded .* cannot be read/),
    ]);
    expect(cleo.proposals()).toMatchObject([{ cannotApprove: expect.stringMatching(/only be rejected/) }]);
  });
});

describe('roles', () => {
  it('let only traders and supervisors quote, anybody pull, and nobody sign off a day that they traded', async () => {
    const firm = await firmOfPeople();
    const desk = await terminalOf(firm.both.url);
    await quoteByHand(desk.rig, '95.02', '95.12');
    await desk.connect(firm.rita.url);
    await expect(desk.rig.call(startAutomatic, { isins: [OLO], plan })).rejects.toThrow(/role trader/);
    await expect(quoteByHand(desk.rig, '95.03', '95.12')).rejects.toThrow(/role trader or supervisor/);
    await desk.rig.call(pullQuotes, {});
    expect(atVenue(desk.rig)).toEqual([]);
    await desk.rig.finishDay(3600e6);

    const signOff = () => desk.rig.call(signDayOff, { date: desk.rig.desk.date, officer: 'cleo', text: '' });
    await desk.connect(firm.tom.url);
    await expect(signOff()).rejects.toThrow(/role compliance/);
    await desk.connect(firm.both.url);
    await expect(signOff()).rejects.toThrow(/both traded on/);
    await desk.connect(firm.cleo.url);
    await desk.rig.call(disconnectDatabase, {});
    await expect(signOff()).rejects.toThrow(/needs the firm's database/);
    await desk.connect(firm.cleo.url);
    await signOff();
    expect(await firm.tom.sql.query("SELECT author FROM bestfive.facts WHERE kind = 'review'")).toEqual([
      { author: 'cleo' },
    ]);

    await query(firm.database.url, 'GRANT bestfive_risk TO cleo');
    await desk.sync();
    expect(desk.database.person?.roles).toEqual(['risk', 'compliance']);

    await query(firm.database.url, "ALTER ROLE cleo PASSWORD 'another'");
    await firm.tom.record('traded', {});
    await desk.sync();
    expect(desk.database).toMatchObject({ state: 'down', fault: expect.stringMatching(/refused the login/) });
  });
});

describe('connecting', () => {
  it("does not warn of a change that the owner's push has brought in", async () => {
    const database = await freshDatabase('practice');
    const tom = await terminalOf(undefined);
    await tom.rig.call(changeRules, passMark);
    await runCommand('database', 'push', tom.rig.core.dataDir, '--database', database.url);
    const address = await database.login('tom', 'trader');
    expect(await tom.window().answerTo(connectDatabase, { address })).toMatchObject({
      message: expect.stringMatching(/even if you disconnect\.$/),
    });
    await tom.connect(address);
    expect(tom.rig.core.facts.ruleChanges).toHaveLength(1);
  });

  it('asks first, keeps the password out of the folder, and brings what was chosen alone under approval', async () => {
    const firm = await firmOfPeople();
    const kept = new Map<string, string>();
    const secrets = {
      get: (name: string) => kept.get(name) ?? null,
      set: async (name: string, value: string) => void kept.set(name, value),
      delete: async (name: string) => void kept.delete(name),
    };
    const tom = await terminalOf(undefined, { host: { secrets, reopen: async () => {} } });
    await tom.saveLimits({ collarBp: '1' });
    await tom.saveLimits({ collarBp: '25', EUR: { maxSize: '5000', maxValue: '90' } });
    await tom.rig.call(changeRules, passMark);
    const wrong = tom.rig.call(connectDatabase, { address: firm.tom.url, password: 'wrong' });
    await expect(wrong).rejects.toThrow(/refused the login/);
    await expect(tom.connect(await firm.database.login('warehouse', 'member'))).rejects.toThrow(
      /may only read/,
    );
    await expect(tom.connect((await freshDatabase('live')).url)).rejects.toThrow(/is for live records/);
    expect(await tom.window().answerTo(connectDatabase, { address: firm.tom.url })).toMatchObject({
      question: true,
      message: expect.stringMatching(/even if you disconnect.*million EUR: 90.*looser wait.*1 change/),
    });
    expect([tom.database.person, kept.size]).toEqual([null, 0]);

    await tom.connect(firm.tom.url);
    expect(tom.limits).toMatchObject({ collarBp: '25', EUR: { maxSize: '100', maxValue: '90' } });
    expect(tom.rig.core.facts.ruleChanges).toEqual([]);
    expect(tom.proposals().map(({ what }) => what)).toEqual([
      'Pass mark of 50% for BE-OLO',
      'Size of an order or a side, million EUR: 5,000',
    ]);
    await tom.rig.restart();
    await tom.sync();
    expect(tom.database.state).toBe('up');
    expect([...kept.values()]).toEqual([new URL(firm.tom.url).password]);
    expect(readFileSync(join(tom.rig.core.dataDir, 'settings.json'), 'utf8')).not.toContain(
      [...kept.values()][0],
    );
  });

  it('cannot be undone by disconnecting, another database, the settings file or losing the log', async () => {
    const firm = await firmOfPeople();
    await firm.rita.record('limits', { changes: { 'EUR.maxValue': '90' } });
    const tom = await terminalOf(firm.tom.url);
    const { dataDir, firmLog } = tom.rig.core;
    await tom.rig.call(disconnectDatabase, {});
    await tom.saveLimits({ EUR: { maxSize: '5000' } }, 'x');
    await expect(tom.connect((await freshDatabase()).url)).rejects.toThrow(/belong to another database/);
    await tom.rig.restart(() => {
      rmSync(join(dataDir, 'settings.json'));
      const settings = new SettingsStore(dataDir);
      settings.set(limitsSetting, { collarBp: '900' });
      settings.set(firmSetting, { country: 'FR' });
    });
    expect(tom.limits).toMatchObject({ collarBp: '25', EUR: { maxSize: '100', maxValue: '90' } });
    expect(tom.rig.core.facts.country).toBeUndefined();

    await tom.connect(firm.tom.url);
    await tom.rig.restart(() => rmSync(firmLog.path));
    await expect(quoteByHand(tom.rig, '95.02', '95.12')).rejects.toThrow(/No limits are in force/);
    expect(await tom.saveLimits({ EUR: { maxSize: '5000' } }, 'x')).toMatchObject({ type: 'failure' });
    await expect(tom.connect(firm.tom.url)).rejects.toThrow(/firm log .* is missing/);
    expect(await tom.saveLimits({ EUR: { maxSize: '5000' } }, 'x')).toMatchObject({ type: 'reply' });
    expect(tom.limits.EUR).toMatchObject({ maxSize: '100', maxValue: '90' });
    await quoteByHand(tom.rig, '95.02', '95.12');
  });
});
