// How the renderer and the core talk. The renderer subscribes to topics and calls methods; each feature
// declares its own with `topic` and `method`, and the declaration gives both sides their types.
import { z } from 'zod';

export const MAX_RENDERER_MESSAGE_BYTES = 64 * 1024 * 1024;

export interface Topic<View> {
  name: string;
  /** Carries the type only. */
  view?: View;
}

export function topic<View>(name: string): Topic<View> {
  return { name };
}

export interface Method<Schema extends z.ZodType, Result> {
  name: string;
  params: Schema;
  /** Carries the type only. */
  result?: Result;
}

export function method<Schema extends z.ZodType>(
  name: string,
  params: Schema,
): Method<Schema, undefined> & { returns<Result>(): Method<Schema, Result> } {
  return { name, params, returns: () => ({ name, params }) };
}

export const NO_PARAMS = z.object({});

const name = z.string().max(100);
const subscription = { topic: name, key: z.string().max(500) };

export const rendererMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('subscribe'), ...subscription }),
  z.object({ type: z.literal('unsubscribe'), ...subscription }),
  z.object({
    type: z.literal('call'),
    id: z.int(),
    method: name,
    params: z.unknown(),
    /** The core carries out a method once for each of these, and gives a repeat the first answer. */
    intention: name.min(1).optional(),
    /** The answer to a `question` was yes. */
    confirmed: z.boolean().optional(),
    /** For the record, where the method keeps one. */
    reason: z.string().trim().max(500).optional(),
  }),
  // A window says this when it connects and after each `PING`. A program that never says it is not pinged.
  z.object({ type: z.literal('alive') }),
]);
export type RendererMessage = z.infer<typeof rendererMessageSchema>;

/** A topic's whole view for one key. Null: there is nothing to show, as before the first day. */
export type ViewUpdate = { topic: string; key: string } & ({ view: unknown } | { error: string });

export type CoreMessage =
  | { type: 'views'; updates: ViewUpdate[] }
  | { type: 'reply'; id: number; result: unknown; repeated?: true }
  /** With `question`, nothing was done, and the same call goes through once it is `confirmed`, or has a `reason`. */
  | { type: 'failure'; id: number; message: string; question?: true; wantsReason?: true };

/** Sent to windows only. */
export const PING = '{"type":"ping"}';

/** What the preload script gives the page; the browser host gives the same over a WebSocket. Messages are JSON. */
export interface Bridge {
  send(text: string): void;
  onMessage(listener: (text: string) => void): void;
}

/** In the desktop app it pulls from any application, so it has modifiers that nothing else is likely to use. */
export const SYSTEM_PULL_HOTKEY = 'mod+alt+shift+p';
