import { z } from 'zod';

/** `YYYY-MM-DD`; such strings sort and compare as dates. */
export type IsoDate = string;
export const dateSchema = z.iso.date();

const DAY_MS = 86_400_000;
// Writing a date takes a microsecond, and coupon schedules ask for the same ones again and again.
const writtenDates = new Map<number, IsoDate>();
const MAX_WRITTEN_DATES = 20_000;

export function dayNumber(date: IsoDate): number {
  return Date.parse(date) / DAY_MS;
}

export function dateOfDayNumber(day: number): IsoDate {
  let date = writtenDates.get(day);
  if (date !== undefined) return date;
  if (writtenDates.size === MAX_WRITTEN_DATES) writtenDates.clear();
  writtenDates.set(day, (date = new Date(day * DAY_MS).toISOString().slice(0, 10)));
  return date;
}

export function dateOf(year: number, month: number, day: number): IsoDate {
  return dateOfDayNumber(Date.UTC(year, month - 1, day) / DAY_MS);
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return dateOfDayNumber(dayNumber(date) + days);
}

/** Keeps the day of the month, or takes the last day of a shorter month. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const month = Number(date.slice(5, 7)) + months;
  const moved = dateOf(yearOf(date), month, Number(date.slice(8)));
  const monthEnd = dateOf(yearOf(date), month + 1, 0);
  return moved > monthEnd ? monthEnd : moved;
}

export function addYears(date: IsoDate, years: number): IsoDate {
  return addMonths(date, 12 * years);
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return dayNumber(to) - dayNumber(from);
}

export function datesBetween(from: IsoDate, to: IsoDate): IsoDate[] {
  return Array.from({ length: Math.max(0, daysBetween(from, to) + 1) }, (_, days) => addDays(from, days));
}

/** Sunday is 0. */
export function weekdayOf(date: IsoDate): number {
  return new Date(date).getUTCDay();
}

export function yearOf(date: IsoDate): number {
  return Number(date.slice(0, 4));
}

export interface Period {
  name: string;
  first: IsoDate;
  last: IsoDate;
}

export function monthOf(date: IsoDate): Period {
  const name = date.slice(0, 7);
  return { name, first: `${name}-01`, last: dateOf(yearOf(date), Number(date.slice(5, 7)) + 1, 0) };
}

export function quarterOf(date: IsoDate): Period {
  const year = yearOf(date);
  const quarter = Math.ceil(Number(date.slice(5, 7)) / 3);
  return {
    name: `${year}-Q${quarter}`,
    first: dateOf(year, quarter * 3 - 2, 1),
    last: dateOf(year, quarter * 3 + 1, 0),
  };
}
