// What the desk keeps between questions, against a desk that has kept nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SLICES } from '../../../src/shared/app/slices';
import { Desk } from '../../../src/shared/desk/desk';
import { monitorOf } from '../../../src/shared/desk/monitor';
import { formatMinute, MINUTE_US } from '../../../src/shared/market/time';
import { rulesOn, type DayRules } from '../../../src/shared/rulebook/day-rules';
import { libraryOf } from '../../support/library';
import { at, DATE, deskFor } from '../compliance/support';
import { finish } from '../../../src/shared/base/steps';
import { quarterBook } from '../../../src/shared/compliance/standings/quarter-book';
import { liveDays, schemesToDate } from '../../../src/shared/compliance/standings/to-date';

const ISINS = ['BE0000352618', 'BE0000351602', 'BE0000350596', 'BE0000349580'];

/** Each scheme needs two bonds of the group. */
function rulesWith(readings: Partial<DayRules['readings']> = {}): DayRules {
  const rules = structuredClone(rulesOn(libraryOf(ISINS), DATE));
  for (const scheme of rules.rulebooks.flatMap(({ schemes }) => schemes))
    Object.assign(scheme, { pass: { by: 'everyDay', minInstruments: 2 } });
  return { ...rules, readings: { ...rules.readings, ...readings } };
}

const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));
const moves = fc.record({
  minute: fc.noBias(fc.nat(590)),
  kind: oneOf('quote', 'quote', 'estimate', 'look', 'look', 'look', 'withdraw', 'exempt', 'rules', 'gap'),
  isin: oneOf(...ISINS),
  factor: oneOf(0.5, 0.5, 0.9, 1.2, 2),
  askSize: oneOf(10, 10, 10, 3, 18),
});

function forecasts(desk: Desk): string {
  const all = ISINS.map((isin) => monitorOf(desk, isin).forecast);
  return JSON.stringify(all, (name, value) => (name === 'chance' ? value?.toFixed(9) : value), 1);
}

function afresh({ state }: Desk): Desk {
  const copy = structuredClone(state);
  for (const { record } of copy.instruments.values()) record.ledgers.clear();
  return new Desk(copy, SLICES);
}

test("ledgers and a group's prospects that were kept give the forecast that fresh ones do", () => {
  let restingOnOthers = 0;
  const days = fc.array(moves, { minLength: 6, maxLength: 12 });
  const property = fc.property(days, (all) => {
    const day = deskFor(rulesWith());
    const quote = (time: string, isin: string, factor: number, askSize = 10) =>
      day.quote(time, 'entered', '95x10', `${(95 + 0.13 * factor).toFixed(2)}x${askSize}`, { isin });
    day.snapshot('07:40');
    for (const isin of ISINS.slice(0, 3)) quote('07:50', isin, 0.5);
    for (const { minute, kind, isin, factor, askSize } of all.toSorted((a, b) => a.minute - b.minute)) {
      const time = formatMinute(at('07:55') + minute * MINUTE_US);
      const wasInGap = day.desk.state.gapFromUs !== null;
      day.runTo(time);
      if (kind === 'quote') quote(time, isin, factor, askSize);
      if (kind === 'withdraw') day.quote(time, 'withdrawn', undefined, undefined, { isin });
      if (kind === 'gap') day.local(time, { kind: 'gap', reason: 'lost' });
      else if (wasInGap && kind !== 'look') day.snapshot(time);
      if (kind === 'estimate') {
        const band = { low: 1.5 * factor, mid: 1.8 * factor, high: 2.1 * factor };
        const estimate = { bands: { commitments: band, strategy: band }, reports: 5 };
        day.local(time, { kind: 'estimate', isin, estimate, market: null });
      }
      if (kind === 'exempt') {
        const exemption = {
          date: DATE,
          from: '09:00',
          to: '10:00',
          reason: 'outage',
          ...(factor < 1 && { isin }),
        };
        const state = askSize === 10 ? 'accepted' : 'refused';
        day.local(time, { kind: 'exemption', id: 'x', date: DATE, state, exemption });
      }
      if (kind === 'rules') {
        const rules = rulesWith({ sizeDifferenceBase: factor < 1 ? 'larger' : 'smaller' });
        day.local(time, { kind: 'rulesChanged', rules, reason: 'test' });
      }
      const kept = forecasts(day.desk);
      expect(kept).toBe(forecasts(afresh(day.desk)));
      if (kept.includes("The group's day rests on")) restingOnOthers++;
    }
    expect(day.desk.state.setAside).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.KEPT_WORK_DAYS ?? 20) });
  expect(restingOnOthers).toBeGreaterThan(30);
});

test('an exemption leaves only its own instruments to be tallied again, one a step', () => {
  const day = deskFor(rulesWith());
  day.snapshot('07:40');
  for (const isin of ISINS) day.quote('07:50', 'entered', '95x10', '95.1x10', { isin });
  const stepsAfter = (id: string, scope: object) => {
    const exemption = { date: DATE, from: '09:00', to: '10:00', reason: 'outage', ...scope };
    day.local('11:00', { kind: 'exemption', id, date: DATE, state: 'accepted', exemption });
    return [...day.desk.tallySteps()].length;
  };
  expect(stepsAfter('one', { isin: ISINS[0] })).toBe(1);
  expect(stepsAfter('all', {})).toBe(ISINS.length - 1);
  day.local('11:00', { kind: 'rulesChanged', rules: rulesWith(), reason: 'the same again' });
  expect([...day.desk.tallySteps()]).toEqual([]);
});

test("the standings that were kept are those of the whole view, in today's month and an earlier one", () => {
  const day = deskFor(rulesOn(libraryOf(ISINS), DATE));
  day.snapshot('07:40');
  for (const isin of ISINS) day.quote('07:50', 'entered', '95x10', '95.02x10', { isin });
  day.runTo('12:00');
  const earlier = ['2022-02-14', '2022-03-14'].flatMap((date) =>
    finish(liveDays(day.desk)).map((it) => ({ ...it, date })),
  );
  const book = quarterBook(earlier, '2022-03-14');
  const seen = new Set<string>();
  for (const time of ['12:00', '14:00', '17:45']) {
    day.runTo(time);
    const today = finish(liveDays(day.desk));
    for (const month of ['2022-02', '2022-03', '2022-03']) {
      const standings = (withCells: boolean) =>
        JSON.stringify(finish(schemesToDate(book, today, month, { withCells })), (name, value) =>
          name === 'cells' ? undefined : value,
        );
      expect(standings(false)).toBe(standings(true));
      seen.add(standings(false));
    }
  }
  expect(seen.size).toBeGreaterThan(3);
});
