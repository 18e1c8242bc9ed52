import { describe, expect, it } from 'vitest';
import { firmVerdict, quarterBook } from '../../../src/shared/compliance/standings/quarter-book';
import { rebateOf } from '../../../src/shared/compliance/standings/rebate';
import { timeStanding, ratioStanding } from '../../../src/shared/compliance/standings/standings';
import { HOUR } from './support';
import { schemesToDate, type SchemeToDate } from '../../../src/shared/compliance/standings/to-date';
import { finish } from '../../../src/shared/base/steps';

const hours = (days: number, compliant: number, possible = compliant) => ({
  days,
  requiredSeconds: days * 4.25 * HOUR,
  compliantSeconds: compliant * HOUR,
  undisputedSeconds: compliant * HOUR,
  possibleSeconds: possible * HOUR,
});
const NO_DAY = hours(0, 0);
const toCome = (days: number) => hours(days, 0, days * 9.5);
const ratios = (days: number, certain: number, possible = certain) => ({
  days,
  certain,
  possible,
  settledDays: certain === possible ? days : 0,
  onSettledDays: certain === possible ? certain : 0,
});

describe('a month of twenty days, which needs 85 hours', () => {
  it('is not met on time that the venue disputes', () => {
    const month = hours(20, 90);
    expect(timeStanding(month, NO_DAY, NO_DAY).state).toBe('met');
    expect(timeStanding({ ...month, undisputedSeconds: 80 * HOUR }, NO_DAY, NO_DAY).state).toBe(
      'undetermined',
    );
  });

  it('spreads what is owed over the days left', () => {
    // Ten days required 42:30 and brought 35; the other ten must bring 50.
    expect(timeStanding(hours(10, 35), NO_DAY, toCome(10))).toMatchObject({
      state: 'atRisk',
      bankedSeconds: { certain: -7.5 * HOUR, atBest: -7.5 * HOUR },
      neededSeconds: { certain: 5 * HOUR, atBest: 5 * HOUR },
    });
  });

  it('gives bounds, and no verdict, where days were not observed', () => {
    expect(timeStanding(hours(10, 25, 65), NO_DAY, toCome(10))).toMatchObject({
      state: 'undetermined',
      bankedSeconds: { certain: -17.5 * HOUR, atBest: 22.5 * HOUR },
      neededSeconds: { certain: 6 * HOUR, atBest: 2 * HOUR },
    });
  });

  it('takes a day in progress as neither owing nor banking until it is decided', () => {
    const banked = (today: ReturnType<typeof hours>) =>
      timeStanding(hours(10, 42.5), today, toCome(9)).bankedSeconds.certain / HOUR;
    expect([hours(1, 2, 8), hours(1, 6, 8), hours(1, 1, 3)].map(banked)).toEqual([0, 1.75, -1.25]);
    // 42:30 were left, today gave 6:30, and nine days share 36.
    expect(timeStanding(hours(10, 42.5), hours(1, 6.5, 8), toCome(9)).neededSeconds?.certain).toBe(4 * HOUR);
  });

  it.each([
    ['onCourse', hours(10, 42.5), 10],
    ['secured', hours(10, 85), 10],
    ['atRisk', hours(18, 66), 2],
    ['lost', hours(18, 65.99), 2],
    ['met', hours(20, 85), 0],
    ['undetermined', hours(20, 84, 85), 0],
  ])('can be %s', (state, past, later) => {
    expect(timeStanding(past, NO_DAY, toCome(later)).state).toBe(state);
  });
});

