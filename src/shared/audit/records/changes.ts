// What a change of settings, limits or rules changed: each value as it was, and as it became.
import { capitalise, spaced } from '../../base/words';
import type { EventOf } from '../../desk/events';
import { allLimits, type LimitChanges } from '../../trading/risk/limit-changes';
import { limitName } from '../../trading/risk/limit-names';
import { limitsSetting, type Limits } from '../../trading/risk/limits';

export interface Change {
  name: string;
  /** Null where the records do not say. */
  old: string | null;
  new: string;
}

export const NOT_SET = 'not set';

/** The first of these that an entry of a list has names it, so that removing one does not change those after it. */
const NAMING_FIELDS = ['id', 'isin', 'role', 'algorithm', 'name'];

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function plainWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(plainWords).join(', ') || NOT_SET;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return String(value ?? '') || NOT_SET;
}

function namedEntries(list: readonly unknown[]): [string, unknown][] {
  const names = list.map((entry) => {
    const fields = isObject(entry) ? entry : {};
    return NAMING_FIELDS.map((field) => fields[field]).find((it) => typeof it === 'string');
  });
  const unique = new Set(names).size === names.length;
  return list.map((entry, index) => [(unique && names[index]) || String(index + 1), entry]);
}

/** Each plain value by the names that lead to it, such as "Profiles desk sessions trading port". */
function fieldsOf(value: unknown, names: string[] = []): [string, string][] {
  if (!isObject(value) || (Array.isArray(value) && !value.some(isObject)))
    return [[capitalise(names.join(' ')), plainWords(value)]];
  const entries = Array.isArray(value)
    ? namedEntries(value)
    : Object.entries(value).map(([name, it]) => [spaced(name), it] as const);
  return entries.flatMap(([name, it]) => fieldsOf(it, [...names, name]));
}

function differences(before: Map<string, string>, after: Map<string, string>): Change[] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((name) => ({ name, old: before.get(name) ?? NOT_SET, new: after.get(name) ?? NOT_SET }))
    .filter((change) => change.old !== change.new);
}

export function fieldChanges(before: unknown, after: unknown): Change[] {
  return differences(new Map(fieldsOf(before)), new Map(fieldsOf(after)));
}

export function changedLimits(before: LimitChanges, after: LimitChanges): Change[] {
  const named = (values: LimitChanges): Map<string, string> =>
    new Map(Object.entries(values).map(([path, value]) => [limitName(path), plainWords(value)]));
  return differences(named(before), named(after));
}

/** The first release recorded only the new values, so all of them are given. */
export function settingChanges({ name, value, before }: EventOf<'settingChanged'>): Change[] {
  const changes =
    name === limitsSetting.name
      ? changedLimits(before ? allLimits(before as Limits) : {}, allLimits(value as Limits))
      : fieldChanges(before, value);
  return before === undefined ? changes.map((change) => ({ ...change, old: null })) : changes;
}

export function changesInWords(changes: readonly Change[]): string {
  return changes.map((it) => `${it.name}: ${it.old === null ? '' : `${it.old} → `}${it.new}`).join('; ');
}
