import { describe, expect, it } from 'vitest';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import {
  changeOf,
  type NewIssueDraft,
  type RuleDraft,
} from '../../../../src/shared/compliance/rule-changes/drafts';
import { libraryOn } from '../../../../src/shared/compliance/rule-changes/library';
import { readingsRestedOn } from '../../../../src/shared/compliance/rule-changes/open-readings';
import { stalenessNotices } from '../../../../src/shared/compliance/rule-changes/staleness';
import { passMarkOf } from '../../../../src/shared/rulebook/pass-marks';
import released from '../../../fixtures/releases/c25e4e8/rulebooks/mtsam-2022-02.json';
import { libraryOf } from '../../../support/library';
import { present } from '../../../support/present';
import { NEW_ISSUE } from './new-issue';

const TODAY = '2022-03-15';
const dated = (draft: RuleDraft, from = TODAY) => ({ from, change: changeOf(draft, BUILT_IN_RULES, from) });
const edited = (change: (rulebook: ReturnType<typeof JSON.parse>) => void): RuleDraft => {
  const rulebook = { ...structuredClone(released), id: 'own' };
  change(rulebook);
  return { type: 'rulebookText', text: JSON.stringify(rulebook), validFrom: '2022-04-01' };
};

describe('the library', () => {
  it('makes a new issue tradable at once and obligated from its date, beside the rest of its group', () => {
    const library = libraryOn([dated({ ...NEW_ISSUE, assignedFrom: '2022-03-17' })]);
    const on = (date: string) => rulesOn(library, date).instruments;
    const assigned = (date: string) =>
      on(date)
        .filter(({ isin }) => isin === NEW_ISSUE.isin)
        .map((it) => it.assigned !== false);
    expect(['2022-03-14', TODAY, '2022-03-17'].map(assigned)).toEqual([[], [false], [true]]);
    expect(on('2022-03-17')).toHaveLength(65);
  });

  describe('with a new issue and a list of its group', () => {
    const group = present(BUILT_IN_RULES.lists[0]).instruments.filter((it) => it.class === NEW_ISSUE.class);
    const three = group.slice(-3);
    const list = (validFrom: string) =>
      dated({ type: 'lists', lists: [{ validFrom, source: '', instruments: three }] });
    const issue = (from: string) => dated({ ...NEW_ISSUE, assignedFrom: from }, from);
    const onThe16th = (...changes: ReturnType<typeof dated>[]) =>
      rulesOn(libraryOn(changes), '2022-03-16')
        .instruments.filter((it) => it.class === NEW_ISSUE.class)
        .map(({ isin }) => isin);
    const listed = three.map(({ isin }) => isin);

    it('keeps the issue when a list that was imported before it comes into force', () => {
      expect(onThe16th(list('2022-03-16'), issue(TODAY))).toEqual([...listed, NEW_ISSUE.isin]);
    });

    it('adds the issue to a list that was imported after it, for days before it', () => {
      expect(onThe16th(issue('2022-03-16'), list(TODAY))).toEqual([...listed, NEW_ISSUE.isin]);
    });

    it('drops the issue where a list that is later in both ways leaves it out', () => {
      expect(onThe16th(issue(TODAY), list('2022-03-16'))).toEqual(listed);
    });
  });

  it('keeps an earlier day on its reading and pass mark', () => {
    const changes = [
      dated({ type: 'reading', name: 'hiddenSize', choice: 'counts' }),
      dated({ type: 'passMark', group: 'BE-OLO', percent: '82,5' }),
      dated(edited(() => {})),
    ];
    const on = (date: string) => {
      const {
        readings,
        rulebooks: [rulebook],
      } = rulesOn(libraryOn(changes, date), date);
      return [rulebook.id, readings.hiddenSize, passMarkOf(rulebook.schemes[0], 'BE-OLO')];
    };
    expect(on('2022-03-14')).toEqual(['mtsam-2022-02', 'ignored', undefined]);
    expect(on('2022-04-01')).toEqual(['own', 'counts', '0.825']);
  });
});

