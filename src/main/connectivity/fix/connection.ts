// The FIX 4.4 session rules for one connection: logon, heartbeats, test requests, resends and logout.
import { InputError } from '../../../shared/base/errors';
import { parseFixTime, type FixMessage } from '../../../shared/protocol/fix/message';
import { brusselsDayNumber, type EpochUs } from '../../../shared/market/time';
import { SILENCE_LIMIT_MS } from '../../../shared/protocol/venue-wire';
import { STALE_MS } from '../session/back-off';
import { Framer } from './framer';
import { GapFiller } from './gap-filler';
import { Inbox } from './inbox';
import type { FixApplication, FixLinkOptions } from './link-types';
import { logonFault, logonOf } from './logon';
import { Outbox, type Outgoing } from './outbox';
import type { SequenceStore } from './sequence-store';

const SESSION_TYPES = new Set(['0', '1', '2', '4', '5', 'A']);

/** `refused`: the venue turned the logon down. `never`: a person must act first. */
export type Retry = 'soon' | 'refused' | 'never';

export interface ConnectionOptions extends FixLinkOptions {
  application: FixApplication;
  store: SequenceStore;
  nextIn: number;
  restarted: boolean;
  write(text: string): void;
  end(reason: string, retry: Retry): void;
}

export class FixConnection {
  readonly inbox: Inbox;
  roundTripMs: number | null = null;
  private phase: 'loggingOn' | 'loggedOn' | 'loggingOut' | 'ended' = 'loggingOn';
  private inStep = false;
  private logonDay = 0;
  private heardMs: number;
  private probe: { id: string; sentMs: number; answered: boolean } | null = null;
  private readonly framer = new Framer();
  private readonly outbox: Outbox;
  private readonly gaps: GapFiller;

  constructor(private readonly options: ConnectionOptions) {
    const { profile, store, clock, application } = options;
    this.heardMs = clock.monotonicMs();
    this.inbox = new Inbox(options.nextIn, (message, seq) => this.refusing(() => this.deliver(message, seq)));
    this.outbox = new Outbox(profile, store, clock, (text) => {
      options.write(text);
      options.tap?.('out', text);
    });
    this.gaps = new GapFiller(this.inbox, clock, application, (message) => this.send(message));
  }

  get loggedOn(): boolean {
    return this.phase === 'loggedOn';
  }

  logOn(): void {
    this.outbox.send(logonOf(this.options));
  }

  /** Reports are still taken until the venue answers. */
  logOut(): void {
    this.send({ type: '5', fields: [] });
    this.phase = 'loggingOut';
  }

  /** Returns the message's number, or null where there is no logon. */
  send(message: Outgoing): number | null {
    return this.loggedOn ? this.outbox.send(message) : null;
  }

  end(reason: string, retry: Retry): void {
    if (this.phase === 'ended') return;
    this.phase = 'ended';
    this.inbox.clear();
    this.options.end(reason, retry);
  }

  receive(chunk: string): void {
    for (const framed of this.framer.push(chunk)) {
      if (this.phase === 'ended') return;
      this.options.tap?.('in', framed.text, 'fault' in framed ? framed.fault : undefined);
      // A garbled message uses no number, so the next sound one shows the gap and it is asked for again.
      if ('fault' in framed) this.options.application.badMessage(framed.fault);
      else this.refusing(() => this.arrive(framed.message, framed.text.length));
    }
  }

  tick(): void {
    const { profile, clock } = this.options;
    const nowMs = clock.monotonicMs();
    const quietMs = nowMs - this.heardMs;
    if (!this.loggedOn) {
      if (quietMs > SILENCE_LIMIT_MS) this.end('The venue did not answer the logon', 'soon');
      return;
    }
    const probing =
      this.probe && this.probe.sentMs >= this.heardMs && !this.probe.answered ? this.probe : null;
    const unansweredMs = probing ? nowMs - probing.sentMs : 0;
    if (unansweredMs > SILENCE_LIMIT_MS)
      return this.end(`The venue was silent for ${SILENCE_LIMIT_MS / 1000} s`, 'soon');
    if (unansweredMs > STALE_MS) return this.leaveStep('The venue has gone silent');

    const heartbeatMs = profile.heartbeatSeconds * 1000;
    const probeDue =
      quietMs >= profile.probeSeconds * 1000 || nowMs - (this.probe?.sentMs ?? -Infinity) >= heartbeatMs;
    if (probeDue && !probing) {
      this.probe = { id: `T${this.options.store.nextOut}`, sentMs: nowMs, answered: false };
      this.send({ type: '1', fields: [[112, this.probe.id]] });
    }
    if (nowMs - this.outbox.sentMs >= heartbeatMs) this.send({ type: '0', fields: [] });
    this.reviewGaps();
  }

  private refusing(task: () => void): void {
    try {
      task();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.options.application.badMessage(error.message);
    }
  }

  private abort(reason: string, retry: Retry): void {
    this.outbox.send({ type: '5', fields: [[58, reason.replace(/[^\x20-\x7e]/g, '?')]] });
    this.end(reason, retry);
  }

