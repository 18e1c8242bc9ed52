import { exact, MICROS, toMicros, type Micros } from '../../market/units';
import { capOf, widestAdmitted, type Cap } from '../caps';
import type { CapBand, CapOutlook, CapPoint, Situation } from './types';
import type { Obligation } from '../obligation';
import { sameAppetite, type Appetite } from './appetite';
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

/** Its fraction is made only for the rare spread that doubles cannot place. */
function estimatedCap(widest: Micros): Cap {
  return { basis: 'estimate', value: widest / MICROS, admits: (spread) => spread.lte(exact(widest)) };
}

function viewOf(
  certain: Cap,
  sure: Micros,
  estimated: CapBand | null,
  { aimPct, actPct }: Appetite,
): CapView {
  const band = certain.basis === 'final' ? null : estimated;
  if (!band) {
    const outlook = {
      basis: certain.basis,
      value: certain.value,
      band: null,
      widest: atEachPoint(() => sure),
    };
    return Object.assign(
      atEachPoint(() => certain),
      { outlook },
    );
  }
  const values = {
    low: band.low,
    mid: band.mid,
    high: band.high,
    aim: capQuantile(band, 1 - aimPct / 100),
    act: capQuantile(band, 1 - actPct / 100),
  };
  const widest = atEachPoint((point) =>
    point === 'certain' ? sure : Math.max(sure, toMicros(values[point].toFixed(6))),
  );
  const { low, mid, high } = widest;
  const caps = atEachPoint((point) => (point === 'certain' ? certain : estimatedCap(widest[point])));
  const shown = { low: low / MICROS, mid: mid / MICROS, high: high / MICROS, reports: band.reports };
  return Object.assign(caps, {
    outlook: { basis: 'estimate', value: mid / MICROS, band: shown, widest } as const,
  });
}

interface Known extends Pick<Situation, 'estimate' | 'makerSpreads' | 'appetite'> {
  reported: string | undefined;
  certain: Cap;
  sure: Micros;
  view: CapView;
}

// Exact arithmetic is slow, and the caps change far less often than the forecast.
const latest = new WeakMap<Obligation, Known>();

export function capViewOf({ obligation, estimate, venue, makerSpreads, appetite }: Situation): CapView {
  const reported = venue?.cap;
  const last = latest.get(obligation);
  const known = last && last.reported === reported && last.makerSpreads === makerSpreads ? last : null;
  if (known?.estimate === estimate && sameAppetite(known.appetite, appetite)) return known.view;
  const certain = known?.certain ?? capOf(obligation, { reported, makerSpreads });
  const sure = known?.sure ?? widestAdmitted(certain);
  const view = viewOf(certain, sure, estimate, appetite);
  latest.set(obligation, { reported, makerSpreads, estimate, appetite, certain, sure, view });
  return view;
}

/** Where the firm's aim is out of reach, advice settles for the next of these. */
export const AIMS = ['aim', 'act', 'mid', 'high'] as const;

/** The caps that advice may assume, the most cautious first. A floor out of reach leaves time and size to aim at. */
export function capsToAimAt(caps: CapView): Cap[] {
  const { basis } = caps.outlook;
  if (basis === 'estimate') return AIMS.map((point) => caps[point]);
  return { final: [caps.aim], floor: [caps.aim, ANY_CAP], unknown: [ANY_CAP] }[basis];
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
