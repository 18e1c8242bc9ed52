import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { calc } from '../../../../src/main/compliance/evaluate/calc';
import { evaluate } from '../../../../src/main/compliance/evaluate/evaluate';
import { fileOf } from '../files/support';
import { CASE_NAMES, expectFiguresOfCase, filesOfCase } from '../../../support/cases';

test.each(CASE_NAMES)('%s', (name) => {
  const { quotes, ...others } = filesOfCase(name);
  expectFiguresOfCase(name, evaluate(quotes, others));
});

test.each(['clean_price', 'yield_pct'])('calc matches QuantLib, given the trade date and %s', (given) => {
  const rows = parse(readFileSync('test/fixtures/bond-math.csv'), { columns: true });
  const names = ['class', 'coupon', 'maturity', 'trade_date', given];
  const results = calc(fileOf([names.join(), ...rows.map((row) => names.map((name) => row[name]).join())]));
  expect(results.map((row) => row.settlement_date)).toEqual(rows.map((row) => row.settlement_date));
  const worst = (name: string) =>
    Math.max(...rows.map((row, at) => Math.abs(results[at][name] - Number(row[name]))));
  expect(worst('yield_pct')).toBeLessThan(1e-7);
  for (const name of ['clean_price', 'accrued_per_100', 'modified_duration'])
    expect(worst(name)).toBeLessThan(1e-9);
});

test('calc takes the settlement date over the trade date, and the price unless the yield is given', () => {
  const headings = 'class,coupon,maturity,trade_date,settlement_date,clean_price,yield_pct,given';
  const row = 'BTC,0,2022-12-27,2022-03-15,2022-01-01,100,25';
  expect(calc(fileOf([headings, `${row},`, `${row},yield_pct`]))).toMatchObject([
    { settlement_date: '2022-01-01', clean_price: 100, yield_pct: 0 },
    { clean_price: 80, yield_pct: 25 },
  ]);
});

test('calc accrues a long first coupon over both of its periods', () => {
  const headings = 'class,coupon,maturity,settlement_date,clean_price,accrual_start,first_coupon';
  const [row] = calc(fileOf([headings, 'OLO,3.65,2031-06-22,2021-07-02,100,2021-06-12,2022-06-22']));
  expect(row.accrued_per_100).toBeCloseTo(0.2, 12);
});

test.each([
  ['OLO,1,2022-03-17,2022-03-15,100', 'column maturity: settlement on 2022-03-17 is not before maturity'],
  ['OLO,1,2030-03-17,2022-03-15,-5', 'column clean_price: -5 is not a possible price'],
  ['OLO,1,2030-03-17,2022-03-15,', 'column clean_price: the row has neither a price nor a yield'],
  ['BUND,1,2030-03-17,2022-03-15,100', 'column class: "BUND" is not one of the classes'],
  [
    'gilt,1,2030-03-17,2022-03-15,100',
    'column class: "gilt" is not one of the classes OLO, BTC, BFS, RFG, FBB, DKB, DKL, DIL, DKT. It is a class of MTS UK',
  ],
])('calc refuses %s', (row, message) => {
  expect(() => calc(fileOf(['class,coupon,maturity,trade_date,clean_price', row]))).toThrow(
    `line 2, ${message}`,
  );
});
