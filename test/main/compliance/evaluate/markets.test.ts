import { expect, test } from 'vitest';
import { calc } from '../../../../src/main/compliance/evaluate/calc';
import { readQuoteLog } from '../../../../src/main/compliance/files/quote-log';
import { readRulebooks } from '../../../../src/main/compliance/files/rulebook';
import { importInto } from '../../../../src/main/hosts/cli/import-target';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { rulebookText } from '../../../../src/shared/rulebook/file';
import { GILT, LONDON } from '../../../support/markets';
import { tempDir } from '../../../support/temp-dir';
import { fileOf } from '../files/support';

test('calc knows the classes of each market that is named, beside the built-in ones', () => {
  const rows = ['BTP', 'GILT', 'OLO'].map((name) => `${name},4,2032-03-01,2026-09-08,100`);
  const file = fileOf(['class,coupon,maturity,trade_date,clean_price', ...rows]);
  const results = calc(file, { rulebook: ['mts-italy', 'mts-uk'] });
  expect(results.map((it) => it.settlement_date)).toEqual(['2026-09-10', '2026-09-09', '2026-09-10']);
  const expected = [(2 * 9) / 181, (2 * 8) / 181, (4 * 193) / 365];
  results.forEach((it, at) => expect(it.accrued_per_100).toBeCloseTo(expected[at], 12));
});

test('two rulebooks of one market cannot start on the same day', () => {
  expect(() => readRulebooks(['mts-uk', fileOf(rulebookText(LONDON))])).toThrow('one rulebook at a time');
});

test("a row belongs to the date in its market's zone", () => {
  const library = {
    ...BUILT_IN_RULES,
    forcedRulebooks: [{ ...LONDON, timeZone: 'Asia/Tokyo' }],
    lists: [{ validFrom: '2022-01-01', source: '', instruments: [GILT] }],
  };
  const log = fileOf([
    'time,isin,bid,bid_size,ask,ask_size',
    `2022-03-14T22:45:00Z,${GILT.isin},99,5,99.1,5`,
  ]);
  const dates: string[] = [];
  readQuoteLog(log, library, {}, (date) => dates.push(date));
  expect(dates).toEqual(['2022-03-15']);
});

test('importing a shipped rulebook by its id turns its market on', async () => {
  const dataDir = tempDir();
  await importInto(dataDir, 'live', 'rulebook', ['mts-uk'], { validFrom: '2026-03-02' });
  const { facts } = new FirmLog(dataDir, 'live');
  const markets = (date: string) => facts.rulesOn(date).rulebooks.map(({ market }) => market);
  expect(['2026-02-27', '2026-03-02'].map(markets)).toEqual([['MTSAM'], ['MTSAM', 'GB']]);
});
