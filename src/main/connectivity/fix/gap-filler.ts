// Asks the venue for what is missing, a part at a time, and gives up on a gap that stays open.
import { SILENCE_LIMIT_MS } from '../../../shared/protocol/venue-wire';
import type { Clock } from '../../base/clock';
import type { Inbox } from './inbox';
import type { FixApplication } from './link-types';
import type { Outgoing } from './outbox';

const MAX_ATTEMPTS = 2;

export class GapFiller {
  private asked: { toSeq: number; nextSeq: number; sinceMs: number; attempts: number } | null = null;
  private waitingForJournal = false;

  constructor(
    private readonly inbox: Inbox,
    private readonly clock: Clock,
    private readonly application: Pick<FixApplication, 'caughtUp' | 'lost'>,
    private readonly send: (message: Outgoing) => void,
  ) {}

  /** Called after each message, and as time passes. */
  review(): void {
    const { asked, inbox } = this;
    const nowMs = this.clock.monotonicMs();
    if (this.waitingForJournal) return;
    if (!inbox.hasGap) this.asked = null;
    else if (!asked) this.ask(1);
    else if (inbox.nextSeq > asked.toSeq) this.askForNextPart();
    else if (inbox.nextSeq > asked.nextSeq) Object.assign(asked, { nextSeq: inbox.nextSeq, sinceMs: nowMs });
    else if (nowMs - asked.sinceMs < SILENCE_LIMIT_MS) return;
    else if (asked.attempts < MAX_ATTEMPTS) this.ask(asked.attempts + 1);
    else this.giveUp();
  }

  forget(): void {
    this.asked = null;
  }

  giveUp(): void {
    const { inbox } = this;
    this.forget();
    inbox.giveUp((count) =>
      this.application.lost(
        `The venue did not resend messages ${inbox.nextSeq - count} to ${inbox.nextSeq - 1}`,
      ),
    );
  }

  private ask(attempts: number): void {
    const { fromSeq, toSeq, isRest } = this.inbox.missing();
    this.asked = { toSeq, nextSeq: fromSeq, sinceMs: this.clock.monotonicMs(), attempts };
    this.send({
      type: '2',
      fields: [
        [7, fromSeq],
        [16, isRest ? 0 : toSeq],
      ],
    });
  }

  private askForNextPart(): void {
    this.asked = null;
    this.waitingForJournal = true;
    void this.application.caughtUp().then(() => {
      this.waitingForJournal = false;
      if (this.inbox.hasGap) this.ask(1);
    });
  }
}
