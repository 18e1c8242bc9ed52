// The venue's side of the wire protocol: logons, commands, resends and heartbeats, for any number of terminals.
import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '../shared/base/errors';
import type { EpochUs } from '../shared/market/time';
import { checkedJson } from '../shared/protocol/parse';
import type { Report } from '../shared/protocol/reports';
import {
  MAX_SNAPSHOT_FILLS,
  PROTOCOL_VERSION,
  SILENCE_LIMIT_MS,
  terminalMessageSchema,
  type PracticeControl,
  type PracticeStatus,
  type TerminalMessage,
} from '../shared/protocol/venue-wire';
import type { Diary, DiaryOptions } from './diary';
import { quoteStateOf } from './engine/publish';
import type { Audience } from './feed';
import type { Link } from './link';

const CONTACT = 'This is a practice venue, so there is nobody to call.';
const LONGEST_REASON = 500;

type Logon = Extract<TerminalMessage, { type: 'logon' }>;

interface Session extends Pick<Logon, 'participant' | 'terminal' | 'cancelOnDisconnect'> {
  session: number;
}

interface GatewayHost {
  participants: DiaryOptions['participants'];
  monotonicMs(): number;
  status(participant: string): PracticeStatus;
  /** Returns why it was refused, or null. */
  control(participant: string, control: PracticeControl): string | null;
}

function sameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

export class Gateway implements Audience {
  readonly links = new Set<Link>();
  /** A firm may have several, and each is sent all of the firm's reports. */
  readonly loggedOn = new Map<Link, Session>();
  private sessions = 0;
  private readonly outages = new Map<string, { untilMs: number }>();

  constructor(
    private readonly diary: Diary,
    private readonly host: GatewayHost,
  ) {
    diary.day.market.feed.audience = this;
  }

  get watching(): boolean {
    return this.loggedOn.size > 0;
  }

  report(participant: string, report: Report): void {
    if (this.outages.has(participant)) return;
    for (const [link, session] of this.loggedOn)
      if (session.participant === participant) link.addReport(report);
  }

  market(json: string, venueUs: EpochUs, bookOf?: string): void {
    for (const [link, { participant }] of this.loggedOn) {
      if (!this.outages.has(participant)) link.addMarketJson(json, venueUs, bookOf);
    }
  }

  dropLink(participant: string, forMs: number): void {
    this.outages.set(participant, { untilMs: this.host.monotonicMs() + forMs });
  }

  /** Ends the links that a drill has cut. */
  enforceOutages(): void {
    for (const [participant, { untilMs }] of this.outages) {
      for (const [link, session] of this.loggedOn) if (session.participant === participant) this.end(link);
      if (this.host.monotonicMs() >= untilMs) this.outages.delete(participant);
    }
  }

  dropSilentLinks(): void {
    for (const link of this.links) {
      const silent = this.host.monotonicMs() - link.heardMs > SILENCE_LIMIT_MS;
      if (silent) this.logOut(link, `The terminal was silent for ${SILENCE_LIMIT_MS / 1000} s`, false);
    }
  }

