import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { calendarNamed } from '../../../src/shared/market/calendars';
import { datesBetween, weekdayOf } from '../../../src/shared/market/dates';
import { terminalDate, terminalInstant, formatUtc } from '../../../src/shared/market/time';

const rows = readFileSync('test/fixtures/calendars.csv', 'utf8')
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(','));
const weekdays = datesBetween('2018-01-01', '2035-12-31').filter((date) => weekdayOf(date) % 6 !== 0);

test.each([...new Set(rows.map(([name]) => name))])('the %s calendar has the reference holidays', (name) => {
  const expected = rows.filter(([calendar]) => calendar === name).map(([, date]) => date);
  expect(weekdays.filter((date) => !calendarNamed(name).isBusinessDay(date))).toEqual(expected);
});

test('Brussels time follows summer time', () => {
  expect(formatUtc(terminalInstant('2022-03-25', '08:00'))).toBe('2022-03-25T07:00:00.000000Z');
  expect(formatUtc(terminalInstant('2022-03-28', '08:00'))).toBe('2022-03-28T06:00:00.000000Z');
  expect(terminalDate(Date.UTC(2022, 2, 28, 22) * 1000)).toBe('2022-03-29');
});
