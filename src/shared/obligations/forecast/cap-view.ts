import { exact, MICROS, toMicros } from '../../market/units';
import { capAt, capOf, widestAdmitted, type Cap } from '../caps';
import type { CapBand, CapOutlook, Situation } from './types';
import type { Obligation } from '../obligation';

/** The cap as it is known for certain, and at three points of its band. Without a band all four are the same. */
export interface CapView extends Record<keyof CapOutlook['widest'], Cap> {
  outlook: CapOutlook;
}

/** Passes every spread: what fails under it fails on time or size. */
export const ANY_CAP: Cap = { basis: 'unknown', value: Infinity, admits: () => true };

function viewOf(certain: Cap, estimated: CapBand | null): CapView {
  const sure = widestAdmitted(certain);
  const band = certain.basis === 'final' ? null : estimated;
  if (!band) {
    const widest = { certain: sure, low: sure, mid: sure, high: sure };
    const outlook = { basis: certain.basis, value: certain.value, band: null, widest };
    return { certain, low: certain, mid: certain, high: certain, outlook };
  }
  const aboveFloor = (value: number): number => Math.max(sure, toMicros(value.toFixed(6)));
  const [low, mid, high] = [aboveFloor(band.low), aboveFloor(band.mid), aboveFloor(band.high)];
  return {
    certain,
    low: capAt('estimate', exact(low)),
    mid: capAt('estimate', exact(mid)),
    high: capAt('estimate', exact(high)),
    outlook: {
      basis: 'estimate',
      value: mid / MICROS,
      band: { low: low / MICROS, mid: mid / MICROS, high: high / MICROS },
      widest: { certain: sure, low, mid, high },
    },
  };
}

interface Known {
  basis: unknown[];
  view: CapView;
}

// Exact arithmetic is slow, and the caps change far less often than the forecast.
const latest = new WeakMap<Obligation, Known>();

export function capViewOf({ obligation, estimate: band, venue, makerSpreads }: Situation): CapView {
  const reported = venue?.cap;
  const basis = [reported, makerSpreads, band?.low, band?.mid, band?.high];
  const known = latest.get(obligation);
  if (known?.basis.every((it, index) => it === basis[index])) return known.view;
  const view = viewOf(capOf(obligation, { reported, makerSpreads }), band);
  latest.set(obligation, { basis, view });
  return view;
}

/** The caps that advice may assume, the most cautious first. A floor out of reach leaves time and size to aim at. */
export function capsToAimAt({ low, mid, high, outlook: { basis } }: CapView): Cap[] {
  return { final: [low], estimate: [low, mid, high], floor: [low, ANY_CAP], unknown: [ANY_CAP] }[basis];
}

/** The widest that the cap could turn out to be, whatever the estimate says. */
export function widestPossible({ certain }: CapView): Cap {
  return certain.basis === 'final' ? certain : ANY_CAP;
}
