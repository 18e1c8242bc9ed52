// How the screen writes figures that are known only within bounds.
import { formatHours, SECOND_US } from '../../../shared/market/time';
import type { Cell } from '../../../shared/compliance/standings/cells';
import { monthName } from '../../../shared/compliance/standings/rebate';
import { formatDate, hoursOwed, NONE, percent } from '../../ui';
import type { Bounds } from '../../../shared/obligations/sums';

/** Long enough for the worker's answer to be reused, short enough to follow the day. */
export const REFRESH = { refreshMs: 3000 };

export function monthTitle(month: string): string {
  return `${monthName(month)} ${month.slice(0, 4)}`;
}

export function range(least: string, most: string): string {
  return least === most ? least : `${least} to ${most}`;
}

export function ratioRange(ratio: Bounds | null): string {
  return ratio ? range(percent(ratio.certain), percent(ratio.atBest)) : NONE;
}

export function hoursNeeded(seconds: number): string {
  return hoursOwed(Math.round(seconds * SECOND_US));
}

/** Hours banked are cut, and hours owed are raised. */
export function balance(seconds: number): string {
  return Math.round(seconds * SECOND_US) < 0
    ? `−${hoursNeeded(-seconds)}`
    : `+${formatHours(Math.abs(seconds))}`;
}

const SOURCE_WORDS: Record<Cell['source'], string> = {
  quotes: 'recorded by the terminal',
  import: 'from an imported log',
  venue: "from the venue's report",
  none: 'not observed',
};

export const VERDICT_WORDS = {
  met: 'Met',
  partlyMet: 'Short',
  missed: 'Missed',
  undetermined: 'Undetermined',
};

export function cellWords(date: string, cell: Cell & { open?: boolean }): string {
  const { certain, possible, verdict } = cell;
  const figure = cell.open
    ? `${percent(certain)} certain so far`
    : `${VERDICT_WORDS[verdict]}, ${range(percent(certain), percent(possible))}`;
  return `${formatDate(date)}: ${figure}; ${SOURCE_WORDS[cell.source]}${cell.exempt ? '; partly exempt' : ''}`;
}
