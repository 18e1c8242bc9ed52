// Where the venue's report and our figures differ by more than the report's rounding.
import { COARSEST } from '../../obligations/dispute';
import type { SchemeDay } from '../../obligations/results';
import { REPORTED_FIGURES, type ReportedFigure, type Reported } from '../../obligations/reported';

const FINEST = 1e-6;

function toleranceOf(figure: ReportedFigure, reported: string): number {
  const lastPlace = 10 ** -(reported.split('.')[1]?.length ?? 0);
  return Math.max(FINEST, Math.min(lastPlace, COARSEST[figure]));
}

/** Our figure, as a range where the cap is not final. With nothing quoted, a report gives zero. */
function oursOf(day: SchemeDay, figure: ReportedFigure): [least: number, most: number] {
  if (figure !== 'ratio') return [day[figure] ?? 0, day[figure] ?? 0];
  const { ratio, possibleRatio, capBasis } = day;
  return [ratio, capBasis === 'final' ? ratio : possibleRatio];
}

/** None where the terminal observed nothing, since the venue's figures then stand in for ours. */
export function differingFigures(day: SchemeDay, theirs: Reported): ReportedFigure[] {
  if (day.source === 'venue' || day.source === 'none') return [];
  return REPORTED_FIGURES.filter((figure) => {
    const reported = theirs[figure];
    if (reported === undefined) return false;
    const [least, most] = oursOf(day, figure);
    const tolerance = toleranceOf(figure, reported);
    return Number(reported) < least - tolerance || Number(reported) > most + tolerance;
  });
}
