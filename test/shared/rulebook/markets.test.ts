import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { changeOf, type RuleDraft } from '../../../src/shared/compliance/rule-changes/drafts';
import { withChange } from '../../../src/shared/compliance/rule-changes/library';
import { blanksOf, withSupplied } from '../../../src/shared/compliance/rule-changes/supplied';
import { bankCalendarOf } from '../../../src/shared/market/calendars';
import { datesBetween, weekdayOf } from '../../../src/shared/market/dates';
import { instantIn } from '../../../src/shared/market/time';
import { exemptionsOver } from '../../../src/shared/obligations/exempt-spans';
import { knownClassIn, settlementDate } from '../../../src/shared/rulebook/classes';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { sharedClassFault } from '../../../src/shared/rulebook/faults';
import {
  checkRulebook,
  parseRulebook,
  rulebookFrom,
  rulebookJsonSchema,
  rulebookText,
} from '../../../src/shared/rulebook/file';
import { Listing } from '../../../src/shared/rulebook/listing';
import { SHIPPED_RULEBOOKS } from '../../../src/shared/rulebook/older-rulebooks';
import { SCHEME_TEMPLATES, withTemplate } from '../../../src/shared/rulebook/templates';
import { isTradingDay } from '../../../src/shared/rulebook/trading-days';
import { GILT, LONDON, shipped } from '../../support/markets';
import { rulebookWith } from '../../support/schemes';

const DATE = '2022-03-15';
const WITH_LONDON = { ...BUILT_IN_RULES, rulebooks: [...BUILT_IN_RULES.rulebooks, LONDON] };
const released = (id: string) =>
  parseRulebook(readFileSync(`test/fixtures/releases/c25e4e8/rulebooks/${id}.json`, 'utf8'));

describe('the file', () => {
  test.each(['mtsam-2021-06', 'mtsam-2022-02', 'mts-finland-2011', 'mts-cash-domestic-2018'])(
    '%s of format 1 is the shipped rulebook, but for its days to settle, which hold as written',
    (id) => {
      const now = SHIPPED_RULEBOOKS.find((it) => it.id === id);
      expect(released(id)).toEqual({ ...now, settlementChanges: undefined });
    },
  );

  test('every shipped rulebook comes back from its file, and no two markets share a class', () => {
    expect(SHIPPED_RULEBOOKS.map((it) => parseRulebook(rulebookText(it)))).toEqual(SHIPPED_RULEBOOKS);
    expect(sharedClassFault(SHIPPED_RULEBOOKS)).toBeNull();
  });

  test('a place with a mistake is named once', () => {
    const written = (terms: object) => () => rulebookFrom(rulebookWith([terms]));
    expect(written({ cap: { formula: 'fixed', value: '5,5' } })).toThrow(/^[^;]*decimal number[^;]*$/);
    expect(written({ venues: [] })).toThrow('venues (in the scheme s0): the list is empty');
  });

  test('the published schema is current', () => {
    expect(JSON.parse(readFileSync('docs/rulebook.schema.json', 'utf8'))).toEqual(rulebookJsonSchema());
  });

  test.each<[(it: ReturnType<typeof JSON.parse>) => unknown, string]>([
    [(it) => delete it.format, 'format: a rulebook with schemes must say "format": 2'],
    [(it) => (it.format = 3), 'reads up to 2'],
    [(it) => (it.timeZone = 'London'), "timeZone (the market's time zone): expected an IANA time zone"],
    [
      (it) => (it.classes.GILT.couponsPerYear = 3),
      'classes.GILT.couponsPerYear (coupons a year): expected 1 or 2 or 4, not 3',
    ],
    [
      (it) => (it.classes.GILT.lots.minQuote = 5),
      'minQuote (the smallest quote): write it in quotes, as "5"',
    ],
    [
      (it) => delete it.schemes[0].time,
      'schemes[0].time (the time to quote each day, in the scheme cash-domestic): it is missing',
    ],
    [(it) => (it.schemes[0].windw = 1), 'there is no field "windw"'],
    [(it) => (it.schemes[0].classes.BUND = it.schemes[0].classes.GILT), 'no such class; it has GILT'],
    [(it) => it.schemes.push({ ...it.schemes[0] }), 'another scheme of this market is called cash-domestic'],
    [(it) => (it.schemes[0].classes.GILT.buckets[0].overYears = '1'), 'the first bucket takes the shortest'],
    [
      (it) => Object.assign(it.schemes[0], { method: 'bestHours', pass: { by: 'totalTime' } }),
      'cannot be judged by totalTime',
    ],
    [(it) => (it.schemes[0].pass = { by: 'meanRatio', mark: '75' }), 'a ratio of at most 1'],
  ])('a mistake is named by its place and meaning: %#', (spoil, words) => {
    const rulebook = shipped('mts-uk');
    spoil(rulebook);
    expect(() => rulebookFrom(rulebook)).toThrow(words);
  });
});

