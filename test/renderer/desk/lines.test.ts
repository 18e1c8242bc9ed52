import { expect, test } from 'vitest';
import {
  isinsBetween,
  linesOf,
  NOT_TRADING,
  type Filter,
} from '../../../src/renderer/features/desk/sheet/lines';
import type { InstrumentView } from '../../../src/shared/desk/api';

const INSTRUMENTS = [
  { isin: 'BE0000000001', description: 'BGB 4 28/03/22', group: 'BE', maturity: '2022-03-28', terms: null },
  { isin: 'BE0000020310', description: 'BGB 0.8 22/06/25', group: 'BE', maturity: '2025-06-22', terms: {} },
  { isin: 'BE0000352618', description: 'BGB 0 22/10/31', group: 'BE', maturity: '2031-10-22', terms: {} },
  {
    isin: 'FI4000507231',
    description: 'RFGB 0.125 15/09/31',
    group: 'FI',
    maturity: '2031-09-15',
    terms: {},
  },
] as InstrumentView[];
const [MATURED, SHORT, LONG, FINNISH] = INSTRUMENTS.map(({ isin }) => isin);

const lines = (filter: Partial<Filter>) =>
  linesOf(INSTRUMENTS, { search: '', only: null, folded: new Set(), ...filter });
const ids = (filter: Partial<Filter>) => lines(filter).map(({ id }) => id);

test('what does not trade comes last', () => {
  expect(ids({})).toEqual(['BE', SHORT, LONG, 'FI', FINNISH, NOT_TRADING, MATURED]);
});

test('a search finds a year, a coupon with a comma, or part of an ISIN, even in a folded group', () => {
  expect(ids({ search: '2031', folded: new Set(['FI']) })).toEqual(['BE', LONG, 'FI', FINNISH]);
  expect(ids({ search: 'bgb 0,8' })).toEqual(['BE', SHORT]);
  expect(ids({ search: '352618' })).toEqual(['BE', LONG]);
});

test("a range over an open group's line takes only the rows within it, and a folded group whole", () => {
  expect(isinsBetween(lines({}), 3, 2)).toEqual([LONG]);
  expect(isinsBetween(lines({ folded: new Set(['FI']) }), 2, 3)).toEqual([LONG, FINNISH]);
});

test('To do keeps the order of its ranking across groups, folded or not', () => {
  const only = new Set([LONG, FINNISH, SHORT]);
  expect(ids({ only, ranked: true, folded: new Set(['FI']) })).toEqual([LONG, FINNISH, SHORT]);
});
