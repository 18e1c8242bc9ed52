// The FIX session rules for one connection: logon, the order of messages, resends, resets and logout.
import { InputError } from '../../../shared/base/errors';
import { BEGIN_STRINGS, FieldError, type FixMessage } from '../../../shared/protocol/fix/message';
import { terminalDayNumber } from '../../../shared/market/time';
import { SILENCE_LIMIT_MS } from '../../../shared/protocol/venue-wire';
import { STALE_MS } from '../session/back-off';
import type { VenueClock } from '../session/venue-clock';
import { Delivery } from './delivery';
import { Framer, type Framed } from './framer';
import { GapFiller } from './gap-filler';
import { Heartbeat } from './heartbeat';
import { Inbox, type Arrival } from './inbox';
import type { FixApplication, FixLinkOptions } from './link-types';
import { dateFault, logonFault, logonOf } from './logon';
import { Outbox, type Outgoing } from './outbox';
import { plain, rejectOf, resentHeaderOf } from './rejects';
import { compIdFault, screen } from './screening';
import type { SequenceStore } from './sequence-store';

/** `refused`: the venue turned the logon down. `never`: a person must act first. */
export type Retry = 'soon' | 'refused' | 'never';

interface ConnectionOptions extends FixLinkOptions {
  application: FixApplication;
  store: SequenceStore;
  venueClock: VenueClock;
  nextIn: number;
  restarted: boolean;
  /** Begins a new run of incoming numbers in the store, and of outgoing ones unless they have just begun. */
  startAgain(outgoingToo: boolean): void;
  write(text: string): void;
  end(reason: string, retry: Retry): void;
}

export class FixConnection {
  readonly inbox: Inbox;
  readonly heartbeat: Heartbeat;
  private phase: 'loggingOn' | 'loggedOn' | 'loggingOut' | 'ended' = 'loggingOn';
  private inStep = false;
  private logonDay = 0;
  /** The last thing to arrive could not be read, so a message may be missing though no gap shows yet. */
  private garbled = false;
  private resetAnsweredMs = -Infinity;
  /** The ids of test requests that came behind a gap. */
  private readonly unanswered: string[] = [];
  private readonly framer = new Framer();
  private readonly outbox: Outbox;
  private readonly gaps: GapFiller;
  private readonly delivery: Delivery;

  constructor(private readonly options: ConnectionOptions) {
    const { profile, store, clock, application } = options;
    const send = (message: Outgoing): void => void this.send(message);
    this.inbox = new Inbox(options.nextIn, (arrival, seq) => this.deliver(arrival, seq));
    this.outbox = new Outbox(profile, store, clock, (text) => {
      options.write(text);
      options.tap?.('out', text);
    });
    this.heartbeat = new Heartbeat(profile, clock, send);
    this.delivery = new Delivery(application, send);
    this.gaps = new GapFiller(this.inbox, clock, application, send);
  }

  get loggedOn(): boolean {
    return this.phase === 'loggedOn';
  }

  logOn(): void {
    this.outbox.send(logonOf(this.options, this.options.profile.reset === 'logon'));
  }

