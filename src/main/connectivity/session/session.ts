import type { Desk } from '../../../shared/desk/desk';
import type { VenueEvent } from '../../../shared/desk/events';
import type { Unsupported } from '../../../shared/protocol/unsupported';
import type { IsoDate } from '../../../shared/market/dates';
import type { Instrument } from '../../../shared/market/instrument';
import type { EpochUs } from '../../../shared/market/time';
import type { Command } from '../../../shared/protocol/commands';
import type { PracticeControl, PracticeStatus } from '../../../shared/protocol/venue-wire';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import type { OpenTexts } from '../../../shared/protocol/read-message';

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
  /** An event that has a text is recorded by it, so it must not be changed. */
  events(events: VenueEvent[], texts?: OpenTexts): void;
  /** `up` only once the firm's quotes are known again. */
  link(state: 'up' | 'down', reason: string): void;
  /** `refusedByVenue`: the message was ours. */
  badMessage(reason: string, refusedByVenue?: boolean): void;
  /** Resolves when the terminal has caught up; a venue that can wait is made to. */
  caughtUp(): Promise<void>;
  /** Resolves when every report passed on so far is on disk. */
  durable(): Promise<void>;
  /** The desk as recorded, for a protocol whose messages mean nothing without the earlier ones. */
  desk(): Desk | null;
  /** For a protocol that names neither instruments nor phases. */
  rules(date: IsoDate): DayRules;
  warn(text: string): void;
}

/** A link to a venue, whatever its protocol. It reconnects by itself until stopped. */
export interface Session {
  readonly participant: string;
  /** The connection profile's name. */
  readonly name?: string;
  /** What the user calls the venue, if anything. */
  readonly venueName?: string | undefined;
  readonly unsupported: Unsupported;
  readonly roundTripMs: number | null;
  /** Set while linked to a practice venue. */
  readonly practice: PracticeStatus | null;
  /** Set where no link is wanted, so that its absence is no fault. */
  readonly filesOnly?: boolean;
  start(listener: SessionListener): void;
  /** Why the link cannot carry this command, where `unsupported` does not already say so. */
  cannotCarry?(command: Command): string | null;
  /** Writes at once. False where there is no logon; a command is never kept to send later. */
  send(command: Command): boolean;
  control(control: PracticeControl): boolean;
  stop(): Promise<void>;
}
