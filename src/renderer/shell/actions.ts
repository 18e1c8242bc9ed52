// Calls to the core from components, with their waiting and failure states.
import { useCallback, useEffect, useState } from 'react';
import type { z } from 'zod';
import type { Method } from '../../shared/protocol/channel';
import { messageOf } from '../../shared/base/errors';
import { saveSetting, settingTopic, type Setting } from '../../shared/protocol/setting';
import { toast } from '../ui/toasts';
import { call, useConnection, useTopic } from './core';

export type Outcome<Result> = { ok: true; result: Result } | { ok: false; error: string };

async function attempt<Result>(promise: Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { ok: true, result: await promise };
  } catch (error) {
    return { ok: false, error: messageOf(error) };
  }
}

/** A call whose failure is shown as a toast. It never rejects. */
export async function act<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  params: z.input<Schema>,
): Promise<Outcome<Result>> {
  const outcome = await attempt(call(method, params));
  if (!outcome.ok) toast(outcome.error, 'bad');
  return outcome;
}

export interface Action<Params, Result> {
  /** Never rejects. */
  run(params: Params): Promise<Outcome<Result>>;
  busy: boolean;
  error: string | null;
  clear(): void;
}

/** A failure is shown as a toast, unless `inline` says that the caller shows `error` itself. */
export function useAction<Schema extends z.ZodType, Result>(
  method: Method<Schema, Result>,
  { inline = false } = {},
): Action<z.input<Schema>, Result> {
  const [running, setRunning] = useState(0);
  const [error, setError] = useState<string | null>(null);
  const run = useCallback(
    async (params: z.input<Schema>) => {
      setRunning((count) => count + 1);
      const outcome = await (inline ? attempt(call(method, params)) : act(method, params));
      setRunning((count) => count - 1);
      setError(outcome.ok ? null : outcome.error);
      return outcome;
    },
    [method, inline],
  );
  const clear = useCallback(() => setError(null), []);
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
    void attempt(call(method, JSON.parse(asked) as z.input<Schema>)).then((outcome) => {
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
}: Setting<Value>): [Value | undefined, (value: Value) => Promise<Outcome<undefined>>] {
  const value = useTopic(settingTopic, name) as Value | null | undefined;
  const save = useCallback((next: Value) => act(saveSetting, { name, value: next }), [name]);
  return [value ?? undefined, save];
}
