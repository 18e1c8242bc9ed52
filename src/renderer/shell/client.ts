// The page's end of the channel: shared subscriptions, and calls that never outlive their connection.
import { Question, ReasonWanted } from '../../shared/base/errors';
import type { CoreMessage, RendererMessage, ViewUpdate } from '../../shared/protocol/channel';
import { Store } from '../ui/store';
import type { Transport } from './transport';

export interface TopicState<View> {
  /** Undefined while loading or after an error; null where the core has nothing to show. */
  view: View | null | undefined;
  error: string | null;
}

export interface CallOptions extends Pick<
  Extract<RendererMessage, { type: 'call' }>,
  'intention' | 'confirmed' | 'reason'
> {
  /** The core had carried out this intention already. */
  onRepeat?(): void;
}

interface Waiting extends Pick<CallOptions, 'onRepeat'> {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

interface Entry {
  topic: string;
  key: string;
  state: TopicState<unknown>;
  listeners: Set<() => void>;
}

export const LOADING: TopicState<never> = { view: undefined, error: null };

/** A key waits for the frame that is being drawn, so changes to many rows are spread over a few frames. */
const ROWS_A_FRAME = 16;

const UNREACHABLE = "The terminal's core is unreachable, so nothing was sent";
const CUT_OFF = "The terminal's core was lost before it answered; check whether this took effect";

export class CoreClient {
  readonly connection = new Store<'connecting' | 'connected' | 'unreachable'>('connecting');
  private readonly entries = new Map<string, Entry>();
  private readonly arrived = new Map<string, ViewUpdate>();
  private readonly calls = new Map<number, Waiting>();
  private sendText: ((text: string) => void) | null = null;
  private lastCallId = 0;

  constructor(
    transport: Transport,
    private readonly nextFrame: (run: () => void) => void,
  ) {
    transport({
      opened: (send) => this.opened(send),
      received: (text) => this.received(JSON.parse(text) as CoreMessage),
      closed: () => this.closed(),
    });
  }

  stateOf(topic: string, key: string): TopicState<unknown> {
    return this.entries.get(`${topic} ${key}`)?.state ?? LOADING;
  }

  subscribe(topic: string, key: string, listener: () => void): () => void {
    const id = `${topic} ${key}`;
    const entry = this.entries.get(id) ?? { topic, key, state: LOADING, listeners: new Set() };
    if (!this.entries.has(id)) {
      this.entries.set(id, entry);
      this.send({ type: 'subscribe', topic, key });
    }
    entry.listeners.add(listener);
    return () => {
      entry.listeners.delete(listener);
      // Deferred, so that a view which only moves to another component does not load again.
      queueMicrotask(() => {
        if (entry.listeners.size > 0 || this.entries.get(id) !== entry) return;
        this.entries.delete(id);
        this.send({ type: 'unsubscribe', topic, key });
      });
    };
  }

  /** A call is never queued for a later connection: a late command is a stale one. */
  call(method: string, params: unknown, { onRepeat, ...options }: CallOptions = {}): Promise<unknown> {
    if (!this.sendText) return Promise.reject(new Error(UNREACHABLE));
    const id = ++this.lastCallId;
    return new Promise((resolve, reject) => {
      this.calls.set(id, { resolve, reject, onRepeat });
      this.send({ type: 'call', id, method, params, ...options });
    });
  }

  private send(message: RendererMessage): void {
    this.sendText?.(JSON.stringify(message));
  }

  private opened(send: (text: string) => void): void {
    this.sendText = send;
    for (const { topic, key } of this.entries.values()) this.send({ type: 'subscribe', topic, key });
    this.connection.set('connected');
  }

  private closed(): void {
    this.sendText = null;
    for (const { reject } of this.calls.values()) reject(new Error(CUT_OFF));
    this.calls.clear();
    this.connection.set('unreachable');
  }

  private received(message: CoreMessage): void {
    if (message.type === 'views') {
      if (this.arrived.size === 0) this.nextFrame(() => this.applyArrived());
      for (const update of message.updates) this.arrived.set(`${update.topic} ${update.key}`, update);
      return;
    }
    const waiting = this.calls.get(message.id);
    this.calls.delete(message.id);
    if (message.type === 'failure') {
      const Failure = message.wantsReason ? ReasonWanted : message.question ? Question : Error;
      return waiting?.reject(new Failure(message.message));
    }
    if (message.repeated) waiting?.onRepeat?.();
    waiting?.resolve(message.result);
  }

  private applyArrived(): void {
    let rows = 0;
    for (const [id, update] of [...this.arrived]) {
      const entry = this.entries.get(id);
      // What concerns the whole desk, or fills an empty place, never waits.
      if (entry?.key && entry.state !== LOADING && ++rows > ROWS_A_FRAME) continue;
      this.arrived.delete(id);
      if (!entry) continue;
      entry.state =
        'error' in update ? { view: undefined, error: update.error } : { view: update.view, error: null };
      for (const listener of entry.listeners) listener();
    }
    if (this.arrived.size > 0) this.nextFrame(() => this.applyArrived());
  }
}
