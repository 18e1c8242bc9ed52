// Calls to the core from components, with their waiting and failure states.
import { useCallback, useEffect, useState } from 'react';
import type { z } from 'zod';
import type { Method } from '../../shared/protocol/channel';
import { messageOf, Question, ReasonWanted } from '../../shared/base/errors';
import { saveSetting, settingTopic, type Setting } from '../../shared/protocol/setting';
import { toast } from '../ui/toasts';
import { ask } from './Questions';
import { type CallOptions } from './client';
import { call, useConnection, useTopic } from './core';
import { Intention } from './intention';

export type Outcome<Result> = { ok: true; result: Result } | { ok: false; error: string };

const REPEATED = 'Already done: the repeated press sent nothing. Wait a moment to do it again.';

/** Puts the core's question, if it has one, to the person. */
async function attempt<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  params: z.input<Schema>,
  options?: CallOptions,
): Promise<Outcome<Result>> {
  try {
    return { ok: true, result: await call(method, params, options) };
  } catch (error) {
    if (!(error instanceof Question)) return { ok: false, error: messageOf(error) };
    const answer = await ask(error.message, error instanceof ReasonWanted);
    if (answer) return attempt(method, params, { ...options, ...answer });
    return { ok: false, error: `Nothing was changed. ${error.message}` };
  }
}

/** A call whose failure is shown as a toast. It never rejects. Every press counts, as steps and stops must. */
export async function act<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  params: z.input<Schema>,
  options?: CallOptions,
): Promise<Outcome<Result>> {
  const outcome = await attempt(method, params, options);
  if (!outcome.ok) toast(outcome.error, 'bad');
  return outcome;
}

export interface Action<Params, Result> {
  /**
   * Never rejects. Repeated presses about one `subject` are carried out once. By default the subject is the parameters;
   * give one where they can change with no edit, as when they follow the market.
   */
  run(params: Params, subject?: string): Promise<Outcome<Result>>;
  busy: boolean;
  error: string | null;
  /** Call when the person edits the terms. */
  clear(): void;
}

/** An override is a second try at the same thing. */
function subjectOf(params: unknown): string {
  return JSON.stringify({ ...(params as object), override: undefined });
}

/**
 * A failure is shown as a toast, unless `inline` says that the caller shows `error` itself. Forms that send the same
 * thing share an `intention`.
 */
export function useAction<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  { inline = false, intention: shared }: { inline?: boolean; intention?: Intention } = {},
): Action<z.input<Schema>, Result> {
  const [intention] = useState(() => shared ?? new Intention());
  const [running, setRunning] = useState(0);
  const [error, setError] = useState<string | null>(null);
  const run = useCallback(
    async (params: z.input<Schema>, subject = subjectOf(params)) => {
      setRunning((count) => count + 1);
      const outcome = await intention.press(subject, (id) =>
        (inline ? attempt : act)(method, params, { intention: id, onRepeat: () => toast(REPEATED, 'warn') }),
      );
      setRunning((count) => count - 1);
      setError(outcome.ok ? null : outcome.error);
      return outcome;
    },
    [method, inline, intention],
  );
  const clear = useCallback(() => {
    intention.end();
    setError(null);
  }, [intention]);
  return { run, busy: running > 0, error, clear };
}

export interface Query<Result> {
  /** The latest answer, which stays while the next one loads. */
  view: Result | undefined;
  error: string | null;
  loading: boolean;
  reload(): void;
}

/** Calls a method that only reads, whenever its parameters change. Null parameters ask nothing. */
export function useQuery<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  params: z.input<Schema> | null,
  { refreshMs = 0 } = {},
): Query<Result> {
  const asked = useConnection() === 'connecting' || params === null ? null : JSON.stringify(params);
  const [round, setRound] = useState(0);
  const [answer, setAnswer] = useState<{ asked: string; outcome: Outcome<Result> } | null>(null);
  const reload = useCallback(() => setRound((count) => count + 1), []);
  useEffect(() => {
    if (asked === null) return;
    let current = true;
    let timer: number | undefined;
    void attempt(method, JSON.parse(asked) as z.input<Schema>).then((outcome) => {
      if (!current) return;
      setAnswer({ asked, outcome });
      if (refreshMs > 0) timer = window.setTimeout(reload, refreshMs);
    });
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [method, asked, round, refreshMs, reload]);
  const outcome = asked === null ? undefined : answer?.outcome;
  return {
    view: outcome?.ok ? outcome.result : undefined,
    error: outcome?.ok === false ? outcome.error : null,
    loading: params !== null && answer?.asked !== asked,
    reload,
  };
}

/** The saved value (undefined while loading), and a way to save that shows a refusal as a toast. */
export function useSetting<Value>({
  name,
}: Setting<Value>): [Value | undefined, (value: Value) => Promise<Outcome<unknown>>] {
  const value = useTopic(settingTopic, name) as Value | null | undefined;
  const save = useCallback((next: Value) => act(saveSetting, { name, value: next }), [name]);
  return [value ?? undefined, save];
}
