// Dates and times as people and spreadsheets write them. `03/04/2022` needs a clue or an option.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { dateOf, dayNumber, type IsoDate } from '../../../shared/market/dates';
import {
  DAY_US,
  DEFAULT_ZONE,
  fromWallIn,
  MINUTE_US,
  SECOND_US,
  type EpochUs,
} from '../../../shared/market/time';
import { leadingClock, tidied } from '../../../shared/market/written-times';
import { shown, ValueError } from './file-error';
import { fromWall } from './time-zone';

export type DateOrder = 'day-first' | 'month-first';
/** Settles a date whose day and month could be swapped; undefined where nothing does. */
export type OrderFinder = () => DateOrder | undefined;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)|^(\d{4})(\d\d)(\d\d)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_NAME = /^(\d\d?)[-. ]+([a-z]{3})[a-z]*[-., ]+(\d{4}|\d\d)(?!\d)/i;
const NAME_DAY = /^([a-z]{3})[a-z]*[. ]+(\d\d?),? (\d{4})(?!\d)/i;
const OFFSET = /^(?:utc|gmt)?([+-])(\d\d):?(\d\d)?$/;
const NAMED_OFFSETS = new Map([
  ['z', 0],
  ['utc', 0],
  ['gmt', 0],
  ['cest', 120],
]);
const [FIRST_YEAR, LAST_YEAR] = [1990, 2099];

function realDate(year: number, month: number, day: number): IsoDate | undefined {
  if (year < 1900 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  const date = dateOf(year, month, day);
  return Number(date.slice(8)) === day ? date : undefined;
}

function fullYear(text = ''): number {
  return Number(text) + (text.length === 2 ? 2000 : 0);
}

function monthNamed(name = ''): number {
  return MONTHS.indexOf(name.toLowerCase()) + 1;
}

export function orderClue(text: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(tidied(text)) ?? [];
  if (Number(first) > 12) return 'day-first';
  return Number(second) > 12 ? 'month-first' : undefined;
}

function yearLastDate(match: RegExpExecArray, findOrder: OrderFinder): IsoDate | undefined {
  const [first, second, year] = [Number(match[1]), Number(match[3]), fullYear(match[4])];
  // Nobody writes the month first with dots.
  const order = first === second || match[2] === '.' ? 'day-first' : (findOrder() ?? orderClue(match[0]));
  if (!order) {
    throw new ValueError(
      `${shown(match[0])} could be day first or month first, and no other date says which`,
      'dateOrder',
    );
  }
  const date = order === 'day-first' ? realDate(year, second, first) : realDate(year, first, second);
  if (!date) throw new ValueError(`${shown(match[0])} is no date when read ${order.replace('-', ' ')}`);
  return date;
}

/** The date at the start of `text`, and what follows it. */
function leadingDate(text: string, findOrder: OrderFinder): { date: IsoDate; rest: string } {
  let date: IsoDate | undefined;
  let match: RegExpExecArray | null;
  if ((match = YEAR_FIRST.exec(text))) {
    const [year = 0, month = 0, day = 0] = match.slice(match[1] ? 1 : 4).map(Number);
    date = realDate(year, month, day);
  } else if ((match = YEAR_LAST.exec(text))) {
    date = yearLastDate(match, findOrder);
  } else if ((match = DAY_NAME.exec(text))) {
    date = realDate(fullYear(match[3]), monthNamed(match[2]), Number(match[1]));
  } else if ((match = NAME_DAY.exec(text))) {
    date = realDate(fullYear(match[3]), monthNamed(match[1]), Number(match[2]));
  }
  if (match && date) return { date, rest: text.slice(match[0].length).replace(/^(T|-|,? +)/i, '') };
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    throw new ValueError(
      `${shown(text)} looks like a spreadsheet's serial number; format the column as a date`,
    );
  }
  throw new ValueError(`${shown(text)} is not a date such as 2022-03-15`);
}

function offsetMinutes(text: string): number | undefined {
  const [, sign, hours, minutes = '0'] = OFFSET.exec(text) ?? [];
  if (!sign || Number(hours) > 14 || Number(minutes) > 59) return NAMED_OFFSETS.get(text);
  return (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
}

export function parseDate(text: string, findOrder: OrderFinder): IsoDate {
  const { date, rest } = leadingDate(tidied(text), findOrder);
  const clock = leadingClock(rest);
  if (rest === '' || (clock?.elapsedUs === 0 && clock.rest === '')) return date;
  throw new ValueError(`${shown(text)} is not a date alone`);
}

export function isClockAlone(text: string): boolean {
  return /^\d\d?:/.test(text);
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970: in these years, the length says which. */
function epochInstant(text: string): EpochUs | undefined {
  const match = /^([1-3]\d{9})(?:\.(\d{1,9})|((?:\d{3}){0,3}))$/.exec(text);
  const fraction = match?.[2] ?? match?.[3] ?? '';
  return match ? Number(match[1]) * SECOND_US + Number(fraction.padEnd(6, '0').slice(0, 6)) : undefined;
}

export function isPossibleDate(date: IsoDate): boolean {
  return date >= String(FIRST_YEAR) && date <= `${LAST_YEAR}-12-31`;
}

/** A time with no offset is in `fileZone`. */
export function parseInstant(text: string, findOrder: OrderFinder, fileZone: TimeZone): EpochUs {
  const value = tidied(text);
  const epoch = epochInstant(value);
  if (epoch !== undefined) return epoch;
  if (isClockAlone(value))
    throw new ValueError(`${shown(text)} has no date, and the file has no date column`);
  const { date, rest } = leadingDate(value, findOrder);
  const clock = leadingClock(rest);
  if (!clock) throw new ValueError(`${shown(text)} is not a date and time such as 2022-03-15T09:00:00`);
  if (!isPossibleDate(date)) {
    throw new ValueError(`${shown(text)} is not between ${FIRST_YEAR} and ${LAST_YEAR}`);
  }
  const wallUs = dayNumber(date) * DAY_US + clock.elapsedUs;
  const zone = clock.rest.toLowerCase();
  if (zone === '') return fromWall(wallUs, fileZone);
  // People write CET all year round.
  if (zone === 'cet') return fromWallIn(DEFAULT_ZONE, wallUs);
  const offset = offsetMinutes(zone);
  if (offset === undefined)
    throw new ValueError(`${shown(clock.rest)} in ${shown(text)} is not an offset such as +01:00`);
  return wallUs - offset * MINUTE_US;
}
