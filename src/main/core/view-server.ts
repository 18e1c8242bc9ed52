// Serves renderers: a view when it is subscribed to, then only the views that changed, at most once a frame.
import {
  PING,
  rendererMessageSchema,
  type CoreMessage,
  type RendererMessage,
  type ViewUpdate,
} from '../../shared/protocol/channel';
import type { Desk } from '../../shared/desk/desk';
import { InputError, messageOf, Question, ReasonWanted } from '../../shared/base/errors';
import { checkedJson } from '../../shared/protocol/parse';
import type { Steps } from '../../shared/base/steps';
import { every, type Clock } from '../base/clock';
import type { Client, Context, Provider, Registry } from './registry';
import { Signal } from '../base/signal';
import { Intentions } from './intentions';
import { diskError } from '../base/disk-errors';

const FRAME_MS = 33;
/** Views left over when a frame has run this long wait for the next, so that views never take most of a core. */
const FRAME_BUDGET_MS = 8;
/** A window that leaves a ping unanswered until the next is due is not working. */
const PING_MS = 500;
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
  pulse: 'answered' | 'pinged' | 'silent';
  inFrame: boolean;
}

export class ViewServer {
  readonly badMessage = new Signal<string>();
  /** The number of working clients, whenever it changes. */
  readonly attendance = new Signal<number>();
  /** The topic, whenever a view is first worked out for a subscription. */
  readonly firstServed = new Signal<string>();
  readonly stop: () => void;
  private readonly clients = new Set<Attached>();
  private readonly intentions = new Intentions();
  private working = 0;

  constructor(
    private readonly clock: Clock,
    private registry: Registry,
  ) {
    const timers = [
      every(clock, FRAME_MS, () =>
        this.clients.forEach((client) => void this.registry.turns.run(this.sendFrame(client))),
      ),
      every(clock, PING_MS, () => this.ping()),
    ];
    this.stop = () => timers.forEach((stop) => stop());
  }

  /** Working or not. */
  get connected(): number {
    return this.clients.size;
  }

  /** Keeps the clients and their subscriptions when the terminal behind them is replaced. */
  use(registry: Registry): void {
    this.registry = registry;
    for (const client of this.clients) {
      client.replay = null;
      forgetViews(client);
    }
  }

  connect(peer: Peer): Connection {
    const client: Attached = {
      peer,
      replay: null,
      closed: new Signal(),
      subscriptions: new Map(),
      rate: { second: 0, count: 0 },
      pulse: 'answered',
      inFrame: false,
    };
    this.clients.add(client);
    this.countWorking();
    return {
      receive: (text) => this.receive(client, text),
      close: () => {
        if (!this.clients.delete(client)) return;
        client.closed.emit(undefined);
        this.countWorking();
      },
    };
  }

  /** The core asks, because a browser slows the timers of a hidden page but still delivers its messages. */
  private ping(): void {
    for (const client of [...this.clients].filter(({ isWindow }) => isWindow)) {
      const answered = client.pulse === 'answered';
      client.pulse = answered ? 'pinged' : 'silent';
      if (answered) client.peer.send(PING);
    }
    this.countWorking();
  }

  private countWorking(): void {
    const working = [...this.clients].filter(({ pulse }) => pulse !== 'silent').length;
    if (working !== this.working) this.attendance.emit((this.working = working));
  }

  private receive(client: Attached, text: string): void {
    let message: RendererMessage;
    try {
      message = checkedJson(rendererMessageSchema, text);
    } catch (error) {
      return this.badMessage.emit(messageOf(error));
    }
    if (message.type === 'call') return void this.call(client, message);
    if (message.type === 'alive') {
      client.isWindow = true;
      client.pulse = 'answered';
      return this.countWorking();
    }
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
    { id, method, params, intention, confirmed, reason }: Extract<RendererMessage, { type: 'call' }>,
  ): Promise<void> {
    let answer: CoreMessage;
    try {
      this.checkRate(client, method);
      const handler = this.registry.handlers.get(method);
      if (!handler) throw new InputError(`"${method}" is not available here`);
      const context = { ...this.registry.contextOf(client), confirmed, reason };
      const once =
        intention && this.intentions.once(`${method} ${intention}`, async () => handler(params, context));
      const result = await (once ? once.answer : handler(params, context));
      answer = { type: 'reply', id, result, ...(once && once.repeated && { repeated: true }) };
    } catch (error) {
      answer = {
        type: 'failure',
        id,
        message: explain(error),
        ...(error instanceof Question && { question: true }),
        ...(error instanceof ReasonWanted && { wantsReason: true }),
      };
    }
    if (this.clients.has(client)) client.peer.send(JSON.stringify(answer));
  }

  private *sendFrame(client: Attached): Steps<void> {
    if (client.inFrame || !this.clients.has(client) || client.peer.congested?.()) return;
    const { registry } = this;
    const context = registry.contextOf(client);
    const updates: string[] = [];
    client.inFrame = true;
    try {
      for (const steps = this.refreshAll(client, context, updates); !steps.next().done;) {
        yield;
        const same = registry === this.registry && registry.contextOf(client).desk === context.desk;
        if (!same || !this.clients.has(client)) return forgetViews(client);
      }
    } finally {
      client.inFrame = false;
    }
    if (updates.length > 0) client.peer.send(`{"type":"views","updates":[${updates.join(',')}]}`);
  }

  private *refreshAll({ subscriptions }: Attached, context: Context, updates: string[]): Steps<void> {
    const startMs = this.clock.monotonicMs();
    for (const [id, subscription] of [...subscriptions]) {
      const before = subscription.last;
      // An empty place on the screen does not wait for another frame.
      if ((before ?? subscription.unfinished) && this.overBudget(startMs)) continue;
      if (context.desk) yield* context.desk.tallySteps();
      if (!(yield* this.refresh(subscription, context, startMs))) continue;
      if (subscription.last && subscription.last.json !== before?.json) updates.push(subscription.last.json);
      // To the back of the queue, so that a short frame starves no view. It may have been dropped meanwhile.
      if (subscriptions.get(id) === subscription && subscriptions.delete(id))
        subscriptions.set(id, subscription);
      if (!before && subscription.last) this.firstServed.emit(subscription.topic);
      yield;
    }
  }

  private overBudget(startMs: number): boolean {
    return this.clock.monotonicMs() - startMs > FRAME_BUDGET_MS;
  }

  /** Returns false where there was nothing to do. */
  private *refresh(subscription: Subscription, context: Context, startMs: number): Steps<boolean> {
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
      const step = steps
        ? yield* this.stepOn(steps, startMs)
        : { done: true, value: provider?.view(context, key) };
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

  private *stepOn(steps: Steps<unknown>, startMs: number): Steps<IteratorResult<undefined, unknown>> {
    for (;;) {
      const step = steps.next();
      if (step.done || this.overBudget(startMs)) return step;
      yield;
    }
  }
}

function forgetViews({ subscriptions }: Attached): void {
  for (const subscription of subscriptions.values()) subscription.last = subscription.unfinished = null;
}

function stillHolds(last: Basis, now: Basis, provider: Provider<unknown> | undefined): boolean {
  const due = now.atMs - last.atMs >= (provider?.refreshMs ?? Infinity);
  return !due && last.desk === now.desk && last.revision === now.revision;
}

/** A bug in one view or method is logged and shown, and leaves the rest of the terminal running. */
function explain(thrown: unknown): string {
  const error = diskError(thrown);
  if (error instanceof InputError) return error.message;
  console.error(error);
  return `Internal error: ${messageOf(error)}`;
}
