import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import type { EpochUs } from '../../../shared/market/time';
import type { Clock } from '../../base/clock';
import type { Dial } from '../session/transport';
import type { Outgoing } from './outbox';
import type { SequenceFile } from './sequence-store';

export interface FixLinkOptions {
  profile: FixSessionProfile;
  password: string | null;
  practice: boolean;
  dial: Dial;
  file: SequenceFile;
  clock: Clock;
  /** Sees each message as it is on the wire, passwords included. `fault` says why one is garbled. */
  tap?(direction: 'in' | 'out', text: string, fault?: string): void;
}

/** What the session layer tells the application. */
export interface FixApplication {
  /** `restarted`: the numbers began again, so whatever the last run still held is out of reach. */
  loggedOn(atUs: EpochUs, restarted: boolean): void;
  /** Application messages and Rejects, in order and once each. An `InputError` refuses the message. */
  message(message: FixMessage, seq: number): void;
  /** Nothing that the venue sent before this time is still to come. */
  vouched(atUs: EpochUs): void;
  /** The venue filled a gap of this many messages, as not worth resending. */
  skipped(count: number): void;
  /** Messages are lost for good, or one could not be read. */
  lost(reason: string): void;
  /** The venue asked again for messages up to this one, and was not given them. */
  notResent(toSeq: number): void;
  /** Logged on, with no gap. */
  inStep(): void;
  /** What must go before the Logout of a session that will not come back by itself. */
  lastMessage?(): Outgoing | null;
  down(reason: string): void;
  badMessage(reason: string): void;
  warn(text: string): void;
  caughtUp(): Promise<void>;
  durable(): Promise<void>;
}
