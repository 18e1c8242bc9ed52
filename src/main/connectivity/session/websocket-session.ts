import { randomUUID } from 'node:crypto';
import { InputError } from '../../../shared/base/errors';
import { NONE_UNSUPPORTED } from '../../../shared/protocol/unsupported';
import type { Command } from '../../../shared/protocol/commands';
import { readVenueMessage, type ReadMessage } from '../../../shared/protocol/read-message';
import {
  GONE_SILENT,
  HEARTBEAT_MS,
  PROTOCOL_VERSION,
  SILENCE_LIMIT_MS,
  type PracticeControl,
  type PracticeStatus,
  type TerminalMessage,
  LOGGED_OUT,
} from '../../../shared/protocol/venue-wire';
import { every, type Clock } from '../../base/clock';
import { backOffMs, STALE_MS } from './back-off';
import { FrameClock, type DayMessage, type News } from './frame-clock';
import { ReportStream } from './report-stream';
import type { Session, SessionListener } from './session';
import type { Dial, Transport } from './transport';

interface Connection {
  transport: Transport;
  open: boolean;
  reports: ReportStream | null;
  commands: number;
  heardMs: number;
  /** Set from asking for reports until the snapshot that ends the resend. */
  resendSinceMs: number | null;
  stale: boolean;
}

export interface WebSocketSessionOptions {
  dial: Dial;
  clock: Clock;
  participant: string;
  secret: string;
  /** Whether the days are recorded as practice. A venue of the other kind is refused. */
  practice?: boolean;
}

/** Why the venue's days must not be recorded, or null. */
export function dayFault({ protocol, simulated = false }: DayMessage, practice = simulated): string | null {
  if (protocol !== PROTOCOL_VERSION) {
    return `The venue speaks protocol ${protocol}, and this terminal ${PROTOCOL_VERSION}`;
  }
  if (simulated === practice) return null;
  return simulated
    ? 'The venue is simulated: mark the profile as practice'
    : 'The venue is a real one, and the profile is for practice';
}

export class WebSocketSession implements Session {
  readonly participant: string;
  readonly unsupported = NONE_UNSUPPORTED;
  roundTripMs: number | null = null;
  practice: PracticeStatus | null = null;
  private listener!: SessionListener;
  private connection: Connection | null = null;
  private readonly terminal = randomUUID();
  private readonly frameClock: FrameClock;
  private failures = 0;
  private stopTimer = (): void => {};
  private closed = Promise.resolve();

  constructor(private readonly options: WebSocketSessionOptions) {
    this.participant = options.participant;
    this.frameClock = new FrameClock(options.clock, (reason) => this.listener.badMessage(reason));
  }

  start(listener: SessionListener): void {
    this.listener = listener;
    this.connect();
  }

  send(command: Command): boolean {
    if (!this.connection?.reports) return false;
    this.write({ type: 'command', seq: ++this.connection.commands, command });
    return true;
  }

  control(control: PracticeControl): boolean {
    if (!this.connection?.reports) return false;
    this.write({ type: 'practice', control });
    return true;
  }

  stop(): Promise<void> {
    this.write({ type: 'logout' });
    this.drop(LOGGED_OUT, false);
    return this.closed;
  }

  private write(message: TerminalMessage): void {
    if (this.connection?.open) this.connection.transport.send(JSON.stringify(message));
  }

  private connect(): void {
    const { dial, clock } = this.options;
    const ifCurrent = (task: () => void): void => (this.connection === connection ? task() : undefined);
    let markClosed = (): void => {};
    this.closed = new Promise((resolve) => (markClosed = resolve));
    const transport = dial({
      open: () => ifCurrent(() => this.logOn(connection)),
      message: (text) => ifCurrent(() => this.receive(connection, text)),
      close: (reason) => {
        markClosed();
        ifCurrent(() => this.drop(reason, true));
      },
    });
    const heardMs = clock.monotonicMs();
    const connection: Connection = {
      transport,
      open: false,
      reports: null,
      commands: 0,
      heardMs,
      resendSinceMs: heardMs,
      stale: false,
    };
    this.connection = connection;
    this.stopTimer = every(clock, HEARTBEAT_MS, () => this.beat(connection));
  }

