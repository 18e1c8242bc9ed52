// One seed: a stretch of a morning in episodes. Each mixes some faults, lets the terminal recover, and checks it.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ManualClock } from '../../../src/main/base/clock';
import { verifyRecords } from '../../../src/main/audit/verify/verify-records';
import { Rig } from '../../../src/main/hosts/practice/rig';
import { pullQuotes } from '../../../src/shared/desk/api';
import { messageOf } from '../../../src/shared/base/errors';
import { terminalInstant, SECOND_US } from '../../../src/shared/market/time';
import { Random } from '../../../src/venue/random';
import { FaultyDisk, killAndRestart } from '../../support/faulty-disk';
import { libraryOf } from '../../support/library';
import { TRADING_FEATURES } from '../../support/trading-features';
import { quotedUsOn } from '../../support/venue-truth';
import { checkAgainstVenueReport, checkNothingLost, checkQuotedTime } from './checks';
import { fixProtocol } from './fix-protocol';
import { Network } from './network';
import { webSocketProtocol, type Protocol } from './protocol';
import { ISINS, perform, randomAct, takeLiquidity } from './traders';

const EPISODES = 4;
const OTHER_FAULTS = ['disconnection', 'outage', 'full disk', 'hung disk', 'restart', 'kill'];
export const PROTOCOLS = { websocket: webSocketProtocol, fix: fixProtocol };
export type ProtocolName = keyof typeof PROTOCOLS;
type Fault = string;

export function faultsOf({ networkFaults, strikes, openers }: Protocol): Fault[] {
  return [...networkFaults, ...OTHER_FAULTS, ...Object.keys({ ...strikes, ...openers })];
}

/** The longest silence, the longest back-off and some to spare. */
const RECOVERY_SECONDS = 40;

export interface Outcome {
  faults: Fault[];
  commands: number;
  fills: number;
  entries: number;
  quotedUs: number;
}

class Simulation {
  private readonly faults: Fault[] = [];
  private readonly network: Network;
  private readonly leftUnrecorded: string[] = [];
  private commands = 0;

  constructor(
    private readonly rig: Rig,
    private readonly disk: FaultyDisk,
    private readonly random: Random,
    private readonly protocol: Protocol,
  ) {
    this.network = new Network(random, protocol.isResend);
    this.network.onLeaving = (text, direction) => {
      const command = direction === 'toVenue' && protocol.commandIn(text);
      if (command) this.noteCommand(command);
    };
    rig.link.carry = this.network.carry;
  }

  async run(): Promise<Outcome> {
    const { rig, faults, random } = this;
    if (random.chance(0.5)) this.protocol.keepQuotes(rig);
    rig.link.cut();
    rig.venue.advanceTo(terminalInstant(rig.venue.date, '08:15'));
    await this.recover();
    for (let episode = 1; episode <= EPISODES; episode++) {
      const mix = Array.from({ length: random.integer(1, 3) }, () => random.pick(faultsOf(this.protocol)));
      faults.push(...mix);
      await this.episode(mix).catch((error: unknown) => {
        throw new Error(`episode ${episode} (${mix.join(', ')}): ${messageOf(error)}`, { cause: error });
      });
    }
    await rig.call(pullQuotes, {});
    await rig.restart();
    this.checkRecovered();
    checkNothingLost(rig, this.disk);
    checkAgainstVenueReport(rig);
    assert.ok((await verifyRecords([rig.core.dataDir], ['practice'])).ok, 'the records do not verify');
    const quotedUs = ISINS.reduce((sum, isin) => sum + quotedUsOn(rig.desk, isin), 0);
    return {
      faults,
      commands: this.commands,
      fills: rig.desk.state.fills.size,
      entries: this.disk.acknowledged.size,
      quotedUs,
    };
  }

  private noteCommand({ kind, requestId }: { kind: string; requestId: string }) {
    this.commands++;
    if (kind === 'pull' || this.disk.holds((it) => 'requestId' in it && it.requestId === requestId)) return;
    this.leftUnrecorded.push(kind);
  }

