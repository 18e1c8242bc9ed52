import type { z } from 'zod';

/** For data that every process reads once as it starts. To compile the schema would take longer than the check. */
export function parseShipped<Value>(schema: z.ZodType<Value>, data: unknown): Value {
  return schema.parse(data, { jitless: true });
}
