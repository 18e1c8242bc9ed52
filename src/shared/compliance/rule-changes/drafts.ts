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
import { checked } from '../../protocol/parse';
import { classIn, groupIn, groupOfClass } from '../../rulebook/classes';
import { rulesOn, type RuleLibrary, rulebookIds, rulebooksOn } from '../../rulebook/day-rules';
import { MAX_RULEBOOK_LENGTH, checkRulebook, parseRulebook } from '../../rulebook/file';
import { fitsTerminalDay } from '../../rulebook/hours';
import { SHIPPED_RULEBOOKS } from '../../rulebook/older-rulebooks';
import { markedGroups } from '../../rulebook/pass-marks';
import { READING_WORDS, readingsSchema } from '../../rulebook/readings';
import { rulebookSchema, type Rulebook } from '../../rulebook/schema';
import type { RuleChange } from './events';
import { finished } from './form';
import { withChange, type DatedChange } from './library';
import { withSupplied } from './supplied';
import { checkLibrary, hasValidCheckDigit } from './validate';
import { DEFAULT_CITY } from '../../market/time';

const typed = z.string().max(100);
const startDate = z.iso.date('expected a start date');
/** For a change with no start date of its own: an earlier day than the first that is open. */
const holdsFrom = startDate.optional();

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
  z.object({
    type: z.literal('rulebookText'),
    text: z.string().max(MAX_RULEBOOK_LENGTH),
    validFrom: startDate,
  }),
  z.object({ type: z.literal('rulebookForm'), rulebook: rulebookSchema }),
  // Any shipped rulebook. That of a market which is off turns it on.
  z.object({
    type: z.enum(['shippedRulebook', 'olderRulebook']),
    id: typed,
    validFrom: startDate,
    supplied: z.record(typed, typed),
  }),
  z.object({ type: z.literal('lists'), lists: z.array(instrumentListSchema).min(1) }),
  newIssueSchema,
  z.object({ type: z.literal('reading'), name: readingsSchema.keyof(), choice: typed, holdsFrom }),
  /** In percent; empty removes it. */
  z.object({
    type: z.literal('passMark'),
    group: typed,
    percent: typed,
    scheme: typed.optional(),
    holdsFrom,
  }),
  z.object({ type: z.literal('marketOff'), market: typed }),
]);
export type RuleDraft = z.infer<typeof ruleDraftSchema>;

function rulebookChange(rulebook: Rulebook): RuleChange {
  checkRulebook(rulebook);
  const { phases, timeZone } = rulebook;
  if (!fitsTerminalDay(rulebook))
    throw new InputError(
      `${phases.preMarket} to ${phases.closed} in ${timeZone} runs over midnight in ${DEFAULT_CITY}, where the terminal's day ends. Shorten the hours, or score this market's logs with bestfive evaluate`,
    );
  return { type: 'rulebook', rulebook };
}

function readRulebookText(text: string, validFrom: IsoDate, library: RuleLibrary): RuleChange {
  const rulebook = { ...parseRulebook(text), validFrom };
  if (library.rulebooks.some(({ id }) => id === rulebook.id))
    throw new InputError(
      `There is already a rulebook "${rulebook.id}". Reports name a rulebook by its id, so give this one its own.`,
    );
  return rulebookChange(rulebook);
}

function readNewIssue(draft: NewIssueDraft, library: RuleLibrary, from: IsoDate): Instrument {
  const { rulebooks, instruments } = rulesOn(library, from);
  const isin = draft.isin.trim().toUpperCase();
  const marketClass = classIn(rulebooks, draft.class);
  if (!marketClass) throw new InputError(`${rulebookIds({ rulebooks })} has no rules for ${draft.class}`);
  const decimal = (text: string, what: string): string | undefined =>
    text.trim() ? formatMicros(parseTyped(text, what)) : undefined;
  const peer = instruments.find((it) => groupIn(rulebooks, it.class) === groupOfClass(marketClass));
  const instrument = checked(instrumentSchema, {
    isin,
    description: draft.description.trim(),
    segment: peer?.segment ?? isin.slice(0, 2),
    class: draft.class,
    currency: marketClass.classRules.currency,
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
  const { rulebooks } = rulesOn(library, validFrom > from ? validFrom : from);
  const stray = instruments.find((it) => !classIn(rulebooks, it.class));
  if (stray)
    throw new InputError(`${stray.isin}: ${rulebookIds({ rulebooks })} has no rules for ${stray.class}`);
}

function readPassMark(
  { group, percent, scheme }: Extract<RuleDraft, { type: 'passMark' }>,
  library: RuleLibrary,
  from: IsoDate,
): RuleChange {
  if (!rulesOn(library, from).rulebooks.flatMap(markedGroups).includes(group))
    throw new InputError(`There is no group "${group}"`);
  if (!percent.trim()) return { type: 'passMark', group, ...(scheme && { scheme }), passMark: null };
  const mark = Math.round(parseTyped(percent.replace('%', ''), 'The pass mark') / 100);
  if (mark <= 0 || mark > MICROS) throw new InputError('The pass mark must be above 0% and at most 100%');
  return { type: 'passMark', group, ...(scheme && { scheme }), passMark: formatMicros(mark) };
}

function readDraft(draft: RuleDraft, library: RuleLibrary, from: IsoDate): RuleChange {
  switch (draft.type) {
    case 'rulebookText':
      return readRulebookText(draft.text, draft.validFrom, library);
    case 'rulebookForm':
      return rulebookChange(
        finished(
          draft.rulebook,
          library.rulebooks.map(({ id }) => id),
        ),
      );
    case 'shippedRulebook':
    case 'olderRulebook': {
      const shipped = SHIPPED_RULEBOOKS.find(({ id }) => id === draft.id);
      if (!shipped) throw new InputError(`There is no shipped rulebook "${draft.id}"`);
      return rulebookChange({ ...withSupplied(shipped, draft.supplied), validFrom: draft.validFrom });
    }
    case 'marketOff': {
      const markets = rulebooksOn(library, from).map(({ market }) => market);
      if (!markets.includes(draft.market)) throw new InputError(`The market ${draft.market} is not on`);
      if (markets.length === 1) throw new InputError('This is the only market. Turn another on first');
      return draft;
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
      if (library.readings[name] === choice && !draft.holdsFrom)
        throw new InputError('That reading is already in force');
      return { type: 'readings', readings: { [name]: choice } };
    }
    case 'passMark':
      return readPassMark(draft, library, from);
  }
}

/** `from` is the first day that is still open to a change. */
export function changeOf(draft: RuleDraft, library: RuleLibrary, from: IsoDate): RuleChange {
  const change = readDraft(draft, library, from);
  // A start date in the past also governs the days that have no records.
  const earliest = library.rulebooks.map(({ validFrom }) => validFrom).sort()[0] ?? from;
  checkLibrary(withChange(library, { from, change }), earliest, from);
  return change;
}

/** An earlier date reaches only the days that have no day file, since a day file holds its own rules. */
export function datedChangeOf(draft: RuleDraft, library: RuleLibrary, open: IsoDate): DatedChange {
  const from = ('holdsFrom' in draft && draft.holdsFrom) || open;
  if (from > open) throw new InputError(`It can hold from ${open} or an earlier date, not a later one`);
  return { from, change: changeOf(draft, library, open) };
}
