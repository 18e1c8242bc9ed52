import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { systemClock } from '../../src/main/base/clock';
import { jobThreads } from '../../src/main/base/job';
import { Signal } from '../../src/main/base/signal';
import { noSession } from '../../src/main/connectivity/links/profile-session';
import { dialWebSocket } from '../../src/main/connectivity/session/transport';
import { WebSocketSession } from '../../src/main/connectivity/session/websocket-session';
import type { Session } from '../../src/main/connectivity/session/session';
import type { Core } from '../../src/main/core/core';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { connectDatabase } from '../../src/shared/audit/people/api';
import { pullFirm, removeWorkstation, supervisionTopic } from '../../src/shared/compliance/supervision/api';
import { adviseQuote, enterQuote } from '../../src/shared/desk/api';
import type { DeskEvent } from '../../src/shared/desk/events';
import { firmSetting } from '../../src/shared/desk/firm-setting';
import { terminalInstant, MINUTE_US } from '../../src/shared/market/time';
import { serveVenue } from '../../src/venue/server';
import { Venue } from '../../src/venue/venue';
import { libraryOf } from '../support/library';
import { tempDir } from '../support/temp-dir';
import { DAY, firmOfPeople } from './people';
import { query, relayTo } from './support';

const [OLO, RFG] = ['BE0000352618', 'FI4000507231'];
const library = libraryOf([OLO, RFG]);
const FIRM = { participant: 'FIRM1', secret: 'a shared secret' };
const soon = <Value>(check: () => Value) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

// Sending a day blocks its thread, which must not be the one that runs the relays.
beforeEach(() => void (jobThreads.used = true));
afterEach(() => void (jobThreads.used = false));

const firmQuotesAt = ({ market }: Venue) => market.exchange.quotesOf(FIRM.participant).length;

async function sharedVenue() {
  const venue = new Venue({
    ...{ seed: 1, date: DAY, library, participants: [FIRM], colleague: false, paused: true },
    scenario: { takers: false },
    monotonicMs: () => performance.now(),
  });
  venue.advanceTo(terminalInstant(DAY, '09:00'));
  const server = await serveVenue(venue, { port: 0 });
  onTestFinished(() => server.close());
  const session = (): Session =>
    Object.assign(
      new WebSocketSession({ dial: dialWebSocket(server.url, {}), clock: systemClock, ...FIRM }),
      { name: 'Shared' },
    );
  /** The terminals' advice needs some minutes of the book. */
  async function runOn(...watchers: Core[]) {
    for (let minute = 0; minute < 10; minute++) {
      venue.advanceTo(venue.nowUs + MINUTE_US);
      await soon(() => watchers.forEach(({ desk }) => expect(desk?.state.nowUs).toBe(venue.nowUs)));
    }
  }
  return { venue, session, runOn };
}

async function terminal(address: string, session: Session, trader = 'TRD1', dataDir = tempDir()) {
  const settings = new SettingsStore(dataDir);
  settings.set(firmSetting, { traders: ['TRD1', 'TRD2'], trader });
  const core = await openTerminal({
    ...{ dataDir, settings, session, library, mode: 'practice', clock: systemClock },
    journalPort: inThreadPort(),
  });
  onTestFinished(() => core.close());
  const events: DeskEvent[] = [];
  core.recorder.recorded.on((event) => events.push(event));
  const context = () => core.registry.contextOf({ replay: null, closed: new Signal() });
  const call = async ({ name }: { name: string }, params = {}) =>
    core.registry.handlers.get(name)?.(params, context());
  if (!session.filesOnly) await soon(() => expect(core.desk?.synchronised).toBe(true));
  await call(connectDatabase, { address });
  const view = () =>
    core.registry.providers.get(supervisionTopic.name)?.view(context(), '') as typeof supervisionTopic.view;
  return {
    ...{ core, call, view },
    pulls: () => events.filter(({ kind }) => kind === 'supervisorPull'),
    liveQuotes: () => [OLO, RFG].flatMap((isin) => core.desk?.liveQuotes(isin)).length,
    rows: () => Object.fromEntries(view()?.workstations.map((it) => [it.login, it]) ?? []),
    async quote(isin: string) {
      const advised = (await call(adviseQuote, { isin })) as object;
      await call(enterQuote, { isin, quoteId: trader, marketMaking: true, ...advised });
      await soon(() => expect(core.desk?.liveQuotes(isin)).toHaveLength(1));
    },
  };
}

