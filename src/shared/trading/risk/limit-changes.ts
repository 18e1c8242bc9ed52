// Limits are recorded as changes to single values, so that two people who each change one do not undo each other.
import { checked } from '../../protocol/parse';
import { currenciesOf, isCurrency, limitsIn, limitsSetting, STAND_IN_CURRENCY, type Limits } from './limits';
import { withSeparators } from '../../base/words';
import { limitName } from './limit-names';

/** By path, such as `EUR.maxSize`. Null removes an instrument's own limit. */
export type LimitChanges = Record<string, string | number | null>;

export const DEFAULT_LIMITS = checked(limitsSetting.schema, {});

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
  const chosen = Object.entries(Object.assign({}, ...changes) as LimitChanges).filter(
    ([, it]) => it !== null,
  );
  const values = { ...valuesOf(DEFAULT_LIMITS), ...Object.fromEntries(chosen) };
  const limits: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(values)) {
    const [name = '', inner] = path.split('.');
    // The defaults come first, so the stand-in is whole before a currency with only some limits of its own.
    const others = limits[name] ?? (isCurrency(name) && limits[STAND_IN_CURRENCY]);
    limits[name] = inner ? { ...(others as object), [inner]: value } : value;
  }
  return checked(limitsSetting.schema, limits);
}

function valueIn(limits: Limits, path: string): LimitChanges[string] {
  const [name = '', inner] = path.split('.');
  const values = valuesOf(limits);
  return values[path] ?? (isCurrency(name) ? values[`${STAND_IN_CURRENCY}.${inner}`] : null) ?? null;
}

/** The database decides the same in `bestfive.loosens`, and a test holds the two together. */
export function loosens(path: string, value: LimitChanges[string], before: Limits): boolean {
  const old = valueIn(before, path);
  if (path.startsWith('positionByIsin.')) {
    // The database does not know a bond's currency, so a limit of its own is set against every currency's.
    const general = currenciesOf(before).map((code) => Number(limitsIn(before, code).maxPosition));
    if (value === null) return old !== null && Number(old) < Math.max(...general);
    return Number(value) > (old === null ? Math.min(...general) : Number(old));
  }
  if (value === null) return true;
  if (path === 'overrideNeeds') return value === 'reason' && old === 'authorisation';
  // Fills that are counted over a shorter time stop the desk less often.
  return path === 'fillSeconds' ? Number(value) < Number(old) : Number(value) > Number(old);
}

export function tighterOf(changes: LimitChanges, before: Limits): LimitChanges {
  return Object.fromEntries(Object.entries(changes).filter(([path, it]) => !loosens(path, it, before)));
}

export interface LimitMove {
  path: string;
  label: string;
  /** Null where a bond or a currency has no limit of its own. */
  old: LimitChanges[string];
  new: LimitChanges[string];
  loosens: boolean;
}

export function movesOf(changes: LimitChanges, before: Limits): LimitMove[] {
  return Object.entries(changes).map(([path, value]) => ({
    path,
    label: limitName(path),
    old: valueIn(before, path),
    new: value,
    loosens: loosens(path, value, before),
  }));
}

export function limitMoves(after: Limits, before: Limits): LimitMove[] {
  return movesOf(limitChanges(after, before), before).filter((it) => it.old !== it.new);
}

export function limitWords(value: LimitChanges[string]): string {
  return value === null ? 'none of its own' : withSeparators(String(value));
}

export function moveWords(move: LimitMove): string {
  return `${move.label}: ${limitWords(move.old)} → ${limitWords(move.new)}`;
}
