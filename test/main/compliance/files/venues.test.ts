import { expect, test } from 'vitest';
import { evaluate, type EvaluateOptions } from '../../../../src/main/compliance/evaluate/evaluate';
import { changesIn, fileOf } from './support';

const OLO = 'BE0000352618';
const HEADINGS = 'time,venue,isin,quote_id,bid,bid_size,ask,ask_size';
const quoted = (time: string, venue: string) => `2022-03-15T${time}:00,${venue},${OLO},A,93.35,10,93.45,10`;
const pulled = (time: string, venue: string) => `2022-03-15T${time}:00,${venue},${OLO},A,,,,`;
const ROWS = [
  quoted('08:00', 'MTS'),
  quoted('08:30', 'BrokerTec'),
  pulled('09:00', 'mts'),
  pulled('10:00', 'BrokerTec'),
];

function scored(rows: string[], options: EvaluateOptions) {
  const { days, notes } = evaluate(fileOf([HEADINGS, ...rows]), options);
  return { seconds: days.find(({ isin }) => isin === OLO).quotedSeconds, notes: notes.join('\n') };
}

test('the rows of other venues are left out and counted', () => {
  const { seconds, notes } = scored(ROWS, { venues: ['mts'] });
  expect(seconds).toBe(3600);
  expect(notes).toContain('left out as other venues: BrokerTec (2 rows)');
});

test('one id on two venues is two quotes', () => {
  expect(scored(ROWS, { venues: ['MTS', 'BrokerTec'] }).seconds).toBe(7200);
});

test('a venue that the log does not have is refused', () => {
  expect(() => scored(ROWS, { venues: ['Eurex'] })).toThrow("no row is of Eurex; the log's venues are MTS");
});

test('an empty cell is not every venue', () => {
  const rows = [quoted('08:00', 'MTS'), pulled('09:00', 'MTS'), quoted('10:00', '')];
  expect(() => scored(rows, {})).toThrow('MTS (2 rows), none named (1 row)');
  expect(scored(rows, { venues: ['MTS'] }).seconds).toBe(3600);
});

test('a log that names no venue is of the one that is given', () => {
  const log = fileOf(['time,isin,bid,bid_size,ask,ask_size', `2022-03-15 09:00,${OLO},99,10,99.1,10`]);
  expect(changesIn(log)[0].venue).toBeUndefined();
  expect(changesIn(log, { venues: ['MTS'] })[0].venue).toBe('MTS');
});
