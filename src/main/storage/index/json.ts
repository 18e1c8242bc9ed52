// JSON for plain data that also holds maps, sets and infinities. Anything else is refused rather than changed.
type Tagged = { $map: unknown[] } | { $set: unknown[] } | { $number: string };

function mapValues(fields: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, change(value)]));
}

function tagged(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(tagged);
  if (value instanceof Map) return { $map: [...value].map(tagged) };
  if (value instanceof Set) return { $set: [...value].map(tagged) };
  if (Object.getPrototypeOf(value) !== Object.prototype)
    throw new TypeError(`a ${value.constructor.name} cannot be kept in the index`);
  return mapValues(value, tagged);
}

function untagged(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(untagged);
  const tag = value as Tagged;
  if ('$number' in tag) return Number(tag.$number);
  if ('$map' in tag) return new Map(tag.$map.map(untagged) as [unknown, unknown][]);
  if ('$set' in tag) return new Set(tag.$set.map(untagged));
  return mapValues(value, untagged);
}

export function toJson(value: unknown): string {
  return JSON.stringify(tagged(value));
}

export function fromJson(json: string): unknown {
  return untagged(JSON.parse(json));
}
