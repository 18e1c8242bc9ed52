// The zone of a file's times that have no offset.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { DEFAULT_ZONE, fromWallIn, HOUR_US, type EpochUs } from '../../../shared/market/time';
import { shown, ValueError } from './file-error';
import { note, type ReadOptions, type Source } from './source';

/** All of them change their clocks at the same instant. */
const HOURS_BEHIND_BRUSSELS = { brussels: 0, london: 1, helsinki: -1 };

/** The first that fits. Null is a zone that cannot be read, or not with certainty: GMT+1 may or may not keep summer time. */
const NAMES: [RegExp, TimeZone | null][] = [
  [/(utc|gmt) ?[+\-−] ?0*[1-9]/i, null],
  [/utc|gmt|zulu|^z$|\(z\)/i, 'utc'],
  [/london|dublin|lisbon|(?<![a-z])(ldn|uk|bst|wes?t)(?![a-z])/i, 'london'],
  [/helsinki|athens|(?<![a-z])ees?t(?![a-z])/i, 'helsinki'],
  [
    /brussels|paris|frankfurt|berlin|amsterdam|milan|rome|madrid|copenhagen|(?<![a-z])(ces?t|mes?z)(?![a-z])/i,
    'brussels',
  ],
  [
    /new.?york|eastern|pacific|chicago|tokyo|singapore|hong.?kong|sydney|moscow|(america|asia|australia|europe)\//i,
    null,
  ],
  [/(?<![a-z])(nyc?|et|[ecp][sd]t|jst|hkt|sgt|ist|msk|ae[sd]t)(?![a-z])|(?<![\d:])[+−]\d\d:?\d\d/i, null],
];

function zoneNamedIn(text: string): TimeZone | null | undefined {
  return NAMES.find(([name]) => name.test(text))?.[1];
}

export function fromWall(wallUs: number, zone: TimeZone): EpochUs {
  return zone === 'utc' ? wallUs : fromWallIn(DEFAULT_ZONE, wallUs + HOURS_BEHIND_BRUSSELS[zone] * HOUR_US);
}

/** Undefined where the text names none. */
export function zoneIn(text: string, { zoneInDoubt }: ReadOptions): TimeZone | undefined {
  const named = zoneNamedIn(text);
  if (named !== null) return named;
  if (zoneInDoubt) return zoneInDoubt;
  throw new ValueError(`${shown(text.trim())} names a time zone that leaves the times in doubt`, 'timeZone');
}

/** The user's choice, else what the headings of the dates and times say. */
export function zoneUnder(options: ReadOptions, headings: readonly string[]): TimeZone | undefined {
  if (options.timeZone) return options.timeZone;
  const [zone, other] = new Set(headings.flatMap((heading) => zoneIn(heading, options) ?? []));
  if (other) throw new ValueError(`the headings name two time zones, ${zone} and ${other}`, 'timeZone');
  return zone;
}

/** A title is too loose to decide, and earns a note. */
export function noteZoneInTitles(source: Source, titles: readonly string[], assumed: string): void {
  const title = titles.find(
    (it) => /time/i.test(it) && zoneNamedIn(it) !== undefined && zoneNamedIn(it) !== 'brussels',
  );
  if (title)
    note(source, `a title says ${shown(title.trim())}, but times with no offset were read as ${assumed}`);
}
