// Run by `npm run test:interop`, which builds the gateway. Sockets and time are real here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test, vi } from 'vitest';
import { systemClock } from '../../src/main/base/clock';
import { Core } from '../../src/main/core/core';
import { HEADLESS_HOST } from '../../src/main/base/host';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { FixSession } from '../../src/main/connectivity/fix/fix-session';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { fixEndpoint } from '../../src/main/connectivity/links/endpoints';
import type { Dial, Transport } from '../../src/main/connectivity/session/transport';
import { parseFix, SOH } from '../../src/shared/protocol/fix/message';
import {
  profileSchema,
  SESSION_ROLES,
  type FixProfile,
  type FixVersion,
} from '../../src/shared/protocol/profile';
import { differencesOf } from '../../src/shared/trading/links/slice';
import { at, BILL, OLO, RFG } from '../support/fix-terminal';
import { libraryOf } from '../support/library';
import { tempDir } from '../support/temp-dir';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';
import { venueRuleFault } from '../../src/main/core/command-checks';

const SHIFT_SECONDS = Math.round((at('10:00') - systemClock.wallUs()) / 1e6);
const clock = { ...systemClock, wallUs: () => systemClock.wallUs() + SHIFT_SECONDS * 1e6 };
const CLIENTS = { trading: 'FIRM', dropCopy: 'FIRMDC', marketData: 'FIRMMD' };
const AUTHOR = { trader: 'TRD1', algorithm: 'AUTO1' };
const until = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

const { FIX_DICTIONARY = '', FIX_DICTIONARIES } = process.env;
const DICTIONARIES: Partial<Record<FixVersion, string[]>> = {
  'FIX.4.4': [FIX_DICTIONARY],
  ...(FIX_DICTIONARIES && {
    'FIX.5.0SP2': ['FIX50SP2.xml', 'FIXT11.xml'].map((name) => join(FIX_DICTIONARIES, name)),
  }),
};

async function startGateway(version: FixVersion) {
  const child = spawn(
    process.env.FIX_GATEWAY ?? '',
    [String(SHIFT_SECONDS), ...(DICTIONARIES[version] ?? [])],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  const exited = once(child, 'exit');
  const lines: string[] = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line.replaceAll(SOH, '|')));
  onTestFinished(async () => {
    child.stdin.end();
    await exited;
  });
  const said = (word: string) =>
    lines.filter((it) => it.startsWith(`${word} `)).map((it) => it.slice(word.length + 1));
  // QuickFIX takes many seconds over the dictionary of FIX 5.0 SP2.
  await vi.waitFor(() => expect(said('port')).toHaveLength(1), { timeout: 120_000, interval: 20 });
  return {
    version,
    port: Number(said('port')[0]),
    said,
    tell: (line: string) => child.stdin.write(`${line}\n`),
  };
}

/** The trading session's connection, on which the next message of a type can be lost in either direction. */
class LossyWire {
  lose: string | null = null;
  readonly sent: string[] = [];
  readonly received: string[] = [];
  transport!: Transport;

  wrap(dial: Dial): Dial {
    const pass = (text: string, log: string[], deliver: (text: string) => void) => {
      const { type } = parseFix(text);
      if (type === this.lose) return void (this.lose = null);
      log.push(type);
      deliver(text);
    };
    return (events) => {
      let partial = '';
      const message = (chunk: string) => {
        const texts = (partial + chunk).split(new RegExp(`(?<=${SOH}10=\\d{3}${SOH})`));
        partial = new RegExp(`${SOH}10=\\d{3}${SOH}$`).test(texts.at(-1) ?? '') ? '' : (texts.pop() ?? '');
        for (const text of texts) pass(text, this.received, events.message);
      };
      const transport = (this.transport = dial({ ...events, message }));
      return { ...transport, send: (text) => pass(text, this.sent, transport.send) };
    };
  }
}

async function startTerminal(
  dataDir: string,
  { port, version }: { port: number; version: FixVersion },
  wire: LossyWire,
) {
  const sessions = SESSION_ROLES.map((role) => ({
    ...{
      role,
      host: '127.0.0.1',
      port,
      tls: false,
      senderCompId: CLIENTS[role],
      targetCompId: 'VENUE',
      username: 'desk',
      version,
      headerTags: '50=DESK|57=BONDS',
    },
    ...{
      reset: role === 'marketData' ? 'logon' : 'daily',
      listsQuotes: role === 'trading',
      listsTrades: role === 'trading',
    },
  }));
  const profile = profileSchema.parse({
    protocol: 'fix',
    id: 'quickfix',
    name: 'QuickFIX',
    practice: true,
    massQuotes: true,
    sessions,
  }) as FixProfile;
  const links = profile.sessions.map((session) =>
    fixEndpoint(profile, session, { dataDir, clock, host: HEADLESS_HOST }),
  );
  links[0].dial = wire.wrap(links[0].dial);
  const core = await openTerminal({
    ...{
      dataDir,
      clock,
      mode: 'practice',
      settings: new SettingsStore(dataDir),
      journalPort: inThreadPort(),
    },
    session: new FixSession({ profile, clock, links }),
    features: [],
    checks: () => [venueRuleFault],
    library: libraryOf([OLO, RFG, BILL]),
  });
  onTestFinished(() => core.close());
  await until(() => expect(core.link).toEqual({ state: 'up', reason: 'Logged on' }));
  return core;
}

function deskOf({ desk }: Core) {
  if (!desk) throw new Error('no day is open');
  return desk;
}

