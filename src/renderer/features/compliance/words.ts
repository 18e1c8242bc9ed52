// How the screen writes figures that are known only within bounds.
import type { Cell } from '../../../shared/compliance/standings/cells';
import { monthName } from '../../../shared/compliance/standings/rebate';
import { formatDate, NONE } from '../../ui';
import { boundsUs, type Bounds, type MeanRatio } from '../../../shared/obligations/sums';
import { boundsText, figure, figureText, type Measure } from '../../../shared/obligations/forecast/figure';

/** Long enough for the worker's answer to be reused, short enough to follow the day. */
export const REFRESH = { refreshMs: 3000 };

export function monthTitle(month: string): string {
  return `${monthName(month)} ${month.slice(0, 4)}`;
}

export function ratioRange(ratio: Bounds | null): string {
  return ratio ? boundsText('ratio', ratio) : NONE;
}

/** Of bounds in seconds. */
export function timeRange(measure: Measure, seconds: Bounds): string {
  return boundsText(measure, boundsUs(seconds));
}

export function settledWords(settled: MeanRatio['settled']): string {
  return settled ? `${figureText(figure('exact', 'ratio', settled.ratio))} on ${settled.days}` : NONE;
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
  const words = cell.open
    ? `${figureText(figure('atLeast', 'ratio', certain))} so far`
    : `${VERDICT_WORDS[verdict]}, ${ratioRange({ certain, atBest: possible })}`;
  return `${formatDate(date)}: ${words}; ${SOURCE_WORDS[cell.source]}${cell.exempt ? '; partly exempt' : ''}`;
}
