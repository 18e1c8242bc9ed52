// From what a user entered to a change that is known to work.
import { z } from 'zod';
import { InputError } from '../../base/errors';
import { dateSchema, type IsoDate } from '../../market/dates';
import {
  instrumentClassSchema,
  instrumentListSchema,
  instrumentSchema,
  type Instrument,
  type InstrumentList,
} from '../../market/instrument';
import { formatMicros, MICROS, parseTyped } from '../../market/units';
import { checked, checkedJson } from '../../protocol/parse';
import { rulebookOn, rulesOn, type RuleLibrary } from '../../rulebook/day-rules';
import { OLDER_RULEBOOKS } from '../../rulebook/older-rulebooks';
import { READING_WORDS, readingsSchema } from '../../rulebook/readings';
import { rulebookSchema, type Rulebook } from '../../rulebook/schema';
import type { RuleChange } from './events';
import { withChange } from './library';
import { withSupplied } from './supplied';
import { checkLibrary, checkRulebook, hasValidCheckDigit } from './validate';

const typed = z.string().max(100);
const startDate = z.iso.date('expected a start date');

const newIssueSchema = z.object({
  type: z.literal('newIssue'),
  class: instrumentClassSchema,
  isin: typed,
  description: typed,
  coupon: typed,
  maturity: typed,
  accrualStart: typed,
  firstCoupon: typed,
  weightPct: typed,
  minSize: typed,
  commitmentsFloor: typed,
  strategyFloor: typed,
  /** Null: it can be traded, but carries no obligation. */
  assignedFrom: dateSchema.nullable(),
});
export type NewIssueDraft = z.infer<typeof newIssueSchema>;

export const ruleDraftSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('rulebookText'), text: z.string().max(200_000), validFrom: startDate }),
  z.object({
    type: z.literal('olderRulebook'),
    id: typed,
    validFrom: startDate,
    supplied: z.record(typed, typed),
  }),
  z.object({ type: z.literal('lists'), lists: z.array(instrumentListSchema).min(1) }),
  newIssueSchema,
  z.object({ type: z.literal('reading'), name: readingsSchema.keyof(), choice: typed }),
  /** In percent; empty removes it. */
  z.object({ type: z.literal('passMark'), group: typed, percent: typed }),
]);
export type RuleDraft = z.infer<typeof ruleDraftSchema>;

function rulebookChange(rulebook: Rulebook): RuleChange {
  checkRulebook(rulebook);
  return { type: 'rulebook', rulebook };
}

function readRulebookText(text: string, validFrom: IsoDate, library: RuleLibrary): RuleChange {
  const rulebook = { ...checkedJson(rulebookSchema, text.replace(/^\uFEFF/, '')), validFrom };
  if (library.rulebooks.some(({ id }) => id === rulebook.id))
    throw new InputError(
      `There is already a rulebook "${rulebook.id}". Reports name a rulebook by its id, so give this one its own.`,
    );
  return rulebookChange(rulebook);
}