/** The supervisor's terminal has no venue. */
const offVenue = (): Session => ({ ...noSession('Files only'), filesOnly: true });

test("two terminals of one firm quote on the shared venue, and the supervisor's pull empties the book", async () => {
  const [firm, { venue, session, runOn }] = [await firmOfPeople(), await sharedVenue()];
  const [tom, tina] = [
    await terminal(firm.tom.url, session()),
    await terminal(firm.tina.url, session(), 'TRD2'),
  ];
  const sam = await terminal(firm.sam.url, offVenue());
  await runOn(tom.core, tina.core);
  await tom.quote(OLO);
  await tina.quote(RFG);
  const status = {
    link: { state: 'up' },
    recording: { state: 'recording' },
    liveQuotes: { own: 1, firm: 2 },
  };
  await soon(() => {
    expect(sam.rows()).toMatchObject({
      tom: { presence: 'reporting', status },
      tina: { presence: 'reporting', status },
    });
    expect(sam.view()?.groups).toMatchObject([
      { instruments: 1, countingNow: 1 },
      { instruments: 1, countingNow: 1 },
    ]);
  });
  expect(firmQuotesAt(venue)).toBe(2);

  await expect(tom.call(pullFirm)).rejects.toThrow('Only the role supervisor may pull');
  await sam.call(pullFirm);
  await soon(() =>
    expect(sam.view()?.pull).toMatchObject({ by: 'sam', confirmed: 2, unconfirmed: 0, quotes: 2 }),
  );
  expect([firmQuotesAt(venue), tom.liveQuotes(), tina.liveQuotes()]).toEqual([0, 0, 0]);
  expect([...tom.pulls(), ...tina.pulls()]).toMatchObject([{ supervisor: 'sam' }, { supervisor: 'sam' }]);
  expect([...tina.core.warnings].join()).toContain("The supervisor sam pulled the firm's quotes");
  await soon(() =>
    expect(sam.view()?.alerts).toMatchObject([{ title: expect.stringContaining('Quote gone') }]),
  );

  // The pull still stands. A terminal that has confirmed it does not repeat it, but a copy of its folder has not.
  await tom.core.close();
  await soon(() =>
    expect(sam.rows().tom).toMatchObject({ presence: 'closed', pull: { outcome: 'confirmed' } }),
  );
  const copy = join(tempDir(), 'copy');
  cpSync(tom.core.dataDir, copy, { recursive: true });
  const again = await terminal(firm.tom.url, session(), 'TRD1', tom.core.dataDir);
  await terminal(firm.tom.url, session(), 'TRD1', copy);
  await soon(() => expect(sam.view()?.pull?.confirmed).toBe(3));
  await soon(() =>
    expect(sam.view()?.workstations.map(({ presence }) => presence)).toEqual(Array(4).fill('reporting')),
  );
  expect(again.pulls()).toEqual([]);
});

