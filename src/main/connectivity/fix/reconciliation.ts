// After a logon or a loss: asks the venue for its own lists of quotes and trades, and knows when they are complete.
import { randomBytes } from 'node:crypto';
import type { ListedTrade } from '../../../shared/desk/events';
import { textOf } from '../../../shared/protocol/fix/fields';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import { SILENCE_LIMIT_MS } from '../../../shared/protocol/venue-wire';
import type { Clock } from '../../base/clock';

import type { Outgoing } from './outbox';

/** FIX 4.4 does not mark the last quote of a list, so a pause in the answers ends it. */
const QUIET_MS = 500;

/** QuoteStatus (297). */
const REJECTED = '5';

const LISTS = ['quotes', 'trades'] as const;
type List = (typeof LISTS)[number];
type Progress = 'unasked' | 'asked' | 'answered' | 'refused';

export class Reconciliation {
  /** The quotes that the venue has spoken of since it was asked, by instrument and owner. */
  readonly mentioned = new Set<string>();
  readonly trades = new Map<string, ListedTrade>();
  readonly progress: Record<List, Progress> = { quotes: 'unasked', trades: 'unasked' };
  private readonly id = `R${randomBytes(4).toString('hex')}`;
  private readonly seqs = new Map<string, List>();
  private heardMs: number;
  private tradesReported = 0;

  constructor(
    private readonly profile: FixSessionProfile,
    private readonly clock: Clock,
    private readonly warn: (text: string) => void,
    send: (message: Outgoing) => number | null,
  ) {
    this.heardMs = clock.monotonicMs();

    const ask = (list: List, message: Outgoing): void => {
      this.progress[list] = 'asked';
      this.seqs.set(String(send(message)), list);
    };
    if (profile.listsQuotes)
      ask('quotes', {
        type: 'a',
        fields: [
          [649, this.id],
          [55, '[N/A]'],
        ],
      });
    if (profile.listsTrades)
      ask('trades', {
        type: 'AD',
        fields: [
          [568, this.id],
          [569, 0],
          [263, 0],
        ],
      });
  }

  /** Notes what the message says of the lists. True where it belongs to one of them. */
  take(message: FixMessage): boolean {
    const { type } = message;
    const refused = type === '3' || type === 'j' ? this.seqs.get(message.get(45) ?? '') : undefined;
    if (refused) this.refuse(refused, textOf(message, 'it gave no reason'));
    // FIX 5.0 lets a MassQuoteAcknowledgement give the list, with the request's id in QuoteID (117).
    const requestId =
      type === 'b' ? (message.get(649) ?? message.get(117)) : type === 'AI' ? message.get(649) : null;
    if (requestId === this.id && message.get(297) === REJECTED && message.get(48) === undefined)
      this.refuse('quotes', textOf(message, 'it gave no reason'));
    else if (requestId === this.id) this.answer('quotes');
    else if ((type === 'AE' || type === 'AQ') && message.get(568) === this.id) this.takeTrade(message);
    else return false;
    this.heardMs = this.clock.monotonicMs();
    return true;
  }

  /** A trading session always waits a moment, for the answers to commands that were in flight. */
  isComplete(): boolean {
    const quietMs = this.clock.monotonicMs() - this.heardMs;
    const awaited = LISTS.filter((list) => this.progress[list] === 'asked');
    if (awaited.length > 0 && quietMs < SILENCE_LIMIT_MS) return false;
    for (const list of awaited) this.refuse(list, `no answer in ${SILENCE_LIMIT_MS / 1000} s`);
    return quietMs >= QUIET_MS || (this.profile.role !== 'trading' && !this.profile.listsQuotes);
  }

  /** A message was lost since the lists were asked for, so they cannot be trusted. */
  spoil(reason: string): void {
    for (const list of LISTS)
      if (['asked', 'answered'].includes(this.progress[list])) this.refuse(list, reason);
  }

  private answer(list: List): void {
    if (this.progress[list] === 'asked') this.progress[list] = 'answered';
  }

  private takeTrade(message: FixMessage): void {
    // TradeRequestStatus (750) rejected, or a TradeRequestResult (749) other than successful.
    if (message.get(750) === '2' || (message.get(749) ?? '0') !== '0')
      return this.refuse('trades', textOf(message, 'it gave no reason'));
    if (message.type === 'AE') this.tradesReported++;
    if (message.get(912) === 'Y' || message.get(748) === String(this.tradesReported)) this.answer('trades');
  }

  private refuse(list: List, reason: string): void {
    this.progress[list] = 'refused';
    this.warn(`The venue did not list the firm's ${list} (${reason}), so they have not been reconciled`);
  }
}
