import { expect, test } from 'vitest';
import { changesIn, fileOf } from './support';

const OLO = 'BE0000352618';
const HEADINGS = 'time,isin,bid,bid_size,ask,ask_size';
const utcUs = (time: string) => Date.parse(`${time}Z`) * 1000;
const timedUnder = (heading: string, time: string) =>
  fileOf([HEADINGS.replace('time', heading), `${time},${OLO},99,10,99.1,10`]);

function notesOn(lines: string[]) {
  const notes: string[] = [];
  changesIn(fileOf(lines), { onNote: (note) => notes.push(note) });
  return notes.join('\n');
}

test.each([
  ['Time (London)', '2022-03-15 14:00:00', '2022-03-15T14:00'],
  ['Time (London)', '15/07/2022 14:00', '2022-07-15T13:00'],
  ['Timestamp (EET)', '2022-03-15 14:00:00', '2022-03-15T12:00'],
  ['Time (Helsinki)', '2022-07-15 14:00:00+02:00', '2022-07-15T12:00'],
  ['Time (CEST)', '2022-07-15 14:00:00', '2022-07-15T12:00'],
])('under %s, %s is %s UTC', (heading, time, utc) => {
  expect(changesIn(timedUnder(heading, time))[0].atUs).toBe(utcUs(utc));
});

test.each(['Time (GMT+1)', 'Time (New York)'])('%s needs the option', (heading) => {
  const log = timedUnder(heading, '2022-03-15 14:00');
  expect(() => changesIn(log)).toThrow('--time-zone');
  expect(changesIn(log, { timeZone: 'brussels' })[0].atUs).toBe(utcUs('2022-03-15T13:00'));
});

test('a zone in a title is noted', () => {
  expect(notesOn(['All times are UTC', HEADINGS, `2022-03-15 14:00,${OLO},99,10,99.1,10`])).toContain(
    'read as Brussels time',
  );
});

test.each([
  ['(000s)', '2500'],
  ['(kEUR)', '10000', 10e6],
  ['(EUR m)', '2.5'],
])('sizes under %s', (unit, size, micros = 2.5e6) => {
  const log = fileOf([
    `time,isin,bid,Bid size ${unit},ask,Ask size ${unit}`,
    `2022-03-15 14:00,${OLO},99,${size},99.1,${size}`,
  ]);
  expect(changesIn(log)[0].bid.size).toBe(micros);
});

test('a dash is an empty cell, and liquidity provision is the flag', () => {
  const log = fileOf([`${HEADINGS},Liquidity Provision`, `2022-03-15 14:00,${OLO},-, - ,99.1,10,N`]);
  expect(changesIn(log)).toMatchObject([{ bid: null, ask: { size: 10e6 }, marketMaking: false }]);
});

test('a status that ends a quote or casts doubt on the figures is noted', () => {
  const notes = notesOn([
    `${HEADINGS},status`,
    `2022-03-15 09:00,${OLO},99,10,99.1,10,live`,
    `2022-03-15 10:00,${OLO},,,,,suspended`,
    `2022-03-15 11:00,${OLO},99,10,99.1,10,Cancelled`,
    `2022-03-15 12:00,${OLO},,,,,unobserved`,
  ]);
  expect(notes).toMatch(/1 row with prices read as a withdrawal.*line 4/);
  expect(notes).toMatch(/1 span marked "unobserved" counted as not quoted.*line 5/);
});
