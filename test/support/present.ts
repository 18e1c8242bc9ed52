/** Fails the test at once where a value that it builds on is missing. */
export function present<Value>(value: Value | null | undefined): Value {
  if (value === null || value === undefined) throw new Error('a value that the test needs is missing');
  return value;
}
