// Hands the application each message when its turn has come, and rejects those that cannot be read.
import { InputError } from '../../../shared/base/errors';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { Arrival, Inbox } from './inbox';
import type { FixApplication } from './link-types';
import type { Outgoing } from './outbox';
import { rejectOf } from './rejects';

const SESSION_TYPES = new Set(['0', '1', '2', '4', '5', 'A']);

export class Delivery {
  constructor(
    private readonly application: FixApplication,
    private readonly send: (message: Outgoing) => void,
  ) {}

  /** True where the message can vouch for its time. */
  deliver(arrival: Arrival, seq: number, inbox: Inbox): boolean {
    const { application } = this;
    const { message, fault, mistimed } = arrival;
    const isReport = !SESSION_TYPES.has(message.type);
    const about = `message ${seq} (35=${message.type})`;
    if (fault && mistimed) this.reject(message, fault);
    if (isReport && mistimed?.timeUnknown) application.lost(`The time of ${about} is not known`);
    const unread = this.refusing(mistimed ? { message } : arrival, () => {
      if (isReport) return application.message(message, seq);
      if (message.type !== '4') return;
      application.skipped(1);
      inbox.skipTo(message.whole(36), (count) => application.skipped(count));
    });
    if (unread && isReport) application.lost(`The terminal could not read ${about}: ${unread.message}`);
    // A Logon that ends a resend says nothing of the time until the application has judged that resend.
    return !fault && message.type !== '4' && (isReport || !inbox.hasGap);
  }

  /** Runs the task for a sound message. Returns the fault, if there was one and the message was rejected. */
  refusing({ message, fault }: Pick<Arrival, 'message' | 'fault'>, task: () => void): InputError | null {
    try {
      if (fault) throw fault;
      task();
      return null;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reject(message, error);
      return error;
    }
  }

  reject(message: FixMessage, error: InputError): void {
    this.application.badMessage(`message ${message.get(34)} (35=${message.type}): ${error.message}`);
    // Two engines could reject each other's rejects without end.
    if (message.type !== '3') this.send(rejectOf(message, error));
  }
}