test('a workstation that is cut off is shown so, and a pull that has lapsed does not reach it later', async () => {
  const [firm, { venue, session, runOn }] = [await firmOfPeople(), await sharedVenue()];
  const owner = (sql: string) => query(firm.database.url, sql);
  const [line, samsLine] = [await relayTo(firm.tina.url), await relayTo(firm.sam.url)];
  const [tom, tina] = [await terminal(firm.tom.url, session()), await terminal(line.url, session(), 'TRD2')];
  const sam = await terminal(samsLine.url, offVenue());
  await soon(() => expect(sam.rows().tina?.presence).toBe('reporting'));
  line.hang();
  await runOn(tom.core, tina.core);
  await tina.quote(RFG);
  await owner(
    "UPDATE bestfive.workstations SET reported_at = reported_at - interval '1 minute' WHERE login = 'tina'",
  );
  await sam.call(pullFirm);
  await soon(() =>
    expect(sam.rows()).toMatchObject({
      tom: { pull: { outcome: 'confirmed', quotes: 1 } },
      tina: { presence: 'silent', pull: { outcome: 'unreached' } },
    }),
  );
  expect(firmQuotesAt(venue)).toBe(0);

  await owner(`ALTER TABLE bestfive.pulls DISABLE TRIGGER append_only;
    UPDATE bestfive.pulls SET ordered_at = ordered_at - interval '2 minutes', lapses_at = lapses_at - interval '2 minutes'`);
  await tom.quote(OLO);
  line.mend();
  const later = await terminal(firm.both.url, session(), 'TRD2');
  await soon(() =>
    expect(sam.rows()).toMatchObject({
      tina: { presence: 'reporting', pull: { outcome: 'lapsed' } },
      both: { presence: 'reporting', pull: { outcome: 'notRunning' } },
    }),
  );
  expect([tina.pulls(), later.pulls(), firmQuotesAt(venue)]).toEqual([[], [], 1]);

  samsLine.hang();
  await expect(sam.call(pullFirm)).rejects.toThrow('The pull may have reached nobody');
  await soon(() => expect(sam.view()?.fault).not.toBeNull());
});

test('in SQL, only a supervisor pulls, and nobody speaks for another workstation', async () => {
  const { tom, tina, rita, cleo, sam, database } = await firmOfPeople();
  const report = (token: string, status: string) =>
    `SELECT bestfive.report_status('${token}', 'pc', '${status}', NULL, false)`;
  await tina.sql.query(report('hers', 'sound'));
  await sam.sql.query('SELECT bestfive.pull_firm()');
  const held = () => tina.sql.query("SELECT * FROM bestfive.workstations WHERE login = 'tina'");
  const before = await held();
  const id = before[0]?.id;

  for (const { sql } of [tom, rita, cleo]) {
    await expect(sql.query('SELECT bestfive.pull_firm()')).rejects.toThrow('Only the role supervisor');
    await expect(sql.query(`SELECT bestfive.remove_workstation('${id}')`)).rejects.toThrow(
      'Only the role supervisor',
    );
  }
  for (const statement of [
    "INSERT INTO bestfive.pulls (login, ordered_at, lapses_at, workstations) VALUES ('sam', now(), 'infinity', '{}')",
    "UPDATE bestfive.pulls SET lapses_at = 'infinity'",
    'DELETE FROM bestfive.pulls',
    "UPDATE bestfive.workstations SET status = 'forged'",
    "INSERT INTO bestfive.workstations VALUES ('x', 'tina', 'pc', 'forged', NULL, false, now())",
    'DELETE FROM bestfive.workstations',
    `INSERT INTO bestfive.pull_answers VALUES (1, '${id}', 'confirmed', 0, '', 'tina', now())`,
  ])
    for (const { sql } of [tom, sam]) await expect(sql.query(statement)).rejects.toThrow('permission denied');
  await expect(query(await database.login('warehouse', 'member'), report('x', 'x'))).rejects.toThrow(
    'permission denied',
  );

  // Her id is no token: it makes a workstation of his own, under his name.
  await tom.sql.query(report(`${id}`, 'forged'));
  await tom.sql.query(`SELECT bestfive.answer_pull('${id}', 1, 'confirmed', 0, '')`);
  expect(await held()).toEqual(before);
  expect(await tom.sql.query(`SELECT * FROM bestfive.pull_answers WHERE workstation = '${id}'`)).toEqual([]);

  const screen = await terminal(sam.url, offVenue());
  await soon(() => expect(screen.rows()).toMatchObject({ tom: { status: null }, tina: { status: null } }));
  await screen.call(removeWorkstation, { id });
  expect(await held()).toEqual([]);
});
