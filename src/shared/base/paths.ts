// Places in nested JSON, read and written without changing the original.
export type Path = readonly PropertyKey[];
type Fields = Record<PropertyKey, unknown>;

export function valueAt(whole: unknown, path: Path): unknown {
  return path.reduce((it, key) => (it && Object.hasOwn(it, key) ? (it as Fields)[key] : undefined), whole);
}

/** Undefined takes the field, or the item of a list, away. */
export function withValue<Whole>(whole: Whole, [key, ...rest]: Path, value: unknown): Whole {
  if (key === undefined) return value as Whole;
  const inner = withValue(valueAt(whole, [key]), rest, value);
  if (Array.isArray(whole))
    return whole.toSpliced(Number(key), 1, ...(inner === undefined ? [] : [inner])) as Whole;
  const fields = Object.entries({ ...whole, [key]: inner });
  return Object.fromEntries(fields.filter(([, it]) => it !== undefined)) as Whole;
}
