// Plays one of QuickFIX's acceptance scenarios against the session layer. They were written for an acceptor, so the
// roles are mirrored: the script is the gateway, and the terminal's Logon waits until the script expects it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'vitest';
import { ManualClock } from '../../src/main/base/clock';
import { FixLink } from '../../src/main/connectivity/fix/link';
import type { FixApplication } from '../../src/main/connectivity/fix/link-types';
import type { Dial } from '../../src/main/connectivity/session/transport';
import {
  FieldError,
  formatFixTime,
  parseFix,
  SOH,
  type FixMessage,
} from '../../src/shared/protocol/fix/message';
import { STANDARD_TAGS } from '../../src/shared/protocol/fix/dialect';
import { fixSize } from '../../src/shared/protocol/fix/numbers';
import { profileSchema, type FixProfile } from '../../src/shared/protocol/profile';

const START_US = Date.UTC(2022, 2, 15, 9) * 1000;
const PATIENCE_MS = 30_000;
const HEADER_TAGS = [8, 9, 10, 34, 35, 43, 49, 52, 56, 97, 115, 116, 122, 128, 129, 144, 145];
/** Lengths, checksums, times and wording, which must be there and may differ. */
const FREE_TAGS = [9, 10, 52, 58, 60, 122];

/** Stands in for the scenarios' own application: it reads an order with the terminal's readers, and sends it back. */
function echoing(send: FixLink['send']): FixApplication {
  const seen = new Set<string>();
  const ignore = () => {};
  const message = (received: FixMessage) => {
    const { type, fields } = received;
    if (type === 'D') {
      const id = received.need(11);
      if (!/^[12]$/.test(received.need(40))) throw new FieldError('no such OrdType', 40, 'outOfRange');
      fixSize(received, 38, STANDARD_TAGS);
      received.time(126);
      received.group(386);
      if (received.get(97) === 'Y' && seen.has(id)) return;
      seen.add(id);
    } else if (type !== 'd') return;
    const header = fields.filter(([tag]) => tag === 97);
    send({ type, header, fields: fields.filter(([tag]) => !HEADER_TAGS.includes(tag)), resend: true });
  };
  return {
    ...{
      loggedOn: ignore,
      vouched: ignore,
      skipped: ignore,
      lost: ignore,
      notResent: ignore,
      inStep: ignore,
    },
    ...{ message, down: ignore, badMessage: ignore, warn: ignore },
    caughtUp: () => Promise.resolve(),
    durable: () => Promise.resolve(),
  };
}

/** The script leaves out BodyLength and CheckSum, except where it wants them wrong. */
function onTheWire(line: string, nowUs: number) {
  let text = line.replace(/<TIME([+-]\d+)?>/g, (_, seconds = 0) =>
    formatFixTime(nowUs + Number(seconds) * 1e6),
  );
  const [, begin, body = '', trailer = ''] =
    new RegExp(`^(8=[^${SOH}]*${SOH})(.*?)((?<=${SOH})10=\\d+${SOH})?$`).exec(text) ?? [];
  if (begin && !text.includes(`${SOH}9=`)) text = `${begin}9=${body.length}${SOH}${body}${trailer}`;
  if (text.includes(`${SOH}10=`)) return text;
  const sum = [...text].reduce((total, it) => total + it.charCodeAt(0), 0);
  return `${text}10=${String(sum % 256).padStart(3, '0')}${SOH}`;
}

function comparable({ fields, type }: FixMessage) {
  const isFree = (tag: number) => FREE_TAGS.includes(tag) || (type === '1' && tag === 112);
  const kept = fields.filter(([tag]) => tag !== 9 && tag !== 10);
  return kept.map(([tag, value]) => `${tag}=${isFree(tag) ? '*' : value}`).sort();
}

/** One connection, on new sequence numbers, as the scenarios' server has them. */
class Call {
  private readonly clock = new ManualClock(START_US);
  private readonly sent: string[] = [];
  private deliver: ((text: string) => void) | null = null;
  private testId = '';

  constructor(heartbeatSeconds: number) {
    const session = {
      role: 'trading',
      host: 'localhost',
      port: 1,
      senderCompId: 'ISLD',
      targetCompId: 'TW44',
    };
    // QuickFIX sends its TestRequest after 1.2 heartbeat intervals.
    const timing = { heartbeatSeconds, probeSeconds: Math.ceil(heartbeatSeconds * 1.2) };
    const { sessions } = profileSchema.parse({
      ...{ protocol: 'fix', id: 'scenario', name: 'Scenario', practice: false },
      sessions: [{ ...session, ...timing }],
    }) as FixProfile;
    const dial: Dial = (events) => {
      this.deliver = events.message;
      queueMicrotask(events.open);
      return { send: (text) => void this.sent.push(text), close: () => void (this.deliver = null) };
    };
    const file = { path: 'memory', read: () => null, write: () => {} };
    const options = { profile: sessions[0], password: null, practice: false, dial, file, clock: this.clock };
    const link: FixLink = new FixLink(
      options,
      echoing((message) => link.send(message)),
    );
    link.connect();
  }

  async say(line: string) {
    await nextTurn();
    this.deliver?.(
      onTheWire(line.replace(`${SOH}112=TEST${SOH}`, `${SOH}112=${this.testId}${SOH}`), this.clock.wallUs()),
    );
  }

  async hear(line: string) {
    await this.until(() => this.sent.length > 0);
    const text = this.sent.shift();
    if (!text) throw new Error(`nothing came, where ${line.replaceAll(SOH, '|')} was expected`);
    const message = parseFix(text);
    if (message.type === '1') this.testId = message.need(112);
    const [ours, theirs] = [comparable(message), comparable(parseFix(line))];
    // A Logout may give a reason where the script has none.
    expect(ours.filter((it) => message.type !== '5' || it !== '58=*' || theirs.includes(it))).toEqual(theirs);
  }

  async hearDisconnection() {
    await this.until(() => false);
    const unexpected = this.sent.filter((text) => parseFix(text).type !== 'A');
    expect(unexpected.map((text) => text.replaceAll(SOH, '|'))).toEqual([]);
    expect(this.deliver, 'the terminal did not disconnect').toBeNull();
  }

  private async until(done: () => boolean) {
    await nextTurn();
    for (let waitedMs = 0; this.deliver && !done() && waitedMs < PATIENCE_MS; waitedMs += 250)
      this.clock.advance(250);
  }
}

/** Throws at the first line that the terminal does not keep to. */
export async function play(script: string) {
  const heartbeatSeconds = Number(new RegExp(`${SOH}108=(\\d+)`).exec(script)?.[1] ?? 30);
  let call: Call | undefined;
  for (const [index, line] of script
    .split(/\r?\n/)
    .map((it) => it.trim())
    .entries()) {
    try {
      if (line === 'iCONNECT') call = new Call(heartbeatSeconds);
      else if (line === '' || line.startsWith('#')) continue;
      else if (call && line === 'eDISCONNECT') await call.hearDisconnection();
      else if (call && line.startsWith('I')) await call.say(line.slice(1));
      else if (call && line.startsWith('E')) await call.hear(line.slice(1));
      else throw new Error('the player does not know this line');
    } catch (error) {
      throw Object.assign(error as Error, { line: index + 1 });
    }
  }
}
