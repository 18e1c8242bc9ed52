import data from '../../../resources/calendars/calendars.json';
import { parseShipped } from '../base/shipped';
import { InputError } from '../base/errors';
import { Calendar, calendarSchema } from './calendar';

const calendars = data.map((entry) => new Calendar(parseShipped(calendarSchema, entry)));

export const CALENDAR_IDS = calendars.map((calendar) => calendar.data.id);
export const COUNTRIES = calendars.flatMap((calendar) => calendar.data.country ?? []).sort();

export function calendarNamed(id: string): Calendar {
  const found = calendars.find((calendar) => calendar.data.id === id);
  if (!found) throw new InputError(`no calendar is named "${id}"; there are ${CALENDAR_IDS.join(', ')}`);
  return found;
}

export function bankCalendarOf(country: string): Calendar {
  const code = country.toUpperCase().replace('UK', 'GB');
  const found = calendars.find((calendar) => calendar.data.country === code);
  if (found) return found;
  throw new InputError(
    `no bank holidays are known for "${country}", only for ${COUNTRIES.join(', ')}; list them as exemptions instead`,
  );
}
