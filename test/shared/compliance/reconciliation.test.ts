import { describe, expect, it } from 'vitest';
import { instrumentCell } from '../../../src/shared/compliance/standings/cells';
import { reconcile } from '../../../src/shared/compliance/reconciliation/reconciliation';
import { present } from '../../support/present';
import { at, BOND, DATE, deskFor } from './support';
import { dayEvidenceOf } from '../../../src/shared/desk/evidence';

type Day = ReturnType<typeof deskFor>;

/** Two hours at 6 cents and three at 11, with half an hour one-sided between: 9 cents over the five. */
function quotedDay() {
  const day = deskFor();
  day.quote('09:00', 'entered', '100.00x10', '100.06x10');
  day.quote('11:00', 'filled', '100.00x10');
  day.quote('11:30', 'amended', '100.00x10', '100.11x10');
  day.quote('14:30', 'withdrawn');
  return day;
}

function reconciled(day: Day, figures: object, isin = BOND) {
  day.report('17:35', { kind: 'venueReport', date: DATE, rows: [{ isin, ...figures }] });
  return reconcile(dayEvidenceOf(day.desk)).rows;
}

const AGREED = { commitmentsCap: '10', quotedSeconds: '18000', bestSpread: '9', bestSize: '10', ratio: '1' };

describe('reconciliation', () => {
  it("allows for the report's rounding, and no more", () => {
    expect(reconciled(quotedDay(), { ...AGREED, bestSpread: '9.001' })[0]?.status).toBe('agrees');
    expect(reconciled(quotedDay(), { ...AGREED, bestSpread: '9.002' })[0]?.differing).toEqual(['bestSpread']);
    expect(reconciled(quotedDay(), { ...AGREED, bestSize: '11' })[0]?.differing).toEqual(['bestSize']);
  });

  it('points first at the interval whose length is the difference', () => {
    const [row] = reconciled(quotedDay(), { ...AGREED, quotedSeconds: '19800' });
    expect(row?.suspects[0]).toMatchObject({
      words: 'Quoted on one side only',
      exact: true,
      spans: [{ fromUs: at('11:00'), toUs: at('11:30') }],
    });
    expect(row?.alternatives).toEqual([]);
  });

  it('finds the reading under which the venue is right', () => {
    // Moment by moment, only the two hours at 6 pass a cap of 10.
    const [row] = reconciled(quotedDay(), { ...AGREED, ratio: '0.4' });
    expect(row?.alternatives).toMatchObject([
      { readings: { commitmentsMethod: 'momentByMoment' }, explains: ['ratio'] },
    ]);
    expect(row?.suspects[0]).toMatchObject({
      words: 'Quoted wider than the cap',
      spans: [{ fromUs: at('11:30'), toUs: at('14:30') }],
    });
  });

  it('sees that the venue applied an exemption that is still pending', () => {
    const day = quotedDay();
    const exemption = { date: DATE, from: '14:00', to: '15:00', reason: 'outage' };
    day.local('15:00', { kind: 'exemption', id: 'e', date: DATE, state: 'notified', exemption });
    const [row] = reconciled(day, { quotedSeconds: '16200' });
    expect(row?.alternatives.map(({ words }) => words)).toEqual([
      'the venue has accepted the exemptions still pending',
    ]);
    expect(row?.suspects[0]).toMatchObject({
      exact: true,
      spans: [{ fromUs: at('14:00'), toUs: at('14:30') }],
    });
  });

  it('does not call a day met while the venue disputes its ratio', () => {
    const share = (ratio: string) =>
      instrumentCell([present(reconciled(quotedDay(), { ...AGREED, ratio })[0]?.ours)]);
    expect(share('1')).toMatchObject({ certain: 1, possible: 1, verdict: 'met' });
    expect(share('0.4')).toMatchObject({ certain: 0.4, possible: 1, verdict: 'undetermined' });
  });

  it('does not dispute a ratio that an unknown cap leaves open', () => {
    expect(reconciled(quotedDay(), { ratio: '1' })[0]?.status).toBe('agrees');
  });

  it('shows an instrument that only one side scores', () => {
    const rows = reconciled(quotedDay(), AGREED, 'BE0000335449');
    expect(rows.map(({ isin, status }) => [isin, status])).toEqual([
      ['BE0000335449', 'differs'],
      [BOND, 'notReported'],
    ]);
  });
});
