// Kills a real terminal under load again and again, and checks each new start against the venue, which runs in
// this process. It needs a build: `npm run build`, then `npx tsx test/faults/kill.ts --kills 100`.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { wholeNumber } from '../../src/main/hosts/workstation/start-options';
import { dayPath } from '../../src/main/storage/journal/folder';
import { FIRST_DAY, PARTICIPANT } from '../../src/main/hosts/practice/first-start';
import { COUNTERPARTY } from '../../src/main/hosts/practice/rig';
import { withDay } from '../../src/main/storage/records/reading';
import {
  controlPractice,
  monitorTopic,
  statusTopic,
  ticketTopic,
  dayChartTopic,
} from '../../src/shared/desk/api';
import { positionsTopic } from '../../src/shared/trading/positions/api';
import { limitsSetting } from '../../src/shared/trading/risk/limits';
import { linksSetting } from '../../src/shared/protocol/profile';
import { formatMinute } from '../../src/shared/market/time';
import { toMicros } from '../../src/shared/market/units';
import { COMMAND_KINDS } from '../../src/shared/protocol/commands';
import { Random } from '../../src/venue/random';
import { serveVenue } from '../../src/venue/server';
import { Venue } from '../../src/venue/venue';
import { bestfive } from '../support/command-line';
import { libraryOf } from '../support/library';
import { present } from '../support/present';
import { keepQuotesOnDisconnect, quotedUsAt, quoteLine, reportsAt, standingAt } from '../support/venue-truth';
import { ISINS, randomAct, takeLiquidity } from './simulation/traders';
import { TerminalProcess } from './terminal-process';

const SECRET = 'kill-test';
const SPEED = 20;
const KILLS_TO_A_VERIFY = 10;
const SHARE_KILLED_WHILE_STARTING = 0.1;

/** A practice profile keeps records of its own. */
const recordsIn = (dataDir: string) => join(dataDir, 'profiles', 'kill');

function configure(dataDir: string, url: string) {
  const settings = new SettingsStore(dataDir);
  const profile = {
    protocol: 'websocket',
    id: 'kill',
    name: 'Kill',
    practice: true,
    url,
    participant: PARTICIPANT,
  };
  settings.set(linksSetting, { profiles: [profile], chosen: profile.id });
  // The default limits would soon stop the load.
  const many = { messagesPerSecond: 1e6, fillsPerInstrument: 1e6, fillsPerDesk: 1e6 };
  const large = { maxPosition: '1000000', maxBondDv01: '90000000', maxTotalDv01: '90000000' };
  settings.set(limitsSetting, { ...many, EUR: { ...settings.get(limitsSetting).EUR, ...large } });
}

class Trial {
  /** Commands that the venue has answered, and reports that a kill left unrecorded. */
  readonly counts = { commands: 0, resent: 0, whileStarting: 0 };
  private terminal: TerminalProcess;
  private readonly recorded = { position: 0, seq: 0, checkedSeq: 0, commands: new Set<string>() };
  private startMs = 0;

  constructor(
    private readonly dataDir: string,
    private readonly venue: Venue,
    private readonly random: Random,
  ) {
    this.terminal = this.start();
  }

  async run(kills: number) {
    try {
      await this.attachAndCheck();
      for (let kill = 1; kill <= kills; kill++) {
        await this.killUnderLoad();
        if (kill % KILLS_TO_A_VERIFY === 0) {
          bestfive('verify', recordsIn(this.dataDir));
          console.error(`at kill ${kill}`);
        }
        if (this.random.chance(SHARE_KILLED_WHILE_STARTING)) await this.killWhileStarting();
        this.terminal = this.start();
        await this.attachAndCheck();
      }
      assert.equal(await this.terminal.end('SIGTERM'), 0, this.terminal.errors);
      bestfive('verify', recordsIn(this.dataDir));
    } finally {
      await this.terminal.end('SIGKILL');
    }
  }

  private start() {
    return new TerminalProcess(this.dataDir, { BESTFIVE_SECRET_KILL: SECRET });
  }

  private async kill() {
    assert.equal(await this.terminal.end('SIGKILL'), 'SIGKILL', this.terminal.errors);
    assert.doesNotMatch(this.terminal.errors, /Error/);
  }

  private async killWhileStarting() {
    this.terminal = this.start();
    await sleep(this.startMs * this.random.between(0.5, 1));
    await this.kill();
    this.counts.whileStarting++;
  }

  private async killUnderLoad() {
    const { terminal, venue, random } = this;
    await terminal.call(controlPractice, { action: 'setClock', paused: false, speed: SPEED });
    const act = () => {
      const { method, params } = randomAct(venue, random);
      if (random.chance(0.2)) takeLiquidity(venue, random);
      return terminal.call(method, params);
    };
    for (let bursts = random.integer(5, 25); bursts > 0; bursts--)
      await Promise.all([act(), act(), act(), act()]);
    for (let count = 0; count < 10; count++) void act();
    await sleep(random.between(0, 8));
    await this.kill();
    takeLiquidity(venue, random);
  }