function readNewIssue(draft: NewIssueDraft, library: RuleLibrary, from: IsoDate): Instrument {
  const { rulebook, instruments } = rulesOn(library, from);
  const isin = draft.isin.trim().toUpperCase();
  const classRules = rulebook.classes[draft.class];
  if (!classRules) throw new InputError(`${rulebook.id} has no rules for ${draft.class}`);
  const decimal = (text: string, what: string): string | undefined =>
    text.trim() ? formatMicros(parseTyped(text, what)) : undefined;
  const peer = instruments.find((it) => rulebook.classes[it.class]?.group === classRules.group);
  const instrument = checked(instrumentSchema, {
    isin,
    description: draft.description.trim(),
    segment: peer?.segment ?? isin.slice(0, 2),
    class: draft.class,
    currency: peer?.currency ?? (isin.startsWith('DK') ? 'DKK' : 'EUR'),
    coupon: formatMicros(parseTyped(draft.coupon, 'Coupon')),
    maturity: draft.maturity,
    accrualStart: draft.accrualStart || undefined,
    firstCoupon: draft.firstCoupon || undefined,
    weightPct: decimal(draft.weightPct, 'Weight'),
    minSize: decimal(draft.minSize, 'Minimum size'),
    commitmentsFloor: decimal(draft.commitmentsFloor, 'Commitments floor'),
    strategyFloor: decimal(draft.strategyFloor, 'Strategy floor'),
  });
  if (!hasValidCheckDigit(isin))
    throw new InputError(`${isin} fails its check digit; one character is probably mistyped`);
  if (Number(instrument.coupon) < 0) throw new InputError('The coupon cannot be negative');
  if (instrument.maturity <= from) throw new InputError(`The maturity must be after ${from}`);
  if (instruments.some((it) => it.isin === isin && it.assigned !== false))
    throw new InputError(`${isin} is already on the assignment list`);
  if (draft.assignedFrom && draft.assignedFrom < from)
    throw new InputError(`The obligation cannot start before ${from}: a past day keeps its rules`);
  return instrument;
}

/** An instrument of a class that the rulebook lacks would be dropped without a word. */
function checkClasses({ validFrom, instruments }: InstrumentList, library: RuleLibrary, from: IsoDate): void {
  const rulebook = rulebookOn(library, validFrom > from ? validFrom : from);
  const stray = instruments.find((it) => !rulebook.classes[it.class]);
  if (stray) throw new InputError(`${stray.isin}: ${rulebook.id} has no rules for ${stray.class}`);
}

function readPassMark(group: string, percent: string, library: RuleLibrary, from: IsoDate): RuleChange {
  if (!Object.values(rulesOn(library, from).rulebook.classes).some((rules) => rules.group === group))
    throw new InputError(`There is no group "${group}"`);
  if (!percent.trim()) return { type: 'passMark', group, passMark: null };
  const mark = Math.round(parseTyped(percent.replace('%', ''), 'The pass mark') / 100);
  if (mark <= 0 || mark > MICROS) throw new InputError('The pass mark must be above 0% and at most 100%');
  return { type: 'passMark', group, passMark: formatMicros(mark) };
}

function readDraft(draft: RuleDraft, library: RuleLibrary, from: IsoDate): RuleChange {
  switch (draft.type) {
    case 'rulebookText':
      return readRulebookText(draft.text, draft.validFrom, library);
    case 'olderRulebook': {
      const older = OLDER_RULEBOOKS.find(({ rulebook }) => rulebook.id === draft.id);
      if (!older) throw new InputError(`There is no older rulebook "${draft.id}"`);
      return rulebookChange({ ...withSupplied(older.rulebook, draft.supplied), validFrom: draft.validFrom });
    }
    case 'lists':
      for (const list of draft.lists) checkClasses(list, library, from);
      return draft;
    case 'newIssue':
      return {
        type: 'newIssue',
        instrument: readNewIssue(draft, library, from),
        assignedFrom: draft.assignedFrom,
      };
    case 'reading': {
      const { name, choice } = draft;
      if (!Object.hasOwn(READING_WORDS[name], choice))
        throw new InputError(`"${choice}" is no reading of ${name}`);
      if (library.readings[name] === choice) throw new InputError('That reading is already in force');
      return { type: 'readings', readings: { [name]: choice } };
    }
    case 'passMark':
      return readPassMark(draft.group, draft.percent, library, from);
  }
}

/** `from` is the first day that is still open to a change. */
export function changeOf(draft: RuleDraft, library: RuleLibrary, from: IsoDate): RuleChange {
  const change = readDraft(draft, library, from);
  // A start date in the past also governs the days that have no records.
  const earliest = library.rulebooks.map(({ validFrom }) => validFrom).sort()[0] ?? from;
  checkLibrary(withChange(library, { from, change }), earliest);
  return change;
}
