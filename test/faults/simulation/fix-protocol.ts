// The simulation over FIX: a trading and a market-data session, and the faults that are FIX's own.
import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../../../src/main/base/clock';
import { FixSession } from '../../../src/main/connectivity/fix/fix-session';
import type { SequenceFile } from '../../../src/main/connectivity/fix/sequence-store';
import type { LocalLink } from '../../../src/main/hosts/practice/local-link';
import { parseFix, SOH } from '../../../src/shared/protocol/fix/message';
import { profileSchema, type FixProfile } from '../../../src/shared/protocol/profile';
import type { FaultyDisk } from '../../support/faulty-disk';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { standingAt, standingOn } from '../../support/venue-truth';
import { ISINS } from './traders';
import { FixFront } from './fix-front';
import type { Protocol } from './protocol';

const SESSION = { host: 'localhost', port: 1, targetCompId: 'VENUE' };
const PROFILE = profileSchema.parse({
  ...{
    protocol: 'fix',
    id: 'simulated',
    name: 'Simulated',
    practice: true,
    tags: { marketMaking: '5003=Y' },
  },
  sessions: [
    { ...SESSION, role: 'trading', senderCompId: 'FIRM', listsQuotes: true, listsTrades: true },
    { ...SESSION, role: 'marketData', senderCompId: 'FIRMMD', reset: 'logon' },
  ],
}) as FixProfile;

function fileOn(disk: FaultyDisk, path: string): SequenceFile {
  let stored: string | null = null;
  const write = (text: string) => {
    if (disk.state === 'full') throw new Error('no space left on device');
    if (disk.state !== 'dead') stored = text;
  };
  return { path, read: () => stored, write };
}

function sessionOn(link: LocalLink, clock: Clock, files: SequenceFile[]) {
  const links = PROFILE.sessions.map((profile, index) => ({
    ...{ profile, clock, password: null, practice: true, dial: link.dial, file: files[index] },
  }));
  const session = new FixSession({ profile: PROFILE, clock, links });
  const stop = session.stop.bind(session);
  // The clock stands still while the terminal closes, so it would wait for ever for a Logout that was lost.
  session.stop = async () => void (await Promise.all([stop(), nextTurn().then(() => link.cut())]));
  return session;
}

/** The venue does not know the terminal's names for its quotes, so they are left out. */
function checkAgreement({ desk, venue }: Rig) {
  for (const isin of ISINS) {
    const [ours, theirs] = [standingOn(desk, isin), standingAt(venue, isin)].map(({ position, quotes }) =>
      [`position ${position}`, ...quotes.map((line) => line.replace(/^\S+ /, ''))].join(', '),
    );
    assert.ok(ours === theirs, `${isin}: ${ours}; the venue has ${theirs}`);
  }
}

export function fixProtocol(disk: FaultyDisk): Protocol {
  const files = PROFILE.sessions.map(({ role }) => fileOn(disk, role));
  let front: FixFront;
  return {
    gateway(venue, clock) {
      front = new FixFront(venue, clock);
      return { connect: (peer) => front.connect(peer), session: (link) => sessionOn(link, clock, files) };
    },
    // TCP neither repeats nor reorders, and FIX rightly ends a session that does.
    networkFaults: ['drops', 'delays', 'silence', 'lost resends'],
    strikes: {
      'possible duplicates': (random) =>
        front.trading.resend(random.integer(1, front.trading.nextOut), front.trading.nextOut - 1),
      garbling: () => front.trading.writeRaw(`8=FIX.4.4${SOH}9=90${SOH}35=8${SOH}`),
      'wrong time': (random) =>
        front.sendAt('35=0', front.nowUs + random.pick([-3600, 100, 3600, 36_000]) * 1e6),
    },
    // A gateway whose reset is lost on the way has lost count, and only a person can agree new numbers.
    openers: { 'sequence reset': () => front.resetNumbers() },
    checkAgreement,
    keepQuotes: () => (front.cancelsOnDisconnect = false),
    isResend: (text) => text.includes(`${SOH}43=Y${SOH}`) && text.includes(`${SOH}49=VENUE${SOH}`),
    commandIn(text) {
      const message = parseFix(text);
      // A cancellation may be a pull, which does not wait for the disk.
      const kind = { S: 'quote', D: 'order', Z: 'pull' }[message.type];
      return kind ? { kind, requestId: (message.get(117) ?? message.need(11)).slice('FIRM.'.length) } : null;
    },
    hasEveryReport: () => true,
  };
}
