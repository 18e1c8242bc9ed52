import type { z } from 'zod';
import { InputError, messageOf } from '../errors';

/** Checks `value`, or throws an error that names the first bad field. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError([issue?.path.join('.'), issue?.message].filter(Boolean).join(': '));
}

export function checkedJson<T>(schema: z.ZodType<T>, text: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`not JSON: ${messageOf(error)}`, { cause: error });
  }
  return checked(schema, value);
}