describe('a quarter of sixty days at 75%, which needs 45', () => {
  const standing = (past: ReturnType<typeof ratios>, mark: number | null = 0.75) =>
    ratioStanding(past, ratios(0, 0), 60 - past.days, mark);

  it('says what the days left must average', () => {
    const { state, ratio, neededRatio } = standing(ratios(40, 28));
    expect([state, ratio?.certain, neededRatio?.certain]).toEqual(['atRisk', 0.7, 0.85]);
  });

  it('reaches each state at its edge', () => {
    const pasts = [
      ratios(40, 30),
      ratios(50, 45),
      ratios(40, 25),
      ratios(40, 24.9),
      ratios(40, 10, 35),
      ratios(60, 45),
    ];
    expect(pasts.map((past) => standing(past).state)).toEqual([
      'onCourse',
      'secured',
      'atRisk',
      'lost',
      'undetermined',
      'met',
    ]);
  });

  it('gives no verdict without a pass mark', () => {
    expect(standing(ratios(40, 40), null)).toMatchObject({ state: null, ratio: { certain: 1 } });
  });

  describe('and its rebate', () => {
    const against = {
      quarter: '2021-Q4',
      normalised: 1,
      thresholdOne: 2,
      thresholdTwo: 2,
      aboveOne: false,
      aboveTwo: false,
      sustainable: true,
    };
    const edits = (more = {}) => [
      {
        segment: 'FI',
        edits: 1,
        hours: 1,
        bonds: 1,
        passiveMillions: 1,
        rate: 1,
        perMillion: 1,
        against: { ...against, ...more },
      },
    ];
    const groups = (past: ReturnType<typeof ratios>, mark?: null) => [
      { group: 'FI-RFG', ratio: standing(past, mark), state: standing(past, mark).state },
    ];
    const month = (state: string, names: string[]) => ({
      label: 'Strategy',
      judgedBy: 'totalTime',
      judgedOver: 'month',
      period: '2022-01',
      state,
      groups: [],
      instruments: names.map((description) => ({ description, state })),
    });
    const line = ({ months = [month('met', ['A'])], groups: rated = groups(ratios(40, 36)), ...more }) =>
      rebateOf({
        quarter: '2022-Q1',
        periods: [
          ...months,
          { judgedBy: 'meanRatio', judgedOver: 'quarter', groups: rated },
        ] as unknown as SchemeToDate[],
        over: rated.every(({ ratio }) => ratio.daysLeft === 0),
        edits: edits(),
        blankDays: 0,
        daysWithoutEdits: 0,
        ...more,
      }).line;

    it('names the worst obstacle first', () => {
      expect(line({})).toBe('On course for the 2022-Q1 rebate.');
      expect(line({ groups: groups(ratios(40, 28)) })).toBe(
        'The 2022-Q1 rebate is at risk: FI-RFG is at 70%, under its pass mark of 75%.',
      );
      expect(
        line({
          groups: groups(ratios(40, 28)),
          months: [month('lost', ['A', 'B'])],
        }),
      ).toBe(
        'The 2022-Q1 rebate is out of reach: the Strategy for January is missed in 2 instruments (1 of 2 obstacles).',
      );
      expect(line({ edits: edits({ sustainable: false }) })).toContain(
        'at risk: edits in FI are above both thresholds of 2021-Q4',
      );
      expect(line({ groups: groups(ratios(40, 40), null) })).toContain(
        'undetermined: no pass mark is set for FI-RFG',
      );
      expect(line({ groups: groups(ratios(40, 10, 35)), blankDays: 25 })).toContain(
        'undetermined: 25 working days have no record',
      );
    });

    it('is not earned in a quarter with nothing on record', () => {
      const book = quarterBook([], '2021-03-31');
      expect([firmVerdict([]), finish(schemesToDate(book, [], '2021-03'))]).toEqual(['undetermined', []]);
      expect(line({ periods: [], over: true, edits: [] })).toContain('undetermined: no working day');
    });

    it("is earned only on the quarter's own thresholds", () => {
      const over = groups(ratios(60, 50));
      expect(line({ groups: over })).toContain("undetermined: the peers' edits in FI are awaited");
      expect(line({ groups: over, edits: edits({ quarter: '2022-Q1' }) })).toBe(
        'The 2022-Q1 rebate is earned, by our figures.',
      );
      expect(line({ groups: over, edits: edits({ quarter: '2022-Q1' }), daysWithoutEdits: 1 })).toContain(
        'not recorded on every day',
      );
    });
  });
});
