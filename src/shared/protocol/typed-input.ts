// What is wrong in a form, said by the field's name and what to type.
import type { z } from 'zod';
import { InputError } from '../base/errors';
import { capitalise, spaced } from '../base/words';

function fieldOf(path: readonly PropertyKey[]): string {
  const words = path.map((key) => (typeof key === 'number' ? `no. ${key + 1}` : spaced(String(key))));
  return capitalise(words.join(', '));
}

function remedyOf(issue: z.core.$ZodIssue): string {
  if (!/^(Invalid|Too) /.test(issue.message)) return issue.message.replace(/^expected/, 'type');
  if (issue.code === 'invalid_value') return `choose ${issue.values.map(String).join(' or ')}`;
  if (issue.code === 'invalid_type' && issue.expected === 'int') return 'type a whole number';
  if (issue.code === 'invalid_type' && issue.expected === 'number') return 'type a number';
  if (issue.code === 'invalid_format' && issue.format === 'date') return 'type a date as YYYY-MM-DD';
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return 'this is missing or not valid';
  const [bound, least] = issue.code === 'too_small' ? [issue.minimum, true] : [issue.maximum, false];
  if (least && bound === 1 && issue.origin !== 'number') return 'this cannot be empty';
  const [within, beyond] = least ? ['at least', 'more than'] : ['at most', 'less than'];
  const unit = { string: ' characters', array: ' entries' }[issue.origin as string] ?? '';
  return `type ${issue.inclusive === false ? beyond : within} ${bound}${unit}`;
}

/** As `checked`, for what a person typed. */
export function checkedInput<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [words] = error.issues.map((issue) =>
    [fieldOf(issue.path), remedyOf(issue)].filter(Boolean).join(': '),
  );
  throw new InputError(capitalise(words ?? error.message));
}