  private async attachAndCheck() {
    const { terminal } = this;
    const fromMs = performance.now();
    await terminal.attach();
    await terminal.eventually(() => assert.equal(terminal.view(statusTopic)?.link.state, 'up'));
    this.startMs = performance.now() - fromMs;
    await terminal.call(controlPractice, { action: 'setClock', paused: true, speed: SPEED });
    await terminal.eventually(() => assert.ok(terminal.view(statusTopic)?.practice?.paused));
    await terminal.eventually(() => ISINS.forEach((isin) => this.checkScreen(isin)));
    await terminal.eventually(() => this.readJournal());
    this.checkCommands();
  }

  private checkScreen(isin: string) {
    const { terminal, venue } = this;
    const [positions, ticket, monitor] = [
      terminal.view(positionsTopic),
      terminal.view(ticketTopic, isin),
      terminal.view(monitorTopic, isin),
    ];
    const bond = present(positions)
      .flatMap(({ bonds }) => bonds)
      .find((it) => it.isin === isin);
    const live = present(ticket).quotes.filter(({ state }) => state === 'live');
    const quotes = live.map(({ quoteId, bid, ask }) => quoteLine(quoteId, bid, ask)).sort();
    assert.deepEqual({ position: toMicros(bond?.nominal ?? '0'), quotes }, standingAt(venue, isin));
    // Every report can be resent, so the time must be the venue's exactly.
    const { figures } = present(present(monitor).schemes[0]);
    const { window } = present(terminal.view(dayChartTopic, isin));
    assert.equal(Math.round(figures.quotedSeconds * 1e6), quotedUsAt(venue, isin, [window]));
  }

  /** Every report of the venue must be in the journal once, in order and unchanged. */
  private readJournal() {
    const { recorded, venue } = this;
    const query = { afterPosition: recorded.position, bulk: false };
    const entries = withDay(dayPath(recordsIn(this.dataDir), 'practice', FIRST_DAY), (reader) => [
      ...reader.events(query),
    ]);
    let restarted = false;
    for (const { position, event } of entries) {
      if (COMMAND_KINDS.has(event.kind) && 'requestId' in event)
        recorded.commands.add(present(event.requestId));
      restarted = event.kind === 'started' || (restarted && event.kind !== 'snapshot');
      if ('seq' in event) {
        const { stream, localUs, ...report } = event;
        assert.deepEqual(report, JSON.parse(JSON.stringify(reportsAt(venue)[recorded.seq] ?? null)));
        recorded.seq++;
        if (restarted) this.counts.resent++;
      }
      recorded.position = position;
    }
    assert.equal(recorded.seq, reportsAt(venue).length, 'reports are missing from the journal');
  }

  /** A command that reached the venue had been acknowledged as on disk. Only a pull does not wait for that. */
  private checkCommands() {
    const { recorded } = this;
    for (const report of reportsAt(this.venue).slice(recorded.checkedSeq, recorded.seq)) {
      const ofPull = report.kind === 'pulled' || (report.kind === 'quote' && report.cause === 'pulled');
      if (ofPull || !('requestId' in report) || !report.requestId) continue;
      assert.ok(recorded.commands.has(report.requestId), `command ${report.requestId} is lost`);
      this.counts.commands++;
    }
    recorded.checkedSeq = recorded.seq;
  }
}

async function main({ kills, seed }: { kills: number; seed: number }) {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-'));
  const venue = new Venue({
    ...{ seed, date: FIRST_DAY, startAt: '08:15', library: libraryOf(ISINS), paused: true, colleague: false },
    participants: [{ participant: PARTICIPANT, secret: SECRET }, COUNTERPARTY],
    monotonicMs: () => performance.now(),
  });
  // Otherwise there would be no live quote to compare after a kill.
  keepQuotesOnDisconnect(venue);
  const server = await serveVenue(venue, { host: '127.0.0.1', port: 0 });
  try {
    configure(dataDir, server.url);
    const trial = new Trial(dataDir, venue, new Random(seed, 'kills'));
    await trial.run(kills);
    const { commands, resent, whileStarting } = trial.counts;
    const reports = reportsAt(venue);
    console.log(`${kills} kills under load and ${whileStarting} while starting: all checks passed.`);
    console.log(
      `${commands} commands, ${reports.filter(({ kind }) => kind === 'fill').length} fills and ${reports.length} ` +
        `reports, of which ${resent} were resent after a kill. The market reached ${formatMinute(venue.nowUs)}.`,
    );
    rmSync(dataDir, { recursive: true });
  } catch (error) {
    console.error(error, `\nThe records are kept in ${dataDir}`);
    process.exitCode = 1;
  } finally {
    await server.close();
  }
}

void main(
  new Command('kill')
    .option('--kills <n>', 'how many kills under load', wholeNumber(1, 200), 10)
    .option('--seed <n>', 'the seed of the market and the load', wholeNumber(0, 2 ** 31 - 1), 1)
    .parse()
    .opts(),
);