describe('a change is refused', () => {
  const issue = (fields: Partial<NewIssueDraft>) => ({ ...NEW_ISSUE, ...fields });
  const [bond] = present(BUILT_IN_RULES.lists[0]).instruments;
  const list = (...instruments: object[]) =>
    ({ type: 'lists', lists: [{ validFrom: TODAY, source: 'x', instruments }] }) as RuleDraft;

  it.each<[RuleDraft, RegExp]>([
    [issue({ isin: 'FI4000523239' }), /fails its check digit/],
    [issue({ isin: 'FI4000278551' }), /already on the assignment list/],
    [issue({ maturity: '2022-03-15' }), /maturity must be after/],
    [issue({ coupon: 'one' }), /Coupon "one" is not a number/],
    [issue({ weightPct: '' }), /needs a weight/],
    [issue({ minSize: '' }), /needs a minimum size/],
    [issue({ assignedFrom: '2022-03-14' }), /a past day keeps its rules/],
    [issue({ accrualStart: '2022-03-01', firstCoupon: '2022-10-01' }), /not an anniversary/],
    [list(present(bond), present(bond)), /listed twice/],
    [list({ ...bond, class: 'FBB' }), /has no rules for FBB/],
    [{ type: 'rulebookText', text: '{', validFrom: TODAY }, /not JSON/],
    [edited((it) => (it.id = 'mtsam-2021-06')), /already a rulebook/],
    [edited((it) => (it.strategy.time = '08:00')), /DKB.window .*: 08:00 of quoting does not fit/],
    [
      edited((it) => it.classes.OLO.minSizeBuckets.reverse()),
      /OLO.buckets.*: the buckets must run from the shortest/,
    ],
    [edited((it) => (it.classes.RFG.strategyCap.factor = '0')), /classes.RFG.strategyCap.factor/],
    [
      {
        type: 'olderRulebook',
        id: 'mts-cash-domestic-2018',
        validFrom: TODAY,
        supplied: { 'OLO.instruments': '2.5' },
      },
      /whole number/,
    ],
    [{ type: 'reading', name: 'hiddenSize', choice: 'half' }, /is no reading/],
    [{ type: 'passMark', group: 'BE-OLO', percent: '101' }, /at most 100%/],
  ])('with its cause: %#', (draft, cause) => {
    expect(() => dated(draft)).toThrow(cause);
  });
});

describe('staleness', () => {
  const notices = (date: string, changes: ReturnType<typeof dated>[] = []) =>
    stalenessNotices(rulesOn(libraryOn(changes), date), changes);

  it('says nothing of young rules', () => {
    expect(notices('2021-12-01')).toEqual([]);
  });

  it('says when the list predates the rulebook, and when either is over a year old', () => {
    expect(notices('2022-06-30')).toEqual([expect.stringMatching(/\) predates the rulebook of 2022-02-18/)]);
    expect(notices('2026-12-31')).toEqual([
      expect.stringMatching(/is over a year old and predates .* 23 of its 64 instruments have matured/),
      expect.stringMatching(/mtsam-2022-02 dates from 2022-02-18, over a year ago/),
    ]);
  });

  it('asks for no new list where the firm keeps the classes in a rulebook of its own', () => {
    const { instruments } = present(BUILT_IN_RULES.lists[0]);
    const list = dated({ type: 'lists', lists: [{ validFrom: TODAY, source: 'x', instruments }] });
    const kept = dated(edited(() => {}));
    const more = structuredClone(kept);
    const { classes } = more.change.rulebook;
    classes.NEW = classes.OLO;
    expect(notices('2022-04-01', [list, kept])).toEqual([]);
    expect(notices('2022-04-01', [kept])).toEqual([
      expect.stringContaining('predates the rulebook of 2022-02-18'),
    ]);
    expect(notices('2022-04-01', [list, more])).toEqual([
      expect.stringContaining('predates the rulebook of 2022-04-01'),
    ]);
  });

  it('is answered by a list for its own groups, and not by a new issue', () => {
    const instruments = present(BUILT_IN_RULES.lists[0]).instruments.filter((it) => it.class === 'RFG');
    expect(notices(TODAY, [dated(NEW_ISSUE)])[0]).toContain('FI-RFG');
    const [notice] = notices(TODAY, [
      dated({ type: 'lists', lists: [{ validFrom: TODAY, source: 'x', instruments }] }),
    ]);
    expect(notice).toContain('BE-OLO');
    expect(notice).not.toContain('FI-RFG');
  });
});

it('lists only the open readings that the assigned classes rest on', () => {
  const readings = readingsRestedOn(rulesOn(libraryOf(['FI4000278551']), TODAY)).join('; ');
  expect(readings).toContain('population standard deviation');
  expect(readings).not.toMatch(/OLO|Danish/);
});
