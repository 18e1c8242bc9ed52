import { z } from 'zod';
import { InputError, messageOf } from '../base/errors';

/** Checks `value`, or throws an error that names the first bad field. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError([issue?.path.join('.'), issue?.message].filter(Boolean).join(': '));
}

// Messages come by the million, and zod's generated code checks the same rules several times faster.
const compiled = new WeakMap<z.ZodType, z.ZodType>();

export function compiledFrom<T>(schema: z.ZodType<T>): z.ZodType<T> {
  if (!compiled.has(schema)) compiled.set(schema, z.compile(schema));
  return compiled.get(schema) as z.ZodType<T>;
}

export function checkedJson<T>(schema: z.ZodType<T>, text: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`not JSON: ${messageOf(error)}`, { cause: error });
  }
  return checked(compiledFrom(schema), value);
}
