/** The least whole number from `from` to `to` for which `holds`, which must stay true above it; else null. */
export function leastWhere(from: number, to: number, holds: (value: number) => boolean): number | null {
  if (from > to) return null;
  if (holds(from)) return from;
  if (!holds(to)) return null;
  let [fails, passes] = [from, to];
  while (passes - fails > 1) {
    const middle = Math.floor((fails + passes) / 2);
    if (holds(middle)) passes = middle;
    else fails = middle;
  }
  return passes;
}

/** The greatest whole number from `from` to `to` for which `holds`, which must stay true below it; else null. */
export function greatestWhere(from: number, to: number, holds: (value: number) => boolean): number | null {
  const below = leastWhere(0, to - from, (distance) => holds(to - distance));
  return below === null ? null : to - below;
}