  private arrive(message: FixMessage, bytes: number): void {
    const { profile, clock } = this.options;
    const [sender, target, seq] = [message.need(49), message.need(56), message.whole(34)];
    const sentUs = parseFixTime(message.need(52), 52);
    if (sender !== profile.targetCompId || target !== profile.senderCompId) {
      return this.abort(`A message came from ${sender} to ${target}, which is not this session`, 'never');
    }
    this.heardMs = clock.monotonicMs();
    const resent = message.get(43) === 'Y';
    if (message.type === '5' && !resent) return this.loggedOut(message, seq, bytes);
    const isReset = message.type === '4' && message.get(123) !== 'Y';
    if (seq < this.inbox.nextSeq && !resent && !isReset) {
      return this.abort(`MsgSeqNum too low, expecting ${this.inbox.nextSeq} but received ${seq}`, 'never');
    }
    if (this.phase === 'loggingOn') this.acceptLogon(message, sentUs);
    // The date is taken only from a Logon, where it is checked.
    else if (brusselsDayNumber(sentUs) > this.logonDay) this.abort('A new day has begun', 'soon');
    if (this.phase === 'ended') return;

    if (isReset) this.resetTo(message.whole(36));
    else {
      if (!resent) this.refusing(() => this.answer(message));
      this.inbox.take(message, seq, bytes);
    }
    this.reviewGaps();
  }

  private acceptLogon(message: FixMessage, sentUs: EpochUs): void {
    if (message.type !== 'A')
      return this.abort(`The first message was of type ${message.type}, not a Logon`, 'soon');
    const fault = logonFault(this.options, message, sentUs);
    if (fault) return this.abort(fault, 'never');
    this.phase = 'loggedOn';
    this.logonDay = brusselsDayNumber(sentUs);
    this.options.application.loggedOn(sentUs, this.options.restarted);
  }

  private loggedOut(message: FixMessage, seq: number, bytes: number): void {
    const text = message.get(58)?.slice(0, 300) ?? 'it gave no reason';
    if (this.phase === 'loggingOn') return this.end(`The venue refused the logon: ${text}`, 'refused');
    this.inbox.take(message, seq, bytes);
    this.send({ type: '5', fields: [] });
    this.end(`The venue logged out: ${text}`, 'soon');
  }

  /** These are answered even behind a gap: two sides that each wait for the other would never recover. */
  private answer(message: FixMessage): void {
    if (message.type === '1') {
      this.send({ type: '0', fields: [[112, message.need(112).replace(/[^\x20-\xff]/g, '?')]] });
    } else if (message.type === '2') {
      const toSeq = this.outbox.resend(Math.max(message.whole(7), 1), message.whole(16));
      this.probe = null;
      this.options.application.notResent(toSeq);
    } else if (message.type === '0' && this.probe && message.get(112) === this.probe.id) {
      this.probe.answered = true;
      this.roundTripMs = this.heardMs - this.probe.sentMs;
    }
  }

  private resetTo(newSeq: number): void {
    if (newSeq < this.inbox.nextSeq) throw new InputError(`a SequenceReset goes back to ${newSeq}`);
    this.inbox.skipTo(newSeq, () =>
      this.options.application.lost('The venue skipped messages that it cannot resend'),
    );
  }

  private deliver(message: FixMessage, seq: number): void {
    const { application } = this.options;
    const resent = message.get(43) === 'Y';
    if (message.type === '4') {
      application.skipped(1);
      return this.inbox.skipTo(message.whole(36), (count) => application.skipped(count));
    }
    if (!SESSION_TYPES.has(message.type)) this.pass(message, seq);
    // A Logon that ends a resend says nothing of the time until the application has judged that resend.
    else if (this.inbox.hasGap) return;
    if (!this.inbox.hasGap) this.enterStep();
    const sentUs = message.time(resent ? 122 : 52);
    if (sentUs !== undefined && brusselsDayNumber(sentUs) <= this.logonDay) application.vouched(sentUs);
  }

  private pass(message: FixMessage, seq: number): void {
    const { application } = this.options;
    try {
      application.message(message, seq);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const reason = `message ${seq} (35=${message.type}): ${error.message}`;
      const text = error.message.replace(/[^\x20-\x7e]/g, '?');
      application.badMessage(reason);
      application.lost(`The terminal could not read ${reason}`);
      this.send({
        type: '3',
        fields: [
          [45, seq],
          [373, 99],
          [58, text],
        ],
      });
    }
  }

  private reviewGaps(): void {
    if (!this.loggedOn) return;
    // Old prices are of no use, so market data starts again from a snapshot.
    if (this.options.profile.role === 'marketData') this.gaps.giveUp();
    else this.gaps.review();
    if (this.inbox.hasGap) this.leaveStep('Messages are missing and have been asked for');
    else this.enterStep();
  }

  private enterStep(): void {
    if (this.inStep || !this.loggedOn) return;
    this.inStep = true;
    this.options.application.inStep();
  }

  private leaveStep(reason: string): void {
    this.inStep = false;
    this.options.application.down(reason);
  }
}