  receive(link: Link, text: string): void {
    if (link.closing) return;
    let message: TerminalMessage;
    try {
      message = checkedJson(terminalMessageSchema, text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.refuse(link, error.message);
    }
    const session = this.loggedOn.get(link);
    if (session) this.handle(link, session, message);
    else if (message.type === 'logon') this.logOn(link, message);
    else this.logOut(link, 'The first message must be a logon', true);
  }

  end(link: Link): void {
    const ended = this.loggedOn.get(link);
    link.closing = true;
    if (!ended) return;
    this.loggedOn.delete(link);
    this.diary.apply({
      kind: 'disconnect',
      atUs: this.nowUs,
      participant: ended.participant,
      session: ended.session,
    });
  }

  /** Moves every terminal on to the next day, once it has been sent all of this one. */
  changeDay(): void {
    for (const [link, { participant }] of this.loggedOn)
      link.endFrame(this.nowUs, this.host.status(participant));
    this.diary.openNextDay();
    this.diary.day.market.feed.audience = this;
    for (const [link, session] of this.loggedOn) {
      this.enter(session);
      this.welcome(link, session.participant, null);
    }
  }

  private enter({ participant, session, cancelOnDisconnect }: Session): void {
    this.diary.apply({ kind: 'logon', atUs: this.nowUs, participant, session, cancelOnDisconnect });
  }

  private get nowUs(): number {
    return this.diary.day.market.nowUs;
  }

  private handle(link: Link, { participant, session }: Session, message: TerminalMessage): void {
    link.heardMs = this.host.monotonicMs();
    switch (message.type) {
      case 'command':
        // A number out of turn means a lost or repeated command, but no reason ever stops a pull.
        if (message.seq <= link.commands && message.command.kind !== 'pull') {
          return this.refuse(link, `command ${message.seq} came after command ${link.commands}`);
        }
        link.commands = Math.max(link.commands, message.seq);
        this.diary.apply({
          kind: 'command',
          atUs: this.nowUs,
          participant,
          session,
          command: message.command,
        });
        return;
      case 'resend':
        link.resend(this.diary.day.market.feed.reportsOf(participant), message.fromSeq - 1);
        return this.sendSnapshot(link, participant);
      case 'ack':
        return link.acknowledge(message.frame);
      case 'ping':
        return link.say({ type: 'pong', token: message.token });
      case 'practice': {
        const refusal = this.host.control(participant, message.control);
        return refusal ? this.refuse(link, refusal) : undefined;
      }
      case 'logon':
        return this.refuse(link, 'this connection is already logged on');
      case 'logout':
        return this.end(link);
    }
  }

  private logOn(
    link: Link,
    { protocol, participant, secret, resume, terminal, cancelOnDisconnect }: Logon,
  ): void {
    if (protocol !== PROTOCOL_VERSION) {
      return this.logOut(
        link,
        `The venue speaks protocol ${PROTOCOL_VERSION}, and the terminal ${protocol}`,
        true,
      );
    }
    const known = this.host.participants.find((it) => it.participant === participant);
    if (!sameSecret(secret, known?.secret ?? '') || !known) {
      return this.logOut(link, 'The participant or its secret is wrong', true);
    }
    if (this.outages.has(participant)) return this.logOut(link, 'The link is cut for a drill', false);
    // A terminal that has given its link up may be back before the venue has noticed.
    for (const [earlier, it] of this.loggedOn) {
      if (terminal && it.terminal === terminal && it.participant === participant)
        this.logOut(earlier, 'The terminal logged on again', true);
    }

    const session = { participant, session: ++this.sessions, terminal, cancelOnDisconnect };
    link.heardMs = this.host.monotonicMs();
    this.enter(session);
    this.loggedOn.set(link, session);
    this.welcome(link, participant, resume);
  }

  private welcome(link: Link, participant: string, resume: Logon['resume']): void {
    const { market, morning, opening } = this.diary.day;
    const reports = market.feed.reportsOf(participant);
    if (resume?.stream === this.diary.stream && resume.lastSeq > reports.length) this.diary.renameStream();
    const { stream } = this.diary;
    const instruments = Array.from(market.listings.values(), (listing) => listing.instrument);
    const day = { protocol: PROTOCOL_VERSION, stream, date: opening.date, instruments, contact: CONTACT };
    link.say({ type: 'day', ...day, nowUs: this.nowUs, simulated: true });
    if (resume?.stream === stream) link.resend(reports, resume.lastSeq);
    // It holds another run of this day, into which this one's past must not be mixed.
    else if (resume?.stream.startsWith(opening.date)) link.resend(reports, reports.length);
    else link.resend(reports, 0, morning);
    for (const data of market.marketSnapshot()) link.addMarket(data, this.nowUs);
    this.sendSnapshot(link, participant);
  }

  private sendSnapshot(link: Link, participant: string): void {
    const { exchange, feed } = this.diary.day.market;
    const reports = feed.reportsOf(participant);
    link.endFrame(this.nowUs, this.host.status(participant));
    link.say({
      type: 'snapshot',
      nowUs: this.nowUs,
      lastSeq: reports.length,
      phase: exchange.phase,
      quotes: exchange.quotesOf(participant).map(quoteStateOf),
      fills: reports.filter((report) => report.kind === 'fill').slice(-MAX_SNAPSHOT_FILLS),
    });
  }

  private refuse(link: Link, reason: string): void {
    link.say({ type: 'refused', reason: reason.slice(0, LONGEST_REASON) });
  }

  private logOut(link: Link, reason: string, final: boolean): void {
    if (!link.closing) link.say({ type: 'logout', reason, final });
    this.end(link);
  }
}
