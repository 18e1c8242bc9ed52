// A rebate needs each of the market's schemes in every period of the quarter, and sustainable edits.
import { worstOf, type OutlookState } from '../../obligations/forecast/types';
import { percent } from '../../obligations/forecast/words';
import type { MarketEdits } from '../conduct/quarter-edits';
import type { SchemeToDate, SubjectToDate } from './to-date';

export interface Obstacle {
  state: OutlookState;
  words: string;
  /** What the user can supply to settle it. */
  needs?: 'history' | 'passMark' | 'peers';
}

export interface Rebate {
  quarter: string;
  state: OutlookState;
  /** The verdict and the worst obstacle. */
  line: string;
  /** Worst first. */
  obstacles: Obstacle[];
}

interface RebateInput {
  quarter: string;

  /** Each scheme in each of its periods that have begun, oldest first. */
  periods: readonly SchemeToDate[];
  edits: readonly MarketEdits[];

  /** No working day of the quarter is left. */
  over: boolean;
  blankDays: number;
  /** Working days so far on which the firm's messages were not recorded. */
  daysWithoutEdits: number;
}

const monthFormat = new Intl.DateTimeFormat('en-GB', { month: 'long', timeZone: 'UTC' });

export function monthName(month: string): string {
  return monthFormat.format(new Date(`${month}-01`));
}

function timeObstacle({ label, state, instruments }: SchemeToDate, when: string): Obstacle[] {
  const behind = instruments.filter((row) => row.state === state);
  const where = ` in ${behind.length === 1 ? behind[0]?.description : `${behind.length} instruments`}`;
  const words: Partial<Record<OutlookState, string>> = {
    lost: `the ${label} for ${when} is missed${where}`,
    atRisk: `${label} hours are owed for ${when}${where}`,
    undetermined: `the ${label} for ${when} is undetermined${where}`,
  };
  return state && words[state] ? [{ state, words: words[state] }] : [];
}

function ratioObstacle(
  { group, ratio: { state, ratio, passMark } }: SubjectToDate,
  under: string,
): Obstacle[] {
  if (!state || passMark === null) return [];
  const mark = `its pass mark of ${percent(passMark)}${under}`;
  const [least, most] = [percent(ratio?.certain ?? 0), percent(ratio?.atBest ?? 0)];
  const words: Partial<Record<OutlookState, string>> = {
    lost: `${group} cannot reach ${mark}`,
    atRisk: `${group} is at ${least === most ? most : `no more than ${most}`}, under ${mark}`,
    undetermined: `${group} is between ${least} and ${most}, against ${mark}`,
  };
  return words[state] ? [{ state, words: words[state] }] : [];
}

function dayObstacle({ group, state }: SubjectToDate, under: string): Obstacle[] {
  if (state === 'lost') return [{ state, words: `${group} has missed a day${under}` }];
  return state === 'undetermined' ? [{ state, words: `${group} has undetermined days${under}` }] : [];
}

function obstaclesIn(scheme: SchemeToDate, _: number, all: readonly SchemeToDate[]): Obstacle[] {
  const when = scheme.judgedOver === 'month' ? monthName(scheme.period) : scheme.period;
  if (scheme.judgedBy === 'totalTime') return timeObstacle(scheme, when);
  const under = ` under the ${scheme.label} for ${when}`;
  if (scheme.judgedBy === 'everyDay') return scheme.groups.flatMap((row) => dayObstacle(row, under));
  const several = all.filter(({ judgedBy }) => judgedBy === 'meanRatio').length > 1;
  return scheme.groups.flatMap((row) => ratioObstacle(row, several ? under : ''));
}

function editsObstacle({ segment, against }: MarketEdits, input: RebateInput, over: boolean): Obstacle[] {
  const final = over && against?.quarter === input.quarter && input.daysWithoutEdits === 0;
  if (against && !against.sustainable) {
    const words = `edits in ${segment} are above both thresholds of ${against.quarter}`;
    return [{ state: final ? 'lost' : 'atRisk', words }];
  }
  if (final || !over) return [];
  return against?.quarter === input.quarter
    ? [{ state: 'undetermined', words: `edits in ${segment} were not recorded on every day` }]
    : [{ state: 'undetermined', words: `the peers' edits in ${segment} are awaited`, needs: 'peers' }];
}

function missingInput({ blankDays, periods }: RebateInput, inDoubt: boolean): Obstacle[] {
  const unjudged = periods.flatMap(({ groups }) => groups.filter(({ state }) => state === null));
  const unmarked = [...new Set(unjudged.map(({ group }) => group))];
  const obstacles: Obstacle[] = [];
  if (periods.length === 0)
    obstacles.push({ state: 'undetermined', words: 'no working day of it is on record', needs: 'history' });
  if (blankDays > 0 && inDoubt) {
    const words = `${blankDays} working ${blankDays === 1 ? 'day has' : 'days have'} no record`;
    obstacles.push({ state: 'undetermined', words, needs: 'history' });
  }
  if (unmarked.length > 0)
    obstacles.push({
      state: 'undetermined',
      words: `no pass mark is set for ${unmarked.join(', ')}`,
      needs: 'passMark',
    });
  return obstacles;
}

function lineOf(
  state: OutlookState,
  obstacles: readonly Obstacle[],
  { quarter, edits }: RebateInput,
): string {
  const [first, ...others] = obstacles;
  if (state === 'met') return `The ${quarter} rebate is earned, by our figures.`;
  if (!first) {
    const unjudged = edits.some(({ against }) => !against);
    return `On course for the ${quarter} rebate${unjudged ? '; edits have no thresholds to be judged by yet' : ''}.`;
  }
  const verdict = state === 'lost' ? 'out of reach' : state === 'atRisk' ? 'at risk' : 'undetermined';
  const more = others.length > 0 ? ` (1 of ${obstacles.length} obstacles)` : '';
  return `The ${quarter} rebate is ${verdict}: ${first.words}${more}.`;
}

export function rebateOf(input: RebateInput): Rebate {
  const { over } = input;
  const scored = input.periods
    .toSorted((a, b) => a.judgedOver.localeCompare(b.judgedOver))
    .flatMap(obstaclesIn);
  const found = [
    ...missingInput(
      input,
      scored.some(({ state }) => state === 'undetermined'),
    ),
    ...scored,
    ...input.edits.flatMap((edits) => editsObstacle(edits, input, over)),
  ];
  if (over && input.edits.length === 0 && input.daysWithoutEdits > 0)
    found.push({ state: 'undetermined', words: 'no edits were recorded' });
  const obstacles = (['lost', 'atRisk', 'undetermined'] as const).flatMap((state) =>
    found.filter((obstacle) => obstacle.state === state),
  );
  const state = worstOf([over ? 'met' : 'onCourse', ...obstacles.map((obstacle) => obstacle.state)]);
  return { quarter: input.quarter, state, line: lineOf(state, obstacles, input), obstacles };
}
