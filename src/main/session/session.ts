import type { Capabilities } from '../../shared/api/desk';
import type { VenueEvent } from '../../shared/desk/events';
import type { IsoDate } from '../../shared/market/dates';
import type { Instrument } from '../../shared/market/instrument';
import type { EpochUs } from '../../shared/market/time';
import type { Command } from '../../shared/protocol/commands';
import type { PracticeControl, PracticeStatus } from '../../shared/protocol/venue-wire';

export interface VenueDay {
  date: IsoDate;
  nowUs: EpochUs;
  /** What the venue lists, where it says so. */
  instruments: Instrument[];
  contact: string;
}

export interface SessionListener {
  /** Where the records end, so that the session can ask for the rest. */
  position(): { date: IsoDate; stream: string; lastSeq: number } | null;
  /** Comes before any event of that day, and again at each logon. */
  day(day: VenueDay): void;
  events(events: VenueEvent[]): void;
  /** `up` only once the firm's quotes are known again. */
  link(state: 'up' | 'down', reason: string): void;
  badMessage(reason: string): void;
  /** Resolves when the terminal has caught up; a venue that can wait is made to. */
  caughtUp(): Promise<void>;
}

/** A link to a venue, whatever its protocol. It reconnects by itself until stopped. */
export interface Session {
  readonly participant: string;
  readonly capabilities: Capabilities;
  readonly roundTripMs: number | null;
  /** Set while linked to a practice venue. */
  readonly practice: PracticeStatus | null;
  start(listener: SessionListener): void;
  /** Writes at once. False where there is no logon; a command is never kept to send later. */
  send(command: Command): boolean;
  control(control: PracticeControl): boolean;
  stop(): Promise<void>;
}
