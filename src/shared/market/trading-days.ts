import { calendarNamed } from './calendars';
import { addDays, type IsoDate } from './dates';

/** The next day on which any of the markets trades. */
export function nextTradingDay(date: IsoDate): IsoDate {
  const euro = calendarNamed('TARGET').addBusinessDays(date, 1);
  const danish = calendarNamed('Denmark').addBusinessDays(date, 1);
  return euro < danish ? euro : danish;
}

export function previousTradingDay(date: IsoDate): IsoDate {
  const euro = calendarNamed('TARGET').addBusinessDays(date, -1);
  const danish = calendarNamed('Denmark').addBusinessDays(date, -1);
  return euro > danish ? euro : danish;
}

export function isTradingDay(date: IsoDate): boolean {
  return nextTradingDay(addDays(date, -1)) === date;
}
