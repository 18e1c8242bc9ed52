// A link to a venue in the same process. Messages keep their order and never arrive within the call that sent them.
import type { Venue } from '../../../venue/venue';
import type { Dial } from '../../connectivity/session/transport';

export type Direction = 'toVenue' | 'toTerminal';

export class LocalLink {
  /** While set, new connections fail. */
  unplugged = false;
  /** Decides what becomes of each message: by default it is delivered once. */
  carry: (deliver: () => void, text: string, direction: Direction) => void = (deliver) => deliver();
  private inFlight = 0;
  private readonly open = new Set<(reason: string) => void>();

  constructor(private readonly venue: Pick<Venue, 'connect'>) {}

  get idle(): boolean {
    return this.inFlight === 0;
  }

  readonly dial: Dial = (events) => {
    if (this.unplugged) {
      this.post(() => events.close('The venue cannot be reached'));
      return { send: () => {}, close: () => {} };
    }
    const end = (reason: string): void => {
      if (!this.open.delete(end)) return;
      far.closed();
      events.close(reason);
    };
    const sender = (direction: Direction, receive: (text: string) => void) => (text: string) => {
      const deliver = (): void => this.post(() => this.open.has(end) && receive(text));
      this.carry(deliver, text, direction);
    };
    const far = this.venue.connect({
      send: sender('toTerminal', events.message),
      close: () => this.post(() => end('The venue closed the connection')),
    });
    this.open.add(end);
    this.post(events.open);
    return {
      send: sender('toVenue', (text) => far.receive(text)),
      close: () => this.post(() => end('The terminal closed the connection')),
    };
  };

  /** Breaks every connection, losing what is on the way. */
  cut(): void {
    for (const end of [...this.open]) end('The connection was reset');
  }

  private post(task: () => unknown): void {
    this.inFlight++;
    queueMicrotask(() => {
      this.inFlight--;
      task();
    });
  }
}
