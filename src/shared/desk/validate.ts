// What the terminal checks before it records an event of its own. The venue's are checked as they arrive.
import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { exemptionSchema } from '../obligations/exemption';
import { commandSchema } from '../protocol/commands';
import { venueFiguresSchema } from '../protocol/reports';
import { rulebookSchema } from '../rulebook/schema';
import type { LocalEvent } from './events';
import { compiledFrom } from '../protocol/parse';

const withRules = z.object({
  rules: z.object({ date: dateSchema, rulebooks: z.array(rulebookSchema).min(1) }),
});

/** For the kinds that hold what came from a person or a file. The compiler checks the shape of the rest. */
const SCHEMAS = new Map<string, z.ZodType>([
  ...commandSchema.options.map((schema) => [schema.shape.kind.value, schema] as const),
  ['dayOpened', withRules],
  ['rulesChanged', withRules],
  ['exemption', z.object({ date: dateSchema, exemption: exemptionSchema })],
  ['reportImported', z.object({ date: dateSchema, rows: z.array(venueFiguresSchema) })],
]);

/** The path to a value that JSON would change, so that the day would fold differently when it is read again. */
function unstorable(value: unknown): string[] | null {
  if (typeof value === 'number') return Number.isFinite(value) ? null : [];
  if (typeof value !== 'object') return typeof value === 'bigint' || typeof value === 'function' ? [] : null;
  if (value === null) return null;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return [];
  for (const name in value) {
    const path = unstorable((value as Record<string, unknown>)[name]);
    if (path) return [name, ...path];
  }
  return null;
}

export function eventFault(event: LocalEvent): string | null {
  const path = unstorable(event);
  if (path) return `${path.join('.')} cannot be stored`;
  const schema = SCHEMAS.get(event.kind);
  // Compiling takes milliseconds, which only commands repay.
  const quickest = schema && 'requestId' in event ? compiledFrom(schema) : schema;
  const [issue] = quickest?.safeParse(event).error?.issues ?? [];
  return issue ? `${issue.path.join('.')}: ${issue.message}` : null;
}