function quote(core: Core, isin: string, bid: string, ask: string) {
  const sides = { bid: { price: bid, size: '15' }, ask: { price: ask, size: '15' } };
  core.gate.submit({
    kind: 'enterQuote',
    isin,
    quoteId: 'Q1',
    ...sides,
    marketMaking: true,
    asOfSeq: 0,
    ...AUTHOR,
  });
}

function order(core: Core, isin: string, limit: string, orderType: 'fillAndKill' | 'fillOrKill') {
  core.gate.submit({ kind: 'sendOrder', isin, orderType, side: 'buy', limit, size: '5', ...AUTHOR });
}

const answered = (core: Core) =>
  until(() => expect([deskOf(core).state.pending.size, core.link.state]).toEqual([0, 'up']));

const versions = Object.keys(DICTIONARIES) as FixVersion[];

test.each(versions)(
  '%s: trading through gaps, a crash, a restart and a reset draws no reject',
  async (version) => {
    const gateway = await startGateway(version);
    const wire = new LossyWire();
    const [dataDir, crashedDir] = [tempDir(), tempDir()];
    let core = await startTerminal(dataDir, gateway, wire);
    const bidOf = (isin: string) =>
      deskOf(core)
        .liveQuotes(isin)
        .find(({ quoteId }) => quoteId === 'Q1')?.bid;
    const fills = () =>
      [...deskOf(core).state.fills.values()].map(({ size, price }) => `${size} at ${price}`);

    // The drop copy's backfill, market data and security status.
    expect(deskOf(core).liveQuotes(RFG)).toMatchObject([{ trader: 'ANNE' }]);
    await until(() =>
      expect(deskOf(core).instrument(OLO).book?.bids).toEqual([
        ['95.02', '5'],
        ['95.01', '10'],
      ]),
    );
    gateway.tell(`halt ${RFG}`);
    await until(() => expect(deskOf(core).instrument(RFG).halts).toHaveLength(1));

    // A quote, a mass quote with prices and yields, a withdrawal and both kinds of order.
    quote(core, OLO, '94.99', '95.11');
    await answered(core);
    quote(core, OLO, '95', '95.1');
    quote(core, BILL, '-0.55', '-0.57');
    await answered(core);
    expect([bidOf(OLO)?.price, bidOf(BILL)?.price]).toEqual([95e6, -0.55e6]);
    core.gate.submit({ kind: 'withdrawQuote', isin: BILL, quoteId: 'Q1', ...AUTHOR });
    order(core, OLO, '95.09', 'fillAndKill');
    order(core, BILL, '-0.56', 'fillOrKill');
    await answered(core);
    expect([bidOf(BILL), fills()]).toEqual([undefined, ['5 at 95.09', '5 at -0.56']]);

    // A fill is lost on the way in, and QuickFIX resends it.
    wire.lose = '8';
    gateway.tell(`hit ${OLO}`);
    await until(() => expect([bidOf(OLO)?.size, core.link.state]).toEqual([12.5e6, 'up']));
    expect(wire.sent).toContain('2');

    // An order is lost on the way out. QuickFIX asks for it, and gets a gap fill.
    wire.lose = 'D';
    order(core, OLO, '95.09', 'fillAndKill');
    await answered(core);
    expect([wire.received.includes('2'), wire.sent.includes('4'), fills().length]).toEqual([true, true, 3]);

    // The terminal dies with its quote resting, which is hit before it is back.
    await core.recorder.journal.flush();
    cpSync(join(dataDir, 'practice'), join(crashedDir, 'practice'), {
      recursive: true,
      filter: (path) => !path.includes('lock'),
    });
    wire.transport.close();
    await until(() => expect(core.link.state).toBe('down'));
    await core.close();
    gateway.tell(`hit ${OLO}`);
    core = await startTerminal(crashedDir, gateway, wire);
    await until(() => expect([bidOf(OLO)?.size, fills().length, core.link.state]).toEqual([10e6, 4, 'up']));

    // A pull is lost, and is the one message that is sent again. Then a clean restart.
    wire.lose = 'Z';
    core.gate.pull({ kind: 'pull', ...AUTHOR });
    await until(() => expect(deskOf(core).state.lastPull?.confirmed).toBe(1));
    await core.close();
    core = await startTerminal(crashedDir, gateway, wire);
    expect([bidOf(OLO), fills().length, differencesOf(deskOf(core)), [...core.warnings]]).toEqual([
      undefined,
      4,
      [],
      [],
    ]);
    expect(deskOf(core).unobserved(OLO)).toEqual([]);

    // QuickFIX starts the numbers again in the middle of the session.
    const logons = () => wire.sent.filter((type) => type === 'A').length;
    const logonsBefore = logons();
    gateway.tell('reset FIRM');
    await until(() => expect([logons(), core.link.state]).toEqual([logonsBefore + 1, 'up']));
    quote(core, OLO, '94.98', '95.1');
    await answered(core);
    expect([bidOf(OLO)?.price, logons(), deskOf(core).unobserved(OLO)]).toEqual([
      94.98e6,
      logonsBefore + 1,
      [],
    ]);

    expect(gateway.said('reject')).toEqual([]);
    expect(new Set(gateway.said('took'))).toEqual(new Set(['S', 'i', 'Z', 'D', 'H', 'a', 'AD', 'V', 'e']));
    expect(gateway.said('took').filter((type) => type === 'D')).toHaveLength(2);

    // Proof that the dictionary was in force: QuoteType 9 does not exist.
    (core.session as FixSession).channels[0].link.send({
      type: 'S',
      fields: [
        [117, 'bad'],
        [537, 9],
        [55, '[N/A]'],
      ],
    });
    await until(() => expect(gateway.said('reject')).toEqual([expect.stringContaining('|371=537|')]));
  },
);
