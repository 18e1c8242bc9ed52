// A number for the screen, sealed with its basis. Its type has no value to read, so the only way to write it is
// `figureText`, which always writes the basis too.
import { formatDuration, MINUTE_US, SECOND_US } from '../../market/time';
import type { SpreadUnit } from '../../rulebook/scheme-schema';
import { spreadDecimals } from '../../rulebook/spread-format';
import { hoursHad, percent } from './words';

/** `exact` and `atLeast` are certain: only an exemption, an import or a rule change can lower them. */
export type Basis = 'exact' | 'atLeast' | 'estimate' | 'unknown';

/** Times are in microseconds. `points` are hundredths of a ratio, and a `chance` is from 0 to 1. */
type Measure = 'minutes' | 'seconds' | 'ratio' | 'points' | 'chance' | 'count' | SpreadUnit;

declare const sealed: unique symbol;

export interface Figure {
  readonly basis: Basis;
  readonly [sealed]: true;
}

interface Contents {
  basis: Basis;
  measure: Measure;
  value: number;
}

export const SIGNS: Record<Basis, string> = { exact: '', atLeast: '≥', estimate: '~', unknown: '' };

/** What is not written is cut off, so that a view is sent again only when its text changes. */
function kept(measure: Measure, value: number): number {
  if (measure === 'minutes') return value - (value % MINUTE_US);
  // No forecast is sure.
  return measure === 'chance' ? Math.min(99, Math.floor(value * 100 + 1e-6)) / 100 : value;
}

export function figure(basis: Basis, measure: Measure, value: number): Figure {
  return { basis, measure, value: kept(measure, value) } satisfies Contents as unknown as Figure;
}

function contentsOf(sealedFigure: Figure): Contents {
  return sealedFigure as unknown as Contents;
}

function digits({ measure, value }: Contents): string {
  if (measure === 'count') return String(value);
  if (measure === 'minutes') return hoursHad(value);
  if (measure === 'seconds') return formatDuration(value / SECOND_US);
  if (measure === 'ratio' || measure === 'chance') return percent(value);
  return measure === 'points' ? `${(100 * value).toFixed(1)} pts` : value.toFixed(spreadDecimals(measure));
}

/** `4:19`, `≥4:19`, `~5:38` or `?`. */
export function figureText(shown: Figure): string {
  return shown.basis === 'unknown' ? '?' : SIGNS[shown.basis] + digits(contentsOf(shown));
}

/** For the length of a bar or the order of a column, never for text. */
export function scaleOf(shown: Figure): number {
  return contentsOf(shown).value;
}

/** Plain numbers that other programs read from a view. They travel with it, but its type does not have them. */
export function forPrograms(fields: object): object {
  return fields;
}