describe('markets', () => {
  const after = (library: typeof BUILT_IN_RULES, draft: RuleDraft, from = DATE) =>
    withChange(library, { from, change: changeOf(draft, library, from) });
  const on = (id: string): RuleDraft => ({ type: 'shippedRulebook', id, validFrom: DATE, supplied: {} });
  const markets = (library: typeof BUILT_IN_RULES, date: string) =>
    rulesOn(library, date).rulebooks.map(({ market }) => market);

  test('each is in force from the day it is turned on until it is turned off, and the last stays on', () => {
    const both = after(BUILT_IN_RULES, on('mts-italy'));
    const italy = after(both, { type: 'marketOff', market: 'MTSAM' }, '2022-04-01');
    expect(['2022-03-14', DATE, '2022-04-01'].map((date) => markets(italy, date))).toEqual([
      ['MTSAM'],
      ['MTSAM', 'IT'],
      ['IT'],
    ]);
    expect(() => after(italy, { type: 'marketOff', market: 'IT' }, '2022-04-04')).toThrow('the only market');
  });

  test("one that takes another's class is refused", () => {
    const text = rulebookText({ ...released('mtsam-2022-02'), id: 'own', market: 'BE' });
    expect(() => after(BUILT_IN_RULES, { type: 'rulebookText', text, validFrom: DATE })).toThrow(
      'MTSAM and BE both have a class OLO',
    );
  });

  test.each([
    ['OLO', '2027-10-08', '2027-10-12'],
    ['OLO', '2027-10-11', '2027-10-12'],
    ['BUND', '2027-10-11', '2027-10-12'],
    ['ILGOV', '2027-10-11', '2027-10-13'],
    ['GILT', '2022-04-29', '2022-05-03'],
  ])('%s traded on %s settles on %s', (name, date, settlement) => {
    expect(settlementDate(knownClassIn(SHIPPED_RULEBOOKS, name), date)).toBe(settlement);
  });

  test('a day trades while any market does', () => {
    const closed = { rulebooks: [{ ...LONDON, holidays: [DATE] }] };
    expect([closed, WITH_LONDON].map((it) => isTradingDay(DATE, it))).toEqual([false, true]);
    expect([{ rulebooks: [LONDON] }, WITH_LONDON].map((it) => isTradingDay('2022-05-02', it))).toEqual([
      false,
      true,
    ]);
  });

  test('a gilt goes without its coupon after the seventh business day before it', () => {
    const listing = new Listing(rulesOn(WITH_LONDON, DATE), GILT);
    // The coupon is on 7 June 2022, and 2 and 3 June were holidays.
    expect(listing.pricerOn('2022-05-25').accruedPer100).toBeCloseTo((2.125 * 169) / 182, 12);
    expect(listing.pricerOn('2022-05-26').accruedPer100).toBeCloseTo((-2.125 * 12) / 182, 12);
    expect(listing.pricerOn('2022-06-07').priceAt(4.25)).toBeCloseTo(100, 10);
  });

  test("an exempt span is written by each market's own clock", () => {
    const [fromUs, toUs] = ['10:00', '11:00'].map((time) => instantIn('Europe/London', DATE, time));
    const over = (library: typeof BUILT_IN_RULES) =>
      exemptionsOver(rulesOn(library, DATE), { fromUs, toUs }, { reason: '' }).map(({ group, from }) => [
        group,
        from,
      ]);
    expect(over(BUILT_IN_RULES)).toEqual([[undefined, '11:00:00']]);
    expect(over(WITH_LONDON)).toEqual(
      expect.arrayContaining([
        ['BE-OLO', '11:00:00'],
        ['GB-GILT', '10:00:00'],
      ]),
    );
  });

  test('every template fits a market, and asks for what its source leaves open', () => {
    const france = shipped('mts-france');
    for (const { scheme } of SCHEME_TEMPLATES)
      checkRulebook(withTemplate({ ...france, schemes: [] }, scheme.id, '04:00'));
    expect(() => withTemplate(france, 'best-hours')).toThrow('needs the time');
    const spain = withTemplate(shipped('mts-spain'), 'spanish-treasury');
    expect(
      blanksOf(spain)
        .map(({ label }) => label)
        .slice(0, 4),
    ).toEqual([
      'Market making: BONO maximum spread (cents)',
      'Market making: ES-BONO instruments needed',
      "Spain's Treasury: BONO size",
      "Spain's Treasury: BONO maximum spread (cents)",
    ]);
    const { schemes } = withSupplied(spain, { 'spanish-treasury.BONO.spread': '7' });
    expect(schemes.map(({ classes }) => classes.BONO.buckets[0].cap)).toEqual([
      { formula: 'supplied' },
      { formula: 'fixed', value: '7' },
    ]);
  });
});

test.each([
  ['AT', '01-01 01-06 04-21 05-01 05-29 06-09 06-19 08-15 12-08 12-24 12-25 12-26'],
  ['ES', '01-01 01-06 04-18 05-01 08-15 12-08 12-25'],
  ['IE', '01-01 02-03 03-17 04-18 04-21 05-05 06-02 08-04 10-27 12-25 12-26'],
  ['IT', '01-01 01-06 04-21 04-25 05-01 06-02 08-15 12-08 12-25 12-26'],
  ['NL', '01-01 04-18 04-21 05-29 06-09 12-25 12-26'],
  ['SE', '01-01 01-06 04-18 04-21 05-01 05-29 06-06 06-20 12-24 12-25 12-26 12-31'],
])('the bank holidays of %s on weekdays in 2025', (country, days) => {
  const closed = datesBetween('2025-01-01', '2025-12-31').filter(
    (date) => weekdayOf(date) % 6 > 0 && !bankCalendarOf(country).isBusinessDay(date),
  );
  expect(closed.map((date) => date.slice(5)).join(' ')).toBe(days);
});
