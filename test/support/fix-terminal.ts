// The whole terminal on scripted FIX gateways, with a clock that moves only when told to.
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { ManualClock } from '../../src/main/base/clock';
import type { Core } from '../../src/main/core/core';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { Signal } from '../../src/main/base/signal';
import { deskCommandsFeature } from '../../src/main/trading/desk/commands';
import { deskStatusFeature } from '../../src/main/trading/desk/status';
import { FixSession } from '../../src/main/connectivity/fix/fix-session';
import { sequenceFile } from '../../src/main/connectivity/fix/sequence-store';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { clockDriftFeature } from '../../src/main/trading/links/health';
import { enterQuote } from '../../src/shared/desk/api';
import type { DeskEvent } from '../../src/shared/desk/events';
import { recordedTally } from '../../src/shared/desk/quote-record';
import { profileSchema, type FixProfile, type SessionRole } from '../../src/shared/protocol/profile';
import { lengthUs, without } from '../../src/shared/market/spans';
import { terminalInstant } from '../../src/shared/market/time';
import { Gateway, TradingGateway } from './fix-gateway';
import { libraryOf } from './library';
import { tempDir } from './temp-dir';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';
import { venueRuleFault } from '../../src/main/core/command-checks';

export const DAY = '2022-03-15';
export const [OLO, RFG, BILL] = ['BE0000352618', 'FI4000507231', 'BE0312782544'];
export const at = (time: string, date = DAY) => terminalInstant(date, time);

interface Options {
  roles?: SessionRole[];
  time?: string;
  profile?: object;
  session?: object;
}

export class FixTerminal {
  readonly dataDir = tempDir();
  readonly clock: ManualClock;
  /** How far the workstation's clock is ahead of the venue's. */
  skewUs = 0;
  readonly venueUs = () => this.clock.wallUs() - this.skewUs;
  readonly trading = new TradingGateway(this.venueUs);
  readonly dropCopy = new Gateway('FIRMDC', this.venueUs);
  readonly marketData = new Gateway('FIRMMD', this.venueUs);
  readonly events: DeskEvent[] = [];
  diskFull = false;
  core!: Core;
  session!: FixSession;
  private readonly profile: FixProfile;
  private running = false;
  /** What a terminal that has been killed does no longer reaches the disk or the wire. */
  private life = { killed: false };

  constructor({ roles = ['trading'], time = '09:00', profile, session }: Options = {}) {
    this.clock = new ManualClock(at(time));
    const sessions = roles.map((role) => ({
      ...{ role, host: 'localhost', port: 1, senderCompId: this[role].client, targetCompId: 'VENUE' },
      ...{ listsQuotes: role === 'trading', listsTrades: role === 'trading' },
      reset: role === 'marketData' ? 'logon' : 'daily',
      ...session,
    }));
    this.profile = profileSchema.parse({
      protocol: 'fix',
      id: 'test',
      name: 'Test',
      practice: false,
      sessions,
      ...profile,
    }) as FixProfile;
    onTestFinished(async () => {
      if (this.running) await this.kill();
      expect(roles.flatMap((role) => this[role].faults)).toEqual([]);
    });
  }

  get desk() {
    if (!this.core.desk) throw new Error(`no day is open: ${this.core.link.reason}`);
    return this.core.desk;
  }

  async start(settleMs = 1000) {
    const { dataDir, clock, profile } = this;
    const life = (this.life = { killed: false });
    const requireRoom = () => {
      if (this.diskFull || life.killed) throw new Error('ENOSPC: no space left on device');
    };
    const links = profile.sessions.map((session) => {
      const file = sequenceFile(join(dataDir, `${session.role}.json`));
      const write = (text: string) => (requireRoom(), file.write(text, false));
      return {
        profile: session,
        password: null,
        practice: profile.practice,
        clock,
        dial: this[session.role].dial,
        file: { ...file, write },
      };
    });
    const port = inThreadPort((db) => db.pragma('synchronous = OFF'));
    const observe = (core: Core) => {
      core.recorder.recorded.on((event) => event.kind !== 'confirmed' && this.events.push(event));
    };
    this.session = new FixSession({ profile, clock, links });
    this.core = await openTerminal({
      ...{ dataDir, clock, mode: 'live', session: this.session, settings: new SettingsStore(dataDir) },
      journalPort: { ...port, send: async (request) => (requireRoom(), port.send(request)) },
      features: [deskCommandsFeature, deskStatusFeature, clockDriftFeature, observe],
      checks: () => [venueRuleFault],
      library: libraryOf([OLO, RFG, BILL]),
    });
    this.running = true;
    await this.pass(settleMs);
    return this;
  }

  async stop() {
    this.running = false;
    await this.core.close();
    await nextTurn();
  }

  /** Nothing more is written or sent, as after `kill -9`. */
  async kill() {
    this.life.killed = true;
    for (const gateway of [this.trading, this.dropCopy, this.marketData]) gateway.cut();
    await nextTurn();
    await Promise.allSettled([this.core.recorder.journal.flush()]);
    await Promise.allSettled([this.stop()]);
  }

  async settle() {
    await nextTurn();
    if (!this.running || this.diskFull || this.core.recorder.fault) return;
    await this.core.recorder.caughtUp();
    await this.core.recorder.durable();
    await nextTurn();
  }

  async pass(elapsedMs: number) {
    await this.settle();
    for (let leftMs = elapsedMs; leftMs > 0; leftMs -= 250) {
      this.clock.advance(250);
      await this.settle();
    }
  }

  /** Market time leaps ahead, and the gateways confirm it. */
  async runTo(time: string, date = DAY) {
    this.clock.wallAtZeroUs += at(time, date) - this.venueUs();
    for (const gateway of this.running ? [this.trading, this.dropCopy] : []) gateway.send('35=0');
    await this.settle();
  }

  async call(method: { name: string }, params: object) {
    const { registry } = this.core;
    await registry.handlers.get(method.name)?.(
      params,
      registry.contextOf({ replay: null, closed: new Signal() }),
    );
    await this.settle();
    await this.settle();
  }

  quote(isin = OLO, change: object = {}) {
    const sides = { bid: '95.00', bidSize: '15', ask: '95.10', askSize: '15' };
    return this.call(enterQuote, { isin, quoteId: 'Q1', ...sides, marketMaking: true, ...change });
  }

  ofKind<Kind extends DeskEvent['kind']>(kind: Kind) {
    return this.events.filter((event): event is Extract<DeskEvent, { kind: Kind }> => event.kind === kind);
  }

  /** Whole minutes of the day so far. */
  minutes(isin = OLO) {
    const { desk } = this;
    const obligation = desk.obligations(isin)[0];
    if (!obligation) throw new Error(`${isin} has no obligation`);
    const { tightest } = recordedTally(desk.instrument(isin).record, obligation, desk.state.nowUs);
    const quotedUs = tightest.elapsedUs.reduce((a, b) => a + b, 0);
    const past = without(obligation.counted, [{ fromUs: desk.state.nowUs, toUs: Infinity }]);
    const unobservedUs = lengthUs(past) - lengthUs(without(past, desk.unobserved(isin)));
    return { quoted: Math.round(quotedUs / 60e6), unobserved: Math.round(unobservedUs / 60e6) };
  }
}
