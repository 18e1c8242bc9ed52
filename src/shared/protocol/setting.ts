import { z } from 'zod';
import { method, topic } from './channel';

/** One section of the settings file. Its schema must fill in defaults from `{}`, and accept all that was ever stored. */
export interface Setting<Value> {
  name: string;
  schema: z.ZodType<Value>;
  /** False for matters of taste, such as the layout, which are no part of the audit trail. */
  recorded: boolean;
}

export function setting<Value>(
  name: string,
  schema: z.ZodType<Value>,
  { recorded = true } = {},
): Setting<Value> {
  return { name, schema, recorded };
}

/** The key is the section's name. */
export const settingTopic = topic<unknown>('setting');
/** Answers in words where not all of it holds at once. */
export const saveSetting = method('saveSetting', z.object({ name: z.string(), value: z.unknown() })).returns<
  string | undefined
>();
