import { sum } from '../base/collections';
import type { EpochUs } from './time';

/** From its start, up to but not including its end. */
export interface Span {
  fromUs: EpochUs;
  toUs: EpochUs;
}

export function lengthUs(spans: readonly Span[]): number {
  return sum(spans, (span) => span.toUs - span.fromUs);
}

/** How much of the time from `fromUs` to `toUs` lies in `spans`, which must not overlap. */
export function overlapUs(spans: readonly Span[], fromUs: EpochUs, toUs: EpochUs): number {
  let total = 0;
  for (const span of spans) total += Math.max(0, Math.min(span.toUs, toUs) - Math.max(span.fromUs, fromUs));
  return total;
}

/** What is left of `spans` outside `cuts`, which may overlap each other. */
export function without(spans: readonly Span[], cuts: readonly Span[]): Span[] {
  return cuts
    .filter((cut) => cut.toUs > cut.fromUs)
    .reduce(
      (left, cut) =>
        left
          .flatMap(({ fromUs, toUs }) => [
            { fromUs, toUs: Math.min(toUs, cut.fromUs) },
            { fromUs: Math.max(fromUs, cut.toUs), toUs },
          ])
          .filter((span) => span.toUs > span.fromUs),
      [...spans],
    );
}
