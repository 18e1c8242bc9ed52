import type { Timeline } from './api';
import { stripOf, underCap, type ShownReason } from '../../desk/strip';
import { overlapUs } from '../../market/spans';
import { MINUTE_US, type EpochUs } from '../../market/time';
import type { Monitor } from '../../desk/monitor';
import { strictestByMoment } from '../../obligations/evidence';

const BUCKET_US = 5 * MINUTE_US;
const NOT_LOST: readonly ShownReason[] = ['counts', 'likelyCounts', 'nearCap', 'capUnknown', 'exempt'];

/** By a scheme that tests each moment, where there is one, and under the caps as last known. */
export function lostTime(monitors: readonly Monitor[], untilUs: EpochUs): Timeline['lost'] {
  const shown = monitors.map(({ schemes }) => strictestByMoment(schemes, (it) => it.evidence));
  const windows = shown.map(({ evidence }) => evidence.obligation.window);
  const fromUs = Math.min(untilUs, ...windows.map((window) => window.fromUs));
  const toUs = Math.min(untilUs, Math.max(fromUs, ...windows.map((window) => window.toUs)));
  const starts = Array.from(
    { length: Math.ceil((toUs - fromUs) / BUCKET_US) },
    (_, index) => fromUs + index * BUCKET_US,
  );
  const shares: Record<string, number[]> = {};
  for (const { evidence, outlook } of shown) {
    const strip = underCap(stripOf(evidence), outlook.cap);
    const lost = strip.filter(({ reason }) => !NOT_LOST.includes(reason));
    shares[evidence.obligation.listing.isin] = starts.map((startUs) => {
      const lostUs = overlapUs(lost, startUs, Math.min(startUs + BUCKET_US, untilUs));
      return Math.ceil((100 * lostUs) / BUCKET_US) / 100;
    });
  }
  return { fromUs, bucketUs: BUCKET_US, shares };
}