  /** Reports are still taken until the venue answers. */
  logOut(): void {
    this.sendLastMessage();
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
      try {
        if ('fault' in framed) this.passOver(framed);
        else this.arrive(framed.message, framed.text.length);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.garbled = true;
        this.options.application.badMessage(error.message);
      }
      this.reviewGaps();
      if (!this.inbox.hasGap) this.answerTests();
    }
  }

  tick(): void {
    const { heartbeat } = this;
    if (!this.loggedOn) {
      if (heartbeat.quietMs > SILENCE_LIMIT_MS) this.end('The venue did not answer the logon', 'soon');
      return;
    }
    if (heartbeat.unansweredMs > SILENCE_LIMIT_MS)
      return this.end(`The venue was silent for ${SILENCE_LIMIT_MS / 1000} s`, 'soon');
    if (heartbeat.unansweredMs > STALE_MS) return this.leaveStep('The venue has gone silent');
    // A long resend must not make the venue think that the terminal is dead.
    this.answerTests();
    heartbeat.tick(this.options.clock.monotonicMs() - this.outbox.sentMs);
    this.reviewGaps();
  }

  /** A garbled message uses no number, so the next sound one shows the gap and it is asked for again. */
  private passOver({ fault, text, intact }: Extract<Framed, { fault: string }>): void {
    const header = intact && this.loggedOn ? resentHeaderOf(text) : null;
    if (!header) throw new InputError(fault);
    // The venue wrote it so, and asking a third time would only prolong the gap.
    const arrival = { message: header, bytes: 0, fault: new FieldError(fault, undefined, 'invalidTag') };
    this.inbox.take(arrival, header.whole(34));
  }

  private sendLastMessage(): void {
    if (this.phase === 'loggingOut' || this.phase === 'ended') return;
    const message = this.options.application.lastMessage?.();
    if (message) this.outbox.send(message);
  }

  /** For a gateway that has accepted the logon, and may hold quotes, but cannot be followed. */
  private abandon(reason: string): void {
    this.sendLastMessage();
    this.abort(reason, 'never');
  }

  private abort(reason: string, retry: Retry): void {
    if (this.phase !== 'ended') this.outbox.send({ type: '5', fields: [[58, plain(reason)]] });
    this.end(reason, retry);
  }

  private arrive(message: FixMessage, bytes: number): void {
    const { venueClock } = this.options;
    const { type } = message;
    const [seq, resent] = [message.whole(34), message.get(43) === 'Y'];
    if (this.isOfAnotherSession(message)) return;
    this.heartbeat.heard(type === '0' && !resent ? message.get(112) : undefined);
    if (type === '5' && this.phase === 'loggingOn')
      return this.end(`The venue refused the logon: ${reasonOf(message)}`, 'refused');
    if (type !== 'A' && this.phase === 'loggingOn')
      return this.end(`The first message was of type ${type}, not a Logon`, 'soon');

    const duplicate = seq < this.inbox.nextSeq;
    const arrival = screen(message, { bytes, duplicate }, venueClock);
    if (type === 'A' && (!resent || this.phase === 'loggingOn')) this.takeLogon(message, arrival);
    else if (type === '5' && !resent) this.loggedOut(arrival, seq);
    else if (type === '4' && message.get(123) !== 'Y')
      this.delivery.refusing(arrival, () => this.resetTo(message.whole(36)));
    // A ResendRequest is answered whatever its number: the next message shows if the venue has lost count.
    else if (duplicate && !resent && type !== '2') this.tooLow(seq);
    // The date is taken only from a Logon, where it is checked.
    else if (!arrival.fault && terminalDayNumber(message.time(52) ?? 0) > this.logonDay)
      this.abort('A new day has begun', 'soon');
    else this.take(arrival, seq, duplicate);
    this.garbled = false;
  }

  private isOfAnotherSession(message: FixMessage): boolean {
    const { profile } = this.options;
    const [theirs, ours] = [message.get(8), BEGIN_STRINGS[profile.version]];
    const compIds = theirs === ours ? compIdFault(message, profile) : null;
    if (theirs === ours && !compIds) return false;
    const reason = compIds?.message ?? `The gateway speaks ${theirs}, and the profile says ${ours}`;
    if (compIds) this.send(rejectOf(message, compIds));
    if (this.phase === 'loggingOn') this.end(reason, 'never');
    else this.abandon(reason);
    return true;
  }

  private tooLow(seq: number): void {
    this.abandon(`MsgSeqNum too low, expecting ${this.inbox.nextSeq} but received ${seq}`);
  }

  private take(arrival: Arrival, seq: number, duplicate: boolean): void {
    const { message, fault, mistimed } = arrival;
    const resent = message.get(43) === 'Y';
    if (fault && duplicate) this.delivery.reject(message, fault);
    else if (!fault && !resent) this.delivery.refusing(arrival, () => this.answer(message));
    this.inbox.take(arrival, seq);
    // A first copy is in the past either way, and logging out over each would never finish the resend.
    if (fault && mistimed && (duplicate || !resent)) this.abort(fault.message, 'soon');
  }

  /** The venue may start the numbers again with any Logon, also in the middle of a session. */
  private takeLogon(logon: FixMessage, arrival: Arrival): void {
    const { options, inbox, phase } = this;
    const [seq, nowMs] = [logon.whole(34), options.clock.monotonicMs()];
    const fault = logonFault(options, logon);
    if (fault) return this.abort(fault, 'never');
    const wrongDate = dateFault(options, logon);
    if (wrongDate) return this.end(wrongDate, 'refused');
    if (arrival.fault) return this.end(arrival.fault.message, 'soon');
    const isEcho = nowMs - this.resetAnsweredMs < STALE_MS;
    const asked = logon.get(141) === 'Y' && (inbox.nextSeq > 1 || options.store.nextOut > 2);
    // QuickFIX answers our answer with a second Logon, which has 141=Y and the next number.
    const resets = isEcho ? seq === 1 : asked;
    if (!resets && seq < inbox.nextSeq) return this.tooLow(seq);
    if (!resets && phase !== 'loggingOn') return inbox.take(arrival, seq);

    // Within a connection every earlier message has come, unless one is known to be missing.
    const lossy = phase === 'loggingOn' ? resets || options.restarted : inbox.hasGap || this.garbled;
    if (resets) {
      inbox.restart();
      this.gaps.forget();
      options.startAgain(!isEcho);
    }
    if (resets && !isEcho) {
      this.outbox.forget();
      this.outbox.send(logonOf(options, true));
      this.resetAnsweredMs = nowMs;
    }
    if (phase === 'loggingOn') this.phase = 'loggedOn';
    this.inStep = false;
    this.logonDay = terminalDayNumber(logon.time(52) ?? 0);
    options.application.loggedOn(logon.time(52) ?? 0, lossy);
    if (this.phase !== 'ended') inbox.take(arrival, seq);
  }

  private loggedOut(arrival: Arrival, seq: number): void {
    if (!arrival.fault) this.inbox.take(arrival, seq);
    this.send({ type: '5', fields: [] });
    this.end(`The venue logged out: ${reasonOf(arrival.message)}`, 'soon');
  }

  /** A resend is given even behind a gap: two sides that each wait for the other would never recover. */
  private answer(message: FixMessage): void {
    if (message.type === '1') this.unanswered.push(message.need(112).replace(/[^\x20-\xff]/g, '?'));
    if (message.type !== '2') return;
    const toSeq = this.outbox.resend(Math.max(message.whole(7), 1), message.whole(16));
    this.heartbeat.forgetProbe();
    this.options.application.notResent(toSeq);
  }

  private answerTests(): void {
    for (const id of this.unanswered.splice(0)) this.send({ type: '0', fields: [[112, id]] });
  }

  private resetTo(newSeq: number): void {
    if (newSeq < this.inbox.nextSeq)
      throw new FieldError(`a SequenceReset goes back to ${newSeq}`, undefined, 'outOfRange');
    this.inbox.skipTo(newSeq, () =>
      this.options.application.lost('The venue skipped messages that it cannot resend'),
    );
  }

  private deliver(arrival: Arrival, seq: number): void {
    const { application, venueClock } = this.options;
    const { message } = arrival;
    if (!this.delivery.deliver(arrival, seq, this.inbox)) return;
    if (!this.inbox.hasGap) this.enterStep();
    const sentUs = message.time(message.get(43) === 'Y' ? 122 : 52);
    if (sentUs !== undefined && terminalDayNumber(sentUs) <= this.logonDay)
      application.vouched(Math.min(sentUs, venueClock.trustedUs));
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

function reasonOf(logout: FixMessage): string {
  return logout.get(58)?.slice(0, 300) ?? 'it gave no reason';
}
