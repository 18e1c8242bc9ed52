// A terminal whose core and venue answer late, by seeded delays that keep each channel's order.
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock } from '../../src/main/base/clock';
import { ViewServer, type Connection, type Peer } from '../../src/main/core/view-server';
import type { Rig } from '../../src/main/hosts/practice/rig';
import type { Random } from '../../src/venue/random';

const DELAYS_MS = [0, 0, 30, 120];

export class SlowCore extends ViewServer {
  /** The page's calls that have arrived, by method. */
  readonly calls: string[] = [];
  private onTheWay = 0;

  constructor(
    private readonly rig: Rig,
    private readonly random: Random,
  ) {
    super(systemClock, rig.core.registry);
    const channels = { toVenue: this.channel(), toTerminal: this.channel() };
    rig.link.carry = (deliver, text, direction) => channels[direction](deliver, text.includes('requestId'));
  }

  override connect(peer: Peer): Connection {
    const [toPage, toCore] = [this.channel(), this.channel()];
    // Previews come all the time. They wait their turn, but add no delay of their own.
    const slowed = new Set<number>();
    const connection = super.connect({
      send: (text) => toPage(() => peer.send(text), slowed.delete(JSON.parse(text).id)),
    });
    const receive = (text: string): void => {
      const { id, method } = JSON.parse(text);
      const acts = method !== undefined && !method.startsWith('preview');
      if (acts) slowed.add(id);
      if (acts) this.calls.push(method);
      toCore(() => connection.receive(text), acts);
    };
    return { ...connection, receive };
  }

  /** Resolves when the page, the core and the venue have nothing more to say to each other. */
  async quiet(pageCaughtUp: () => Promise<unknown>): Promise<void> {
    let calls;
    do {
      calls = this.calls.length;
      while (this.onTheWay > 0 || this.rig.desk.state.pending.size > 0) await sleep(10);
      await pageCaughtUp();
      await this.rig.settle();
    } while (calls !== this.calls.length || this.onTheWay > 0 || this.rig.desk.state.pending.size > 0);
  }

  private channel(): (deliver: () => void, slow: boolean) => void {
    let last = Promise.resolve();
    return (deliver, slow) => {
      const due = slow && sleep(this.random.pick(DELAYS_MS));
      if (slow) this.onTheWay++;
      last = last.then(async () => {
        await due;
        deliver();
        if (slow) this.onTheWay--;
      });
    };
  }
}
