// Serves renderers: a view when it is subscribed to, then only the views that changed, at most once a frame.
import {
  rendererMessageSchema,
  type CoreMessage,
  type RendererMessage,
  type ViewUpdate,
} from '../../shared/protocol/channel';
import type { Desk } from '../../shared/desk/desk';
import { InputError, messageOf } from '../../shared/base/errors';
import { checkedJson } from '../../shared/protocol/parse';
import type { Steps } from '../../shared/base/steps';
import { every, type Clock } from '../base/clock';
import type { Client, Context, Provider, Registry } from './registry';
import { Signal } from '../base/signal';

const FRAME_MS = 33;
/** Views left over when a frame has run this long wait for the next, so that a pull is never kept waiting. */
const FRAME_BUDGET_MS = 8;
const MAX_SUBSCRIPTIONS = 5000;
const MAX_MESSAGES_A_SECOND = 5000;

/** What a view was worked out from, and when that began. */
interface Basis {
  desk: Desk | null;
  revision: unknown;
  atMs: number;
}

interface Subscription {
  topic: string;
  key: string;
  last: (Basis & { json: string }) | null;
  /** A view that the last frame had no time to finish. */
  unfinished: (Basis & { steps: Steps<unknown> }) | null;
}

export interface Peer {
  send(text: string): void;
  /** True while earlier messages are still unsent; frames are then skipped, not queued. */
  congested?(): boolean;
}

export interface Connection {
  receive(text: string): void;
  close(): void;
}

interface Attached extends Client {
  peer: Peer;
  subscriptions: Map<string, Subscription>;
  rate: { second: number; count: number };
}

export class ViewServer {
  readonly badMessage = new Signal<string>();
  /** The number of clients, whenever it changes. */
  readonly attendance = new Signal<number>();
  readonly stop: () => void;
  private readonly clients = new Set<Attached>();

  constructor(
    private readonly clock: Clock,
    private registry: Registry,
  ) {
    this.stop = every(clock, FRAME_MS, () => this.clients.forEach((client) => this.sendFrame(client)));
  }

  /** Keeps the clients and their subscriptions when the terminal behind them is replaced. */
  use(registry: Registry): void {
    this.registry = registry;
    for (const client of this.clients) {
      client.replay = null;
      for (const subscription of client.subscriptions.values())
        subscription.last = subscription.unfinished = null;
    }
  }

  connect(peer: Peer): Connection {
    const client: Attached = {
      peer,
      replay: null,
      closed: new Signal(),
      subscriptions: new Map(),
      rate: { second: 0, count: 0 },
    };
    this.clients.add(client);
    this.attendance.emit(this.clients.size);
    return {
      receive: (text) => this.receive(client, text),
      close: () => {
        if (!this.clients.delete(client)) return;
        client.closed.emit(undefined);
        this.attendance.emit(this.clients.size);
      },
    };
  }

  private receive(client: Attached, text: string): void {
    let message: RendererMessage;
    try {
      message = checkedJson(rendererMessageSchema, text);
    } catch (error) {
      return this.badMessage.emit(messageOf(error));
    }
    if (message.type === 'call') return void this.call(client, message);
    const { topic, key } = message;
    if (message.type === 'unsubscribe') client.subscriptions.delete(`${topic} ${key}`);
    else if (client.subscriptions.size >= MAX_SUBSCRIPTIONS)
      this.badMessage.emit(`more than ${MAX_SUBSCRIPTIONS} subscriptions`);
    else client.subscriptions.set(`${topic} ${key}`, { topic, key, last: null, unfinished: null });
  }

  private checkRate({ rate }: Attached, method: string): void {
    const second = Math.floor(this.clock.monotonicMs() / 1000);
    rate.count = second === rate.second ? rate.count + 1 : 1;
    rate.second = second;
    if (rate.count <= MAX_MESSAGES_A_SECOND || method === 'pullQuotes') return;
    const reason = `more than ${MAX_MESSAGES_A_SECOND} calls in a second`;
    this.badMessage.emit(reason);
    throw new InputError(`Refused: ${reason}`);
  }

  private async call(
    client: Attached,
    { id, method, params }: Extract<RendererMessage, { type: 'call' }>,
  ): Promise<void> {
    let answer: CoreMessage;
    try {
      this.checkRate(client, method);
      const handler = this.registry.handlers.get(method);
      if (!handler) throw new InputError(`"${method}" is not available here`);
      answer = { type: 'reply', id, result: await handler(params, this.registry.contextOf(client)) };
    } catch (error) {
      answer = { type: 'failure', id, message: explain(error) };
    }
    if (this.clients.has(client)) client.peer.send(JSON.stringify(answer));
  }

  private sendFrame(client: Attached): void {
    if (client.peer.congested?.()) return;
    const context = this.registry.contextOf(client);
    const startMs = this.clock.monotonicMs();
    const updates: string[] = [];
    for (const [id, subscription] of [...client.subscriptions]) {
      const before = subscription.last;
      if (!this.refresh(subscription, context, startMs)) continue;
      if (subscription.last && subscription.last.json !== before?.json) updates.push(subscription.last.json);
      // To the back of the queue, so that a short frame starves no view.
      client.subscriptions.delete(id);
      client.subscriptions.set(id, subscription);
      if (this.overBudget(startMs)) break;
    }
    if (updates.length > 0) client.peer.send(`{"type":"views","updates":[${updates.join(',')}]}`);
  }

  private overBudget(startMs: number): boolean {
    return this.clock.monotonicMs() - startMs > FRAME_BUDGET_MS;
  }

  /** Returns false where there was nothing to do. */
  private refresh(subscription: Subscription, context: Context, startMs: number): boolean {
    const { topic, key, last, unfinished } = subscription;
    const provider = this.registry.providers.get(topic);
    const resumed = unfinished?.desk === context.desk ? unfinished : null;
    const basis: Basis = { desk: context.desk, revision: resumed?.revision, atMs: resumed?.atMs ?? startMs };
    subscription.unfinished = null;
    let update: ViewUpdate;
    try {
      if (!resumed) basis.revision = provider?.revision?.(context, key);
      if (!resumed && last && stillHolds(last, basis, provider)) return false;
      const steps = resumed?.steps ?? provider?.steps?.(context, key);
      const step = steps ? this.stepOn(steps, startMs) : { done: true, value: provider?.view(context, key) };
      if (steps && !step.done) {
        subscription.unfinished = { ...basis, steps };
        return true;
      }
      update = { topic, key, view: step.value ?? null };
    } catch (error) {
      update = { topic, key, error: explain(error) };
    }
    subscription.last = { ...basis, json: JSON.stringify(update) };
    return true;
  }

  private stepOn(steps: Steps<unknown>, startMs: number): IteratorResult<undefined, unknown> {
    let step = steps.next();
    while (!step.done && !this.overBudget(startMs)) step = steps.next();
    return step;
  }
}

function stillHolds(last: Basis, now: Basis, provider: Provider<unknown> | undefined): boolean {
  const due = now.atMs - last.atMs >= (provider?.refreshMs ?? Infinity);
  return !due && last.desk === now.desk && last.revision === now.revision;
}

/** A bug in one view or method is logged and shown, and leaves the rest of the terminal running. */
function explain(error: unknown): string {
  if (error instanceof InputError) return error.message;
  console.error(error);
  return `Internal error: ${messageOf(error)}`;
}
