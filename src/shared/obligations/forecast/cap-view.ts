import { exact, MICROS, toMicros } from '../../market/units';
import { capAt, capOf, widestAdmitted, type Cap } from '../caps';
import type { CapBand, CapOutlook, CapPoint, Situation } from './types';
import type { Obligation } from '../obligation';
import type { Appetite } from './appetite';
import { capQuantile, chanceCapAtLeast } from './cap-distribution';

/** The cap at each point. Without a band they are all the same. */
export interface CapView extends Record<CapPoint, Cap> {
  outlook: CapOutlook;
}

/** Passes every spread: what fails under it fails on time or size. */
export const ANY_CAP: Cap = { basis: 'unknown', value: Infinity, admits: () => true };

function atEachPoint<T>(at: (point: CapPoint) => T): Record<CapPoint, T> {
  return {
    certain: at('certain'),
    low: at('low'),
    mid: at('mid'),
    high: at('high'),
    aim: at('aim'),
    act: at('act'),
  };
}

function viewOf(certain: Cap, estimated: CapBand | null, { aimPct, actPct }: Appetite): CapView {
  const sure = widestAdmitted(certain);
  const band = certain.basis === 'final' ? null : estimated;
  if (!band) {
    const outlook = {
      basis: certain.basis,
      value: certain.value,
      band: null,
      widest: atEachPoint(() => sure),
    };
    return { ...atEachPoint(() => certain), outlook };
  }
  const values = {
    ...band,
    aim: capQuantile(band, 1 - aimPct / 100),
    act: capQuantile(band, 1 - actPct / 100),
  };
  const widest = atEachPoint((point) =>
    point === 'certain' ? sure : Math.max(sure, toMicros(values[point].toFixed(6))),
  );
  const { low, mid, high } = widest;
  return {
    ...atEachPoint((point) => (point === 'certain' ? certain : capAt('estimate', exact(widest[point])))),
    outlook: {
      basis: 'estimate',
      value: mid / MICROS,
      band: { low: low / MICROS, mid: mid / MICROS, high: high / MICROS, reports: band.reports },
      widest,
    },
  };
}

interface Known {
  basis: unknown[];
  view: CapView;
}

// Exact arithmetic is slow, and the caps change far less often than the forecast.
const latest = new WeakMap<Obligation, Known>();

export function capViewOf({ obligation, estimate: band, venue, makerSpreads, appetite }: Situation): CapView {
  const reported = venue?.cap;
  const basis = [reported, makerSpreads, band, appetite];
  const known = latest.get(obligation);
  if (known?.basis.every((it, index) => it === basis[index])) return known.view;
  const view = viewOf(capOf(obligation, { reported, makerSpreads }), band, appetite);
  latest.set(obligation, { basis, view });
  return view;
}

/** Where the firm's aim is out of reach, advice settles for the next of these. */
export const AIMS = ['aim', 'act', 'mid', 'high'] as const;

/** The caps that advice may assume, the most cautious first. A floor out of reach leaves time and size to aim at. */
export function capsToAimAt(caps: CapView): Cap[] {
  const { aim } = caps;
  const estimate = AIMS.map((point) => caps[point]);
  return { final: [aim], estimate, floor: [aim, ANY_CAP], unknown: [ANY_CAP] }[caps.outlook.basis];
}

/** The cap under which quoting is left alone. With no estimate, a spread is no reason to call the trader. */
export function toleratedCap({ act, outlook: { basis } }: CapView): Cap {
  return basis === 'floor' || basis === 'unknown' ? ANY_CAP : act;
}

/** The chance that `spread` passes a cap that it does not pass for certain; null with no estimate. */
export function chanceOfPassing(
  { estimate }: Situation,
  { outlook }: CapView,
  spread: number,
): number | null {
  if (outlook.basis === 'final' || spread === Infinity) return 0;
  return estimate && chanceCapAtLeast(estimate, spread);
}

/** The widest that the cap could turn out to be, whatever the estimate says. */
export function widestPossible({ certain }: CapView): Cap {
  return certain.basis === 'final' ? certain : ANY_CAP;
}
