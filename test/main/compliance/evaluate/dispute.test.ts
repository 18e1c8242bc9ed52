import { expect, test } from 'vitest';
import { formatEvaluation } from '../../../../src/main/hosts/cli/evaluation-table';
import { evaluate } from '../../../../src/main/compliance/evaluate/evaluate';
import { disputes } from '../../../../src/main/compliance/evaluate/figure-words';
import { fileOf, LOG_HEADINGS } from '../files/support';

const BILL = 'DK0009818502';

/** The group's only bill, quoted all day well inside its fixed caps. */
function reportedAs(quotedSeconds: number, ratio: number) {
  const result = evaluate(fileOf([LOG_HEADINGS, `2022-03-15T08:00:00,${BILL},Q,-0.55,100,-0.6,100,yes`]), {
    venueReport: fileOf(['date,isin,quoted_seconds,ratio', `2022-03-15,${BILL},${quotedSeconds},${ratio}`]),
    passMarks: { 'DK-DKT': '0.75' },
  });
  return {
    result,
    quarter: result.quarters.find(({ group }) => group === 'DK-DKT'),
    month: result.months.find(({ isin }) => isin === BILL),
    table: formatEvaluation(result).replace(/\s+/g, ' '),
  };
}

test('a pass that the venue disputes is not certain', () => {
  const { quarter, month, table } = reportedAs(9000, 0.5);
  expect(quarter).toMatchObject({ ratio: 1, venueRatio: 0.5, verdict: 'undetermined' });
  expect(month).toMatchObject({ verdict: 'met', disputed: true });
  expect(table).toContain('DK-DKT has 50.0% in 2022-Q1, not 100.0%');
  expect(table).toContain('met, disputed');
});

test('a dispute that leaves both above the mark leaves the verdict', () => {
  const { quarter, month } = reportedAs(16_200, 0.9);
  expect(quarter).toMatchObject({ venueRatio: 0.9, verdict: 'met' });
  expect(month).not.toHaveProperty('disputed');
});

test('a dispute too small to move the shown ratio does not set it against itself', () => {
  const { result } = reportedAs(16_200, 0.9);
  const schemePeriods = result.schemePeriods.map((row) => ({ ...row, venueRatio: 0.9999, ratio: 0.99995 }));
  expect(disputes({ ...result, schemePeriods })).toEqual([
    'The venue disputes our figures for 1 instrument-day, and has the last word.',
  ]);
});

test('a report that agrees is summed up in a line', () => {
  const { quarter, table } = reportedAs(27_000, 1);
  expect(quarter).not.toHaveProperty('venueRatio');
  expect(table).toContain('are ours: 1 of 1');
  expect(table).not.toContain('dispute');
});
