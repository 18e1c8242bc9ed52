import { describe, expect, it } from 'vitest';
import type { Desk } from '../../../src/shared/desk/desk';
import type { LoggedChange } from '../../../src/shared/compliance/imports/events';
import { at, BOND, DATE, deskFor, HOUR } from './support';
import { dayUnder } from '../../support/schemes';

const quoted = (time: string, cents: number): LoggedChange => [
  at(time),
  'q',
  true,
  [100e6, 10e6],
  [100e6 + cents * 1e4, 10e6],
];
const gone = (time: string): LoggedChange => [at(time), 'q', true, null, null];
const figures = (desk: Desk) => dayUnder(desk, BOND);

function log(changes: LoggedChange[], until: string) {
  return {
    kind: 'logImported',
    id: DATE,
    date: DATE,
    file: 'log.csv',
    untilUs: at(until),
    quotes: { [BOND]: changes },
  };
}

/** Installed at 11:00, and quoting 10 cents from then until 13:00. */
function lateStart() {
  const day = deskFor();
  day.local('11:00', { kind: 'gap', reason: 'no resend' });
  day.snapshot('11:00');
  day.quote('11:00', 'entered', '100.00x10', '100.10x10');
  day.runTo('13:00');
  return day;
}

describe('an imported log', () => {
  it('fills the unobserved morning, and leaves what the terminal saw alone', () => {
    const day = lateStart();
    day.local('13:00', log([quoted('07:45', 20), gone('09:00'), quoted('10:00', 4), gone('12:30')], '13:00'));
    // One hour at 20, one at 4, and the terminal's own two at 10.
    expect(figures(day.desk)).toMatchObject({
      quotedSeconds: 4 * HOUR,
      bestSpread: 11,
      unobservedSeconds: 4.5 * HOUR,
    });
    expect(figures(day.desk).source === 'import').toBe(true);
  });

  it('is replaced by a later one', () => {
    const day = lateStart();
    day.local('13:00', log([quoted('08:00', 2), quoted('10:30', 3)], '13:00'));
    day.local('13:00', log([quoted('10:00', 16)], '13:00'));
    expect(figures(day.desk)).toMatchObject({ quotedSeconds: 3 * HOUR, bestSpread: 12 });
  });

  it("stands beside another venue's, and is replaced only on its own", () => {
    const day = lateStart();
    const on = (venue: string, from: string, to: string, until = '13:00') => ({
      ...log(
        [quoted(from, 10), gone(to)].map((row) => [...row, venue] as LoggedChange),
        until,
      ),
      venues: [venue],
    });
    const hours = (event: object) => (day.local('13:00', event), figures(day.desk).quotedSeconds / HOUR - 2);
    expect(hours(on('MTS', '08:00', '10:00'))).toBe(2);
    // The same quote id ends only its own venue's quote.
    expect(hours(on('BrokerTec', '09:00', '10:30'))).toBe(2.5);
    expect(hours(on('mts', '08:00', '08:30'))).toBe(2);
    // Beyond the end of one venue's log, the firm's quoting is not known.
    expect(hours(on('MTS', '08:00', '08:30', '10:00'))).toBe(1.5);
    expect(hours(log([quoted('10:00', 10)], '13:00'))).toBe(1);
  });

  it('leaves undetermined what follows its end', () => {
    const day = lateStart();
    day.local('13:00', log([quoted('08:00', 10)], '09:00'));
    expect(figures(day.desk)).toMatchObject({ quotedSeconds: 3 * HOUR, unobservedSeconds: 6.5 * HOUR });
  });

  it('completes a day whose records stop early, without prolonging its last quote', () => {
    const day = lateStart();
    day.local('13:00', log([quoted('16:30', 10)], '23:59'));
    expect(figures(day.desk)).toMatchObject({ quotedSeconds: 3 * HOUR, coverage: 'complete' });
  });

  it('changes nothing on a day that was observed throughout', () => {
    const day = deskFor();
    day.runTo('17:30');
    day.local('17:30', log([quoted('08:00', 10)], '17:30'));
    expect([figures(day.desk).quotedSeconds, figures(day.desk).source === 'import']).toEqual([0, false]);
  });
});
