import { z } from 'zod';
import { getOrCreate } from '../base/collections';
import { addDays, dateOf, dateSchema, weekdayOf, yearOf, type IsoDate } from './dates';

const monthDay = z.string().regex(/^\d\d-\d\d$/);
const named = { name: z.string(), fromYear: z.int().optional(), toYear: z.int().optional() };

const holidaySchema = z.union([
  // `substituted`: on a weekend, the next free weekday is the holiday.
  z.strictObject({ ...named, on: monthDay, substituted: z.boolean().optional() }),
  z.strictObject({ ...named, afterEaster: z.int() }),
  z.strictObject({ ...named, weekday: z.int().min(0).max(6), onOrAfter: monthDay }),
]);
type Holiday = z.infer<typeof holidaySchema>;

export const calendarSchema = z.strictObject({
  id: z.string(),
  /** The ISO code of the country whose bank holidays these are. */
  country: z.string().length(2).optional(),
  holidays: z.array(holidaySchema),
  added: z.array(dateSchema).default([]),
  removed: z.array(dateSchema).default([]),
});
type CalendarData = z.infer<typeof calendarSchema>;

/** Gauss's computus with Lichtenberg's corrections. */
function easterSunday(year: number): IsoDate {
  const century = Math.floor(year / 100);
  const leapShift = Math.floor((3 * century + 3) / 4);
  const golden = year % 19;
  const seed = (19 * golden + 15 + leapShift - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = dateOf(year, 3, 21 + seed - Math.floor((seed + Math.floor(golden / 11)) / 29));
  return addDays(fullMoon, 7 - weekdayOf(fullMoon));
}

function isWeekend(date: IsoDate): boolean {
  return weekdayOf(date) % 6 === 0;
}

function dateIn(year: number, holiday: Holiday, taken: ReadonlySet<IsoDate>): IsoDate {
  if ('afterEaster' in holiday) return addDays(easterSunday(year), holiday.afterEaster);
  if ('weekday' in holiday) {
    const earliest = `${year}-${holiday.onOrAfter}`;
    return addDays(earliest, (holiday.weekday - weekdayOf(earliest) + 7) % 7);
  }
  let date = `${year}-${holiday.on}`;
  while (holiday.substituted && (isWeekend(date) || taken.has(date))) date = addDays(date, 1);
  return date;
}

/** Business days, computed by rule so that they do not run out. */
export class Calendar {
  private readonly byYear = new Map<number, Set<IsoDate>>();

  constructor(readonly data: CalendarData) {}

  isBusinessDay(date: IsoDate): boolean {
    const year = yearOf(date);
    return !isWeekend(date) && !getOrCreate(this.byYear, year, () => this.holidaysIn(year)).has(date);
  }

  /** The same calendar, closed on further dates. */
  closedOn(dates: readonly IsoDate[] = []): Calendar {
    if (dates.length === 0) return this;
    const { added, removed } = this.data;
    return new Calendar({
      ...this.data,
      added: [...added, ...dates],
      removed: removed.filter((date) => !dates.includes(date)),
    });
  }

  addBusinessDays(date: IsoDate, count: number): IsoDate {
    let result = date;
    for (let left = Math.abs(count); left > 0;) {
      result = addDays(result, Math.sign(count));
      if (this.isBusinessDay(result)) left--;
    }
    return result;
  }

  private holidaysIn(year: number): Set<IsoDate> {
    const dates = new Set<IsoDate>();
    for (const holiday of this.data.holidays) {
      const inForce = year >= (holiday.fromYear ?? year) && year <= (holiday.toYear ?? year);
      if (inForce) dates.add(dateIn(year, holiday, dates));
    }
    for (const date of this.data.added) dates.add(date);
    for (const date of this.data.removed) dates.delete(date);
    return dates;
  }
}
