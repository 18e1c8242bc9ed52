import type { Timeline } from './api';
import type { Desk } from '../../desk/desk';
import type { ShownReason } from '../../desk/strip';
import { overlapUs } from '../../market/spans';
import { MINUTE_US } from '../../market/time';
import { dayChartView } from '../../desk/monitor-view';

const BUCKET_US = 5 * MINUTE_US;
const NOT_LOST: readonly ShownReason[] = ['counts', 'likelyCounts', 'nearCap', 'capUnknown', 'exempt'];

/** By the Strategy, which is the stricter moment by moment, and under the caps as last known. */
export function lostTime(desk: Desk): Timeline['lost'] {
  const windows = [...desk.terms.values()].flatMap(({ obligation }) => obligation?.window ?? []);
  const fromUs = Math.min(desk.state.nowUs, ...windows.map((window) => window.fromUs));
  const toUs = Math.min(desk.state.nowUs, Math.max(fromUs, ...windows.map((window) => window.toUs)));
  const starts = Array.from(
    { length: Math.ceil((toUs - fromUs) / BUCKET_US) },
    (_, index) => fromUs + index * BUCKET_US,
  );
  const shares: Record<string, number[]> = {};
  for (const isin of desk.terms.keys()) {
    const lost = dayChartView(desk, isin)?.strips.strategy.filter(({ reason }) => !NOT_LOST.includes(reason));
    if (lost)
      shares[isin] = starts.map(
        (startUs) => Math.ceil((100 * overlapUs(lost, startUs, startUs + BUCKET_US)) / BUCKET_US) / 100,
      );
  }
  return { fromUs, bucketUs: BUCKET_US, shares };
}