  private logOn(connection: Connection): void {
    const { participant, secret } = this.options;
    const position = this.listener.position();
    const resume = position && { stream: position.stream, lastSeq: position.lastSeq };
    connection.open = true;
    this.write({
      type: 'logon',
      protocol: PROTOCOL_VERSION,
      participant,
      secret,
      resume,
      cancelOnDisconnect: true,
      terminal: this.terminal,
    });
  }

  private beat(connection: Connection): void {
    const nowMs = this.options.clock.monotonicMs();
    const seconds = SILENCE_LIMIT_MS / 1000;
    if (nowMs - connection.heardMs > SILENCE_LIMIT_MS)
      return this.drop(`The venue was silent for ${seconds} s`, true);
    if (nowMs - (connection.resendSinceMs ?? nowMs) > SILENCE_LIMIT_MS) {
      return this.drop(`The venue resent nothing for ${seconds} s`, true);
    }
    if (nowMs - connection.heardMs > STALE_MS && !connection.stale) {
      connection.stale = true;
      this.listener.link('down', GONE_SILENT);
    }
    if (connection.reports) this.write({ type: 'ping', token: nowMs });
  }

  private drop(reason: string, retry: boolean): void {
    this.stopTimer();
    if (this.connection) this.listener.link('down', reason);
    this.connection?.transport.close();
    this.connection = null;
    this.roundTripMs = null;
    if (retry) this.stopTimer = this.options.clock.after(backOffMs(this.failures++), () => this.connect());
  }

  private receive(connection: Connection, text: string): void {
    let message: ReadMessage;
    try {
      message = readVenueMessage(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.listener.badMessage(error.message);
    }
    switch (message.type) {
      case 'day':
        return this.startDay(connection, message);
      case 'frame':
      case 'snapshot':
        if (!connection.reports)
          return this.listener.badMessage(`A ${message.type} came before the logon was accepted`);
        return this.take(connection, this.frameClock.admit(message));
      case 'pong':
        this.roundTripMs = this.options.clock.monotonicMs() - message.token;
        return;
      case 'refused':
        return this.listener.badMessage(`The venue refused a request: ${message.reason}`, true);
      case 'logout':
        return this.drop(message.reason, !message.final);
    }
  }

  private startDay(connection: Connection, day: DayMessage): void {
    const fault = dayFault(day, this.options.practice);
    if (fault) return this.drop(fault, false);
    this.take(connection, this.frameClock.release(day.nowUs));
    const wrongTime = this.frameClock.openDay(day);
    if (wrongTime) return this.drop(wrongTime, true);
    const position = this.listener.position();
    const continues = position?.stream === day.stream;
    connection.reports = new ReportStream(day.stream, continues ? position.lastSeq : 0);
    connection.resendSinceMs = connection.heardMs = this.options.clock.monotonicMs();
    this.listener.day(day);
    if (position?.date === day.date && !continues) {
      this.listener.events([
        { kind: 'gap', venueUs: day.nowUs, reason: 'The venue began its reports afresh' },
      ]);
    }
  }

  private take(connection: Connection, news: News[]): void {
    for (const message of news) if (connection.reports) this.record(connection, connection.reports, message);
  }

  private record(connection: Connection, reports: ReportStream, message: News): void {
    if (message.type === 'snapshot' && reports.isOutdated(message)) return;
    const wasUp = connection.resendSinceMs === null && !connection.stale;
    const nowMs = (connection.heardMs = this.options.clock.monotonicMs());
    connection.stale = false;

    if (message.type === 'snapshot') {
      connection.resendSinceMs = null;
      this.failures = 0;
      this.listener.events(reports.snapshot(message));
    } else {
      const before = reports.lastSeq;
      const { events, complete } = reports.frame(message);
      this.practice = message.practice ?? this.practice;
      this.listener.events(events, message.texts);
      if (connection.resendSinceMs !== null && reports.lastSeq > before) connection.resendSinceMs = nowMs;
      if (!complete && connection.resendSinceMs === null) {
        connection.resendSinceMs = nowMs;
        this.write({ type: 'resend', fromSeq: reports.lastSeq + 1 });
        this.listener.link('down', 'Reports are missing and have been asked for');
      }
      void this.listener.caughtUp().then(() => {
        if (this.connection === connection) this.write({ type: 'ack', frame: message.frame });
      });
    }
    if (!wasUp && connection.resendSinceMs === null) this.listener.link('up', 'Logged on');
  }
}
