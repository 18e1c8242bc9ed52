// The zone of a log's times that have no offset.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { fromBrusselsWall, HOUR_US, type EpochUs } from '../../../shared/market/time';
import { FileError, shown } from './file-error';
import type { Header } from './header';
import { note, type Source } from './source';

/** All of them change their clocks at the same instant. */
const HOURS_BEHIND_BRUSSELS = { brussels: 0, london: 1, helsinki: -1 };

/** The first that fits. Null is a zone that cannot be read, or not with certainty: GMT+1 may or may not keep summer time. */
const NAMES: [RegExp, TimeZone | null][] = [
  [/(utc|gmt) ?[+\-−] ?0*[1-9]/i, null],
  [/utc|gmt/i, 'utc'],
  [/london|(?<![a-z])(ldn|uk|bst)(?![a-z])/i, 'london'],
  [/helsinki|(?<![a-z])ees?t(?![a-z])/i, 'helsinki'],
  [/new.?york|eastern|chicago|tokyo|singapore|hong.?kong|(?<![a-z])(ny|e[sd]t|jst|hkt|sgt)(?![a-z])/i, null],
];

function zoneNamedIn(text: string): TimeZone | null | undefined {
  return NAMES.find(([name]) => name.test(text))?.[1];
}

export function fromWall(wallUs: number, zone: TimeZone): EpochUs {
  return zone === 'utc' ? wallUs : fromBrusselsWall(wallUs + HOURS_BEHIND_BRUSSELS[zone] * HOUR_US);
}

/** The user's choice, else what the heading says, else Brussels. A title is too loose to decide, and earns a note. */
export function timeZoneOf(source: Source, { line, titles }: Header, heading: string): TimeZone {
  if (source.options.timeZone) return source.options.timeZone;
  const named = zoneNamedIn(heading);
  if (named === null) {
    const cause = 'the heading names a time zone that leaves the times in doubt';
    throw new FileError(source.name, { line, column: heading, cause, settledBy: 'timeZone' });
  }
  if (named) return named;
  const title = titles.find((it) => /time/i.test(it) && zoneNamedIn(it) !== undefined);
  if (title)
    note(source, `a title says ${shown(title.trim())}, but times with no offset were read as Brussels time`);
  return 'brussels';
}
