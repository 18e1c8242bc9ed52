// Limits are recorded as changes to single values, so that two people who each change one do not undo each other.
import { checked } from '../../protocol/parse';
import { limitsSetting, type Limits } from './limits';

/** By path, such as `EUR.maxSize`. Null removes an instrument's own limit. */
export type LimitChanges = Record<string, string | number | null>;

const DEFAULT_LIMITS = checked(limitsSetting.schema, {});

function valuesOf(limits: Limits): LimitChanges {
  return Object.fromEntries(
    Object.entries(limits).flatMap(([name, value]) =>
      typeof value === 'object'
        ? Object.entries(value).map(([inner, it]) => [`${name}.${inner}`, it])
        : [[name, value]],
    ),
  ) as LimitChanges;
}

/** Every value of `after`, so that none rests on a default, and the removal of what only `before` has. */
export function allLimits(after: Limits, before = DEFAULT_LIMITS): LimitChanges {
  const removed = Object.keys(valuesOf(before)).map((path) => [path, null] as const);
  return { ...Object.fromEntries(removed), ...valuesOf(after) };
}

export function limitChanges(after: Limits, before: Limits): LimitChanges {
  const old = valuesOf(before);
  return Object.fromEntries(
    Object.entries(allLimits(after, before)).filter(([path, it]) => it !== old[path]),
  );
}

/** `changes` are oldest first. */
export function limitsAfter(changes: readonly LimitChanges[]): Limits {
  const values: LimitChanges = Object.assign(valuesOf(DEFAULT_LIMITS), ...changes);
  const limits: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(values)) {
    const [name = '', inner] = path.split('.');
    if (value !== null) limits[name] = inner ? { ...(limits[name] as object), [inner]: value } : value;
  }
  return checked(limitsSetting.schema, limits);
}
