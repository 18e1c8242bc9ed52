import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import type { ManualClock } from '../../src/main/base/clock';
import type { Rig, RigOptions } from '../../src/main/hosts/practice/rig';
import { statusTopic } from '../../src/shared/desk/api';
import type { Command } from '../../src/shared/protocol/commands';
import { FaultyDisk } from './faulty-disk';
import { present } from './present';
import { emptyMarket, OLO } from './quoting';
import { TRADING_FEATURES } from './trading-features';
import { keepQuotesOnDisconnect } from './venue-truth';

export const FINNISH = 'FI4000507231';

/** An empty market at 09:00, on a disk that can fail. `sent` fills with the commands that leave the terminal. */
export async function faultyRig({
  keepsQuotes = false,
  ...options
}: Partial<RigOptions> & { keepsQuotes?: boolean } = {}) {
  const disk = new FaultyDisk();
  const rig = await emptyMarket([OLO, FINNISH], {
    journalPort: disk,
    features: TRADING_FEATURES,
    ...options,
  });
  // Runs before the rig is closed, which would wait for a hung disk.
  onTestFinished(() => disk.become('sound'));
  if (keepsQuotes) {
    keepQuotesOnDisconnect(rig.venue);
    await reconnect(rig);
  }
  const sent: Command[] = [];
  rig.link.carry = (deliver, text) => {
    if (text.startsWith('{"type":"command"')) sent.push(JSON.parse(text).command);
    deliver();
  };
  return { rig, disk, sent, carry: rig.link.carry };
}

export async function reconnect(rig: Rig) {
  rig.link.cut();
  await rig.pass(1000);
}

export function statusOf(rig: Rig) {
  return present(rig.view(statusTopic));
}

/** As `rig.pass`, but without waiting for the disk. */
export async function passRegardless(rig: Rig, seconds: number) {
  await nextTurn();
  for (let second = 0; second < seconds; second++) {
    (rig.clock as ManualClock).advance(1000);
    await nextTurn();
  }
}
