import { expect, it } from 'vitest';
import { withValue } from '../../../../src/shared/base/paths';
import { checklist, type SetUp } from '../../../../src/shared/compliance/rule-changes/checklist';
import { datedChangeOf } from '../../../../src/shared/compliance/rule-changes/drafts';
import {
  emptyRulebook,
  finished,
  formFaults,
  withoutClass,
  withScheme,
} from '../../../../src/shared/compliance/rule-changes/form';
import { overruledMarks } from '../../../../src/shared/compliance/rule-changes/preview';
import { listedViews } from '../../../../src/shared/compliance/rule-changes/view';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import type { Rulebook } from '../../../../src/shared/rulebook/schema';
import { SHIPPED_MARKETS } from '../../../../src/shared/rulebook/shipped-markets';
import { SCHEME_TEMPLATES } from '../../../../src/shared/rulebook/templates';
import { libraryOf } from '../../../support/library';
import { shipped } from '../../../support/markets';
import { present } from '../../../support/present';

const TODAY = '2022-03-15';
const RULES = rulesOn(BUILT_IN_RULES, TODAY);
const MTSAM = present(RULES.rulebooks[0]);
const places = (form: Rulebook, taken: string[] = []) =>
  formFaults(finished(form), taken).map(({ path }) => path.join('.'));

it('opens every shipped rulebook without a fault, and fills in nothing for a new market', () => {
  expect([...BUILT_IN_RULES.rulebooks, ...SHIPPED_MARKETS].flatMap((it) => places(it))).toEqual([]);
  expect(places(emptyRulebook(TODAY))).toEqual(
    expect.arrayContaining(['market', 'timeZone', 'calendar', 'settlementDays', 'phases.closed']),
  );
  expect(places(shipped('mts-uk'), ['GB'])).toEqual(['market']);
});

it('asks for the time that a template lacks, and gives a second copy its own id', () => {
  const added = SCHEME_TEMPLATES.reduce(withScheme, shipped('mts-uk'));
  expect(added.schemes[1]?.id).toBe('cash-domestic-2');
  expect(places(added)).toEqual(['schemes.4.time', 'schemes.5.time']);
});

it('takes a class out of its schemes, with the number that its group needed', () => {
  const counts = { 'DE-BUND': 4, 'DE-BUBILL': 2 };
  const form = withValue(shipped('mts-germany'), ['schemes', 0, 'pass', 'minInstruments'], counts);
  const left = withoutClass(form, 'BUBILL');
  expect(places(left)).toEqual([]);
  expect(finished(left).schemes[0]?.pass).toEqual({ by: 'everyDay', minInstruments: { 'DE-BUND': 4 } });
});

it('gives each edition of one day its own id', () => {
  const form = { ...MTSAM, validFrom: TODAY };
  expect(finished(form, [finished(form).id]).id).toBe('own-mtsam-2022-03-15-2');
});

it("says when a recorded pass mark outranks the form's, and refuses one that would hold only later", () => {
  const draft = { type: 'passMark', group: 'BE-OLO', percent: '80' } as const;
  const mark = datedChangeOf(draft, BUILT_IN_RULES, TODAY);
  const edition = datedChangeOf({ type: 'rulebookForm', rulebook: MTSAM }, BUILT_IN_RULES, TODAY);
  expect(overruledMarks([], edition)).toEqual([]);
  expect(overruledMarks([mark], edition)).toEqual([expect.stringContaining('BE-OLO keeps the pass mark')]);
  expect(() => datedChangeOf({ ...draft, holdsFrom: '2022-03-16' }, BUILT_IN_RULES, TODAY)).toThrow(
    'not a later one',
  );
});

it('refuses hours that run over midnight in Brussels, if only in some weeks', () => {
  const adopt = (timeZone: string, closed = '17:30') => {
    const uk = shipped('mts-uk');
    const rulebook = { ...uk, validFrom: '2022-07-01', timeZone, phases: { ...uk.phases, closed } };
    return () => datedChangeOf({ type: 'rulebookForm', rulebook }, BUILT_IN_RULES, TODAY);
  };
  expect(adopt('America/New_York')).not.toThrow();
  expect(adopt('America/New_York', '18:30')).toThrow('runs over midnight in Brussels');
  expect(adopt('Asia/Tokyo')).toThrow('in Asia/Tokyo runs over midnight');
});

it("counts an instrument once in its group's shares, whatever the number of schemes", () => {
  expect(listedViews(rulesOn(libraryOf(['BE0000345547']), TODAY))).toMatchObject([{ share: 1 }]);
});

it('lists each gap of the set-up until it is filled', () => {
  const open = (setUp: SetUp) => checklist(setUp).flatMap(({ id, missing }) => missing.map(() => id));
  const rulebooks = [shipped('mts-uk')];
  expect(
    open({
      connection: 'practice',
      firm: { name: '', country: null },
      rules: { rulebooks, instruments: [] },
      imported: [],
    }),
  ).toEqual(['connection', 'firm', 'firm', 'lists', 'terms', 'terms', 'past', 'past']);
  const marked = withValue(MTSAM, ['schemes', 0, 'pass', 'mark'], '0.8');
  const on = (date: string, connection: SetUp['connection'] = 'filesOnly') =>
    open({
      connection,
      firm: { name: 'Bank', country: 'BE' },
      rules: { rulebooks: [marked], instruments: listedViews(rulesOn(libraryOf(['BE0000334434']), date)) },
      imported: ['quotes', 'venue-report'],
    });
  // The bond matures in June 2025.
  expect([on(TODAY), on('2025-07-01')]).toEqual([[], ['lists']]);
  expect(on('2025-07-01', 'practice')).toEqual(['connection']);
});