  private async episode(mix: Fault[]) {
    const { rig, disk, network, random } = this;
    for (const fault of new Set(mix)) this.protocol.openers[fault]?.();
    await this.step(true);
    for (const fault of this.protocol.networkFaults) if (mix.includes(fault)) network.faults.add(fault);
    if (mix.includes('full disk')) disk.become('full');
    if (mix.includes('hung disk')) disk.become('hung');
    rig.link.unplugged = mix.includes('outage');

    const steps = random.integer(2, 12);
    const strikeAt = new Map(mix.map((fault) => [fault, random.integer(1, steps)]));
    for (let step = 1; step <= steps; step++) {
      await this.step(true);
      for (const [fault, at] of strikeAt) if (at === step) await this.strike(fault);
    }
    await this.recover();
    this.checkRecovered();
  }

  private async strike(fault: Fault) {
    const { rig, disk } = this;
    this.protocol.strikes[fault]?.(this.random);
    if (fault === 'disconnection' || fault === 'outage') rig.link.cut();
    if (fault !== 'kill' && fault !== 'restart') return;
    // Something is always on its way to the disk or the venue at the end.
    void perform(rig, randomAct(rig.venue, this.random));
    const meanwhile = () => this.runMarket();
    if (fault === 'kill' || disk.state !== 'sound') await killAndRestart(rig, disk, meanwhile);
    else await rig.restart(meanwhile);
    checkNothingLost(rig, disk);
  }

  private runMarket() {
    const { venue } = this.rig;
    if (this.random.chance(0.4)) takeLiquidity(venue, this.random);
    venue.advanceTo(venue.nowUs + this.random.integer(1, 15 * SECOND_US));
  }

  /** One second of the workstation's time. */
  private async step(trading: boolean) {
    const { rig, disk, random } = this;
    // Blocks are compressed on another thread. Waiting for them here makes a seed repeat exactly.
    if (disk.state === 'sound') await Promise.allSettled([rig.core.recorder.journal.flush()]);
    (rig.clock as ManualClock).advance(1000);
    // The firm log is polled on the real disk. A close that waited for that would race the last command.
    await Promise.all(rig.core.background);
    await nextTurn();
    this.network.advance();
    await nextTurn();
    if (trading) {
      for (let acts = random.integer(0, 2); acts > 0; acts--)
        await perform(rig, randomAct(rig.venue, random));
      // Without a turn between them, the market's news crosses with the commands.
      if (random.chance(0.5)) await nextTurn();
      this.runMarket();
      await nextTurn();
    }
    checkQuotedTime(rig);
  }

  private async recover() {
    const { rig, network } = this;
    network.faults.clear();
    rig.link.unplugged = false;
    this.disk.become('sound');
    for (let second = 0; second < RECOVERY_SECONDS; second++) {
      // A wrong stamp can put the desk two seconds ahead, which a venue whose clock stood still would never make up.
      if (rig.desk && rig.desk.state.nowUs > rig.venue.nowUs)
        rig.venue.advanceTo(rig.venue.nowUs + SECOND_US);
      await this.step(false);
      const { desk, core, venue } = rig;
      const current = desk.state.nowUs === venue.nowUs && this.protocol.hasEveryReport(rig);
      const awaited = [...desk.state.pending.values()].some(({ overdue }) => !overdue);
      if (network.empty && desk.synchronised && current && !awaited && !core.recorder.fault) return;
    }
    assert.fail(`no recovery within ${RECOVERY_SECONDS} s; the link says "${rig.core.link.reason}"`);
  }

  private checkRecovered() {
    assert.deepEqual(this.leftUnrecorded, [], 'a command left before it was on disk');
    this.protocol.checkAgreement(this.rig);
    checkQuotedTime(this.rig);
  }
}

export async function simulate(seed: number, over: ProtocolName): Promise<Outcome> {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-'));
  const disk = new FaultyDisk();
  const venue = { seed, library: libraryOf(ISINS) };
  const protocol = PROTOCOLS[over](disk);
  const rig = await Rig.open({
    dataDir,
    venue,
    gateway: protocol.gateway,
    journalPort: disk,
    features: TRADING_FEATURES,
  });
  try {
    return await new Simulation(rig, disk, new Random(seed, 'faults'), protocol).run();
  } catch (error) {
    throw new Error(`seed ${seed} over ${over}, ${messageOf(error)}`, { cause: error });
  } finally {
    disk.become('dead');
    await rig.close();
    rmSync(dataDir, { recursive: true, force: true });
  }
}
