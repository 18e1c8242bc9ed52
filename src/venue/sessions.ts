// The terminals that are logged on, and what each has in the market: the end of one link ends only what it sent.
import type { Command } from '../shared/protocol/commands';

interface Session {
  participant: string;
  cancelOnDisconnect: boolean;
  traders: Set<string>;
}

/** What the end of a session cancels. */
interface Cancellation {
  covers(quote: { isin: string; quoteId: string }): boolean;
  /** Whose orders and answers go. Undefined stands for the whole firm. */
  traders: (string | undefined)[];
}

const keyOf = (participant: string, name: string | number): string => `${participant} ${name}`;

export class Sessions {
  private readonly open = new Map<string, Session & { session: number }>();
  /** The session that last put each quote in the market. */
  private readonly owners = new Map<string, Session>();

  get all(): { participant: string; session: number }[] {
    return Array.from(this.open.values(), ({ participant, session }) => ({ participant, session }));
  }

  logOn(participant: string, session: number, cancelOnDisconnect: boolean): void {
    this.open.set(keyOf(participant, session), {
      participant,
      session,
      cancelOnDisconnect,
      traders: new Set(),
    });
  }

  accepted(participant: string, session: number, command: Command): void {
    const sender = this.open.get(keyOf(participant, session));
    if (!sender) return;
    sender.traders.add(command.trader);
    if (command.kind === 'enterQuote' || command.kind === 'resumeQuote')
      this.owners.set(keyOf(participant, `${command.isin} ${command.quoteId}`), sender);
  }

  /** The firm's last session takes everything with it, since nobody is left to watch. */
  end(participant: string, session: number): Cancellation | null {
    const ended = this.open.get(keyOf(participant, session));
    this.open.delete(keyOf(participant, session));
    if (!ended?.cancelOnDisconnect) return null;
    if (!this.all.some((it) => it.participant === participant))
      return { covers: () => true, traders: [undefined] };
    return {
      covers: ({ isin, quoteId }) => this.owners.get(keyOf(participant, `${isin} ${quoteId}`)) === ended,
      traders: [...ended.traders],
    };
  }
}
