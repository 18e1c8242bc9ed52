// Two terminals of one firm on one practice venue, which send their days by themselves.
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { jobThreads } from '../../src/main/base/job';
import { PARTICIPANT } from '../../src/main/hosts/practice/first-start';
import { LocalLink } from '../../src/main/hosts/practice/local-link';
import { COUNTERPARTY, type Rig } from '../../src/main/hosts/practice/rig';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';
import { WebSocketSession } from '../../src/main/connectivity/session/websocket-session';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { sendingTopic, sendRecords } from '../../src/shared/audit/database/api';
import { connectDatabase } from '../../src/shared/audit/people/api';
import { enterQuote, pullQuotes } from '../../src/shared/desk/api';
import { libraryOf } from '../support/library';
import { present } from '../support/present';
import { atVenue, OLO, quoteByHand } from '../support/quoting';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { terminalOf } from './people';
import { expectSameReport, push } from './records';
import { freshDatabase, ownServer, query, relayTo } from './support';

const PATIENCE = { timeout: 60_000, interval: 100 };

beforeEach(() => void (jobThreads.used = true));
afterEach(() => void (jobThreads.used = false));

/** Another terminal of the rig's firm, on its venue and its clock. */
async function colleagueOf({ venue, clock, client }: Rig) {
  const [dataDir, link] = [tempDir(), new LocalLink(venue)];
  const session = new WebSocketSession({ ...COUNTERPARTY, participant: PARTICIPANT, dial: link.dial, clock });
  const settings = new SettingsStore(dataDir);
  const options = {
    dataDir,
    clock,
    settings,
    session,
    journalPort: inThreadPort(),
    library: libraryOf([OLO]),
  };
  const core = await openTerminal({ mode: 'practice', ...options });
  onTestFinished(() => core.close());
  const call = async ({ name }: { name: string }, params: object) =>
    present(core.registry.handlers.get(name))(params, core.registry.contextOf(client));
  return { core, link, call };
}

/** The terminals poll as their clock moves. */
function until(rig: Rig, check: () => unknown) {
  return vi.waitFor(async () => (await rig.pass(1000), check()), PATIENCE);
}

const heldDays = (url: string) => query(url, 'SELECT login, sealed FROM warehouse.days ORDER BY login');

describe('terminals with a database', () => {
  it("send their days, and its report is that of the two folders, though each missed part of the other's", async () => {
    const database = await freshDatabase();
    const first = await terminalOf(await database.login('first', 'trader'));
    const { rig } = first;
    const second = await colleagueOf(rig);
    await until(rig, () => expect(second.core.desk?.synchronised).toBe(true));
    await second.call(connectDatabase, { address: await database.login('second', 'trader') });

    await quoteByHand(rig, '95.02', '95.12');
    await rig.runTo('11:00', 1800e6);
    const sides = { bid: '95.04', bidSize: '10', ask: '95.10', askSize: '10' };
    await second.call(enterQuote, { isin: OLO, quoteId: 'Q2', ...sides, marketMaking: true });
    await until(rig, () => expect(atVenue(rig)).toHaveLength(2));
    await rig.runTo('13:00', 1800e6);
    await second.core.close();
    await rig.runTo('14:00', 1800e6);
    await quoteByHand(rig, '95.03', '95.11');
    await rig.finishDay(1800e6);

    await until(rig, async () =>
      expect(await heldDays(database.url)).toEqual([
        { login: 'first', sealed: true },
        { login: 'second', sealed: false },
      ]),
    );
    const folders = [rig.core.dataDir, second.core.dataDir];
    expect((await push(database.url, folders[1])).status).toBe(0);
    const { days } = await expectSameReport(database.url, folders);
    expect(days.find(({ isin }: { isin: string }) => isin === OLO).quotedSeconds).toBeGreaterThan(7 * 3600);
    for (const folder of folders)
      expect((await runCommand('verify', folder, '--database', database.url)).status).toBe(0);
  });

  it('quote and pull while it hangs or is dead in mid-push, and afterwards it has each thing once', async () => {
    const server = await ownServer();
    const database = await freshDatabase('practice', server.url);
    const relay = await relayTo(await database.login('trader', 'trader'));
    const { rig, connect } = await terminalOf();
    const sending = () => present(rig.view(sendingTopic));
    const quoteAndPull = async () => {
      await quoteByHand(rig, '95.02', '95.12');
      expect(atVenue(rig)).toEqual(['10 95.02 / 95.12 10']);
      await rig.runTo(rig.venue.nowUs + 600e6, 600e6);
      await rig.call(pullQuotes, {});
      expect(atVenue(rig)).toEqual([]);
    };

    const sendUntil = async (statement: RegExp) => {
      const hung = relay.hangAfter(statement);
      const { registry } = rig.core;
      const ended = registry.handlers.get(sendRecords.name)?.({}, registry.contextOf(rig.client));
      await hung;
      return { ended };
    };

    await connect(relay.url);
    await until(rig, () =>
      expect(sending()).toMatchObject({ running: false, latest: { date: rig.desk.date } }),
    );
    await quoteAndPull();
    await sendUntil(/take_day/);
    await quoteAndPull();
    expect(sending()).toMatchObject({ running: true, faults: [] });

    await server.kill();
    relay.mend();
    await until(rig, () => expect(sending().faults).toEqual([expect.stringMatching(/will be tried again/)]));
    await quoteAndPull();
    await rig.finishDay(3600e6);

    await server.start();
    await until(rig, () =>
      expect(sending()).toEqual({
        running: false,
        latest: { date: rig.desk.date, atUs: null },
        faults: [],
      }),
    );
    expect(await heldDays(database.url)).toContainEqual({ login: 'trader', sealed: true });
    const { days } = await expectSameReport(database.url, [rig.core.dataDir]);
    const { quotedSeconds } = days.find(({ isin }: { isin: string }) => isin === OLO);
    expect(quotedSeconds).toBeCloseTo(1800, -1);
    const figures =
      "SELECT quoted_seconds::float8 FROM warehouse.figures WHERE isin = $1 AND scheme = 'commitments'";
    expect(await query(database.url, figures, [OLO])).toEqual([{ quoted_seconds: quotedSeconds }]);
    expect(
      await query(database.url, "SELECT count(*) FROM warehouse.control_events WHERE kind = 'pull'"),
    ).toEqual([{ count: 3 }]);

    // Closing does not wait for a push that hangs.
    const { ended } = await sendUntil(/day_heads/);
    await Promise.all([rig.close(), ended]);
  });
});
