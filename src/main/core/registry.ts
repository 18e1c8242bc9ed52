// The topics and methods that features offer to the renderer.
import type { z } from 'zod';
import type { Method, Topic } from '../../shared/protocol/channel';
import type { Desk } from '../../shared/desk/desk';
import { InputError } from '../../shared/base/errors';
import { finish, type Steps } from '../../shared/base/steps';
import type { Signal } from '../base/signal';
import { checkedInput } from '../../shared/protocol/typed-input';
import type { Turns } from '../base/turns';

/** One window or browser tab. */
export interface Client {
  /** While set, its desk topics show this desk, and it cannot act. */
  replay: Desk | null;
  readonly closed: Signal;
  /** A person is there to answer a question, which is not so for a program. */
  isWindow?: boolean;
}

export interface Context {
  client: Client;
  /** The desk that the client is looking at. */
  desk: Desk | null;
  /** The caller has answered yes to this call's question. */
  confirmed?: boolean;
  /** Why the caller does this, for the record. */
  reason?: string;
}

export interface Provider<View, In = Context> {
  view(context: In, key: string): View | null;
  /** Asked every frame, so it must be cheap. The view is worked out again at once when the answer changes. */
  revision?(context: In, key: string): unknown;
  /** The view is also worked out again this often. */
  refreshMs?: number;
  /** The same view, for one that takes longer than a frame should. */
  steps?(context: In, key: string): Steps<View | null>;
}

type Handler<Schema extends z.ZodType, Result> = (
  params: z.output<Schema>,
  context: Context,
) => [Result] extends [undefined] ? unknown : Result | Promise<Result>;

export class Registry {
  readonly providers = new Map<string, Provider<unknown>>();
  readonly handlers = new Map<string, (params: unknown, context: Context) => unknown>();

  constructor(
    private readonly liveDesk: () => Desk | null,
    /** Views are worked out in these, beside the station's other long work. */
    readonly turns: Turns,
  ) {}

  contextOf(client: Client): Context {
    return { client, desk: client.replay ?? this.liveDesk() };
  }

  publish<View>(topic: Topic<View>, provider: Provider<View>): void {
    this.providers.set(topic.name, provider);
  }

  /** For a view of the desk alone, which therefore serves replay too. */
  publishDesk<View>(topic: Topic<View>, { view, revision, refreshMs }: Provider<View, Desk>): void {
    this.publish(topic, {
      view: ({ desk }, key) => desk && view(desk, key),
      revision: ({ desk }, key) => desk && revision?.(desk, key),
      refreshMs,
    });
  }

  /** For a slow view of the desk. The desk may move on between its steps. */
  publishInSteps<View>(
    topic: Topic<View>,
    stepsOf: (desk: Desk, key: string) => Steps<View | null>,
    refreshMs: number,
  ): void {
    function* steps({ desk }: Context, key: string): Steps<View | null> {
      return desk && (yield* stepsOf(desk, key));
    }
    this.publish(topic, { view: (context, key) => finish(steps(context, key)), steps, refreshMs });
  }

  /** For a method that may be called from a replay. */
  serve<Schema extends z.ZodType, Result>(
    method: Method<Schema, Result>,
    handler: Handler<Schema, Result>,
  ): void {
    this.handlers.set(method.name, (params, context) =>
      handler(checkedInput(method.params, params) as z.output<Schema>, context),
    );
  }

  /** For a method that sends or records something. */
  act<Schema extends z.ZodType, Result>(
    method: Method<Schema, Result>,
    handler: Handler<Schema, Result>,
  ): void {
    this.serve(method, (params, context) => {
      requireLive(context);
      return handler(params, context);
    });
  }
}

export function requireDesk({ desk }: Pick<Context, 'desk'>): Desk {
  if (!desk) throw new InputError('No trading day is open yet');
  return desk;
}

export function requireLive({ client }: Context): void {
  if (client.replay) throw new InputError('A replay cannot send or change anything');
}
