// The page's one connection to the core, and the hooks that read from it.
import { useCallback, useSyncExternalStore } from 'react';
import type { z } from 'zod';
import type { Method, Topic } from '../../shared/protocol/channel';
import { marketTopic, statusTopic } from '../../shared/desk/api';
import { useStore } from '../ui/store';
import { CoreClient, LOADING, type CallOptions, type TopicState } from './client';
import { connectToHost } from './transport';

const HIDDEN_FRAME_MS = 100;

/** A hidden page is given no animation frames, and must still hear of alerts. */
function nextFrame(run: () => void): void {
  const frame = requestAnimationFrame(fire);
  const timer = setTimeout(fire, HIDDEN_FRAME_MS);
  function fire(): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    run();
  }
}

const client = new CoreClient(connectToHost, nextFrame);

export function call<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  params: z.input<Schema>,
  options?: CallOptions,
): Promise<Result> {
  return client.call(method.name, params, options) as Promise<Result>;
}

/** The view as last received, or undefined where nothing on the page subscribes to it. */
export function peek<View>(topic: Topic<View>, key = ''): View | null | undefined {
  return client.stateOf(topic.name, key).view as View | null | undefined;
}

function useSelected<View, Part>(
  { name }: Topic<View>,
  key: string | null,
  select: (state: TopicState<View>) => Part,
): Part {
  const subscribe = useCallback(
    (listener: () => void) => (key === null ? () => undefined : client.subscribe(name, key, listener)),
    [name, key],
  );
  return useSyncExternalStore(subscribe, () =>
    select(key === null ? LOADING : (client.stateOf(name, key) as TopicState<View>)),
  );
}

/** A null key subscribes to nothing. */
export function useTopicState<View>(topic: Topic<View>, key: string | null = ''): TopicState<View> {
  return useSelected(topic, key, (state) => state);
}

/** Undefined while loading or after an error, null where there is nothing to show. */
export function useTopic<View>(topic: Topic<View>, key: string | null = ''): View | null | undefined {
  return useTopicState(topic, key).view;
}

/** One plain value out of a view that changes often; the component renders only when that value does. */
export function useTopicValue<View, Value extends string | number | boolean | null | undefined>(
  topic: Topic<View>,
  select: (view: View) => Value,
  key: string | null = '',
): Value | undefined {
  return useSelected(topic, key, ({ view }) => (view ? select(view) : undefined));
}

export function useConnection(): ReturnType<typeof client.connection.get> {
  return useStore(client.connection);
}

/** True where what is on screen may have changed unseen: the venue's link or the core is down. */
export function useStale(): boolean {
  const linkDown = useTopicValue(marketTopic, (market) => market.stale && !market.replay);
  return useConnection() === 'unreachable' || linkDown === true;
}

/** Why this window cannot send or record anything, or null where it can. */
export function useReadOnly(): string | null {
  const replay = useTopicValue(marketTopic, (market) => market.replay);
  const review = useTopicValue(statusTopic, (status) => status.mode === 'review');
  if (useConnection() !== 'connected') return "The terminal's core is unreachable";
  if (replay) return 'A replay cannot send or change anything';
  return review ? 'A review of the records cannot send or change anything' : null;
}
