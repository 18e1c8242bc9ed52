// A number for the screen, sealed with its basis. Its type has no value to read, so the only way to write it is
// `figureText`, which always writes the basis too. The linter keeps the bare formats of time and ratio from the screens.
import { formatDuration, MINUTE_US, SECOND_US } from '../../market/time';
import type { SpreadUnit } from '../../rulebook/scheme-schema';
import { spreadDecimals } from '../../rulebook/spread-format';
import { hoursHad, hoursOwed, percent } from './words';
import { type Bounds } from '../sums';

/** `exact` and `atLeast` are certain: only an exemption, an import or a rule change can lower them. */
export const BASES = ['exact', 'atLeast', 'estimate', 'unknown'] as const;
export type Basis = (typeof BASES)[number];

/** Times are in microseconds. What is had is cut, and what is needed is raised, so that rounding never flatters. */
const DIGITS = {
  count: String,
  minutes: hoursHad,
  seconds: (elapsedUs: number) => formatDuration(elapsedUs / SECOND_US),
  minutesNeeded: hoursOwed,
  balance: (bankedUs: number) =>
    bankedUs < 0 ? `−${hoursOwed(-bankedUs)}` : `+${hoursHad(Math.abs(bankedUs))}`,
  ratio: percent,
  ratioInTenths: (ratio: number) => `${(Math.floor(ratio * 1000 + 1e-9) / 10).toFixed(1)}%`,
  ratioNeeded: (ratio: number) => (ratio > 1 ? 'over 100%' : `${Math.ceil(ratio * 100 - 1e-9)}%`),
  points: (ratio: number) => `${(100 * ratio).toFixed(1)} pts`,
  chance: percent,
} satisfies Record<string, (value: number) => string>;

export type Measure = keyof typeof DIGITS | SpreadUnit;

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

const SIGNS: Record<Basis, string> = { exact: '', atLeast: '≥', estimate: '~', unknown: '' };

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

function digits(measure: Measure, value: number): string {
  return measure in DIGITS
    ? DIGITS[measure as keyof typeof DIGITS](value)
    : value.toFixed(spreadDecimals(measure as SpreadUnit));
}

/** `4:19`, `≥4:19`, `~5:38` or `?`. */
export function figureText(shown: Figure): string {
  const { basis, measure, value } = contentsOf(shown);
  return basis === 'unknown' ? '?' : SIGNS[basis] + digits(measure, value);
}

/** For a figure that is written to more places than its measure has. */
export function signOf(shown: Figure): string {
  return SIGNS[shown.basis];
}

/** What is certain, marked as a lower bound where it may yet read higher. */
export function certainPart(measure: Measure, { certain, atBest }: Bounds): Figure {
  return figure(digits(measure, certain) === digits(measure, atBest) ? 'exact' : 'atLeast', measure, certain);
}

/** `4:19 to 5:38`, or one figure where both bounds read the same. */
export function boundsText(
  measure: Measure | ((value: number) => string),
  { certain, atBest }: Bounds,
): string {
  const show = typeof measure === 'function' ? measure : (value: number): string => digits(measure, value);
  const [least, most] = [show(Math.min(certain, atBest)), show(Math.max(certain, atBest))];
  return least === most ? least : `${least} to ${most}`;
}

/** For the length of a bar or the order of a column, never for text. */
export function scaleOf(shown: Figure): number {
  return contentsOf(shown).value;
}

/** Plain numbers that other programs read from a view. They travel with it, but its type does not have them. */
export function forPrograms(fields: object): object {
  return fields;
}
