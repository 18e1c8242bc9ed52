// The rulebook of release c25e4e8: two fixed obligations for one market, whose other terms were built in.
import { z } from 'zod';
import implied from '../../../resources/rulebooks/format-1-terms.json';
import { CALENDAR_IDS } from '../market/calendars';
import { dateSchema } from '../market/dates';
import { phaseSchema } from '../market/phases';
import { timeOfDaySchema } from '../market/time';
import { positiveSchema } from '../market/units';
import { editRulesSchema, escalationRulesSchema, orderCountsSchema } from './conduct';
import { readingsSchema } from './readings';
import type { ClassRules, Rulebook } from './schema';
import {
  capRuleSchema,
  spreadUnitSchema,
  windowSchema,
  type Bucket,
  type SchemeRules,
} from './scheme-schema';
import { lotsSchema, type CancellationRules } from './terms';

const IMPLIED = implied as {
  market: Pick<Rulebook, 'market' | 'timeZone' | 'calendar' | 'breakers' | 'cancellation'>;
  cancellationById: Record<string, CancellationRules>;
  /** By class, under the rulebooks since 2021. */
  dealers: Record<string, number>;
  classes: Record<string, Pick<ClassRules, 'kind' | 'currency' | 'issuer' | 'midPrice' | 'cleared'>>;
};

const classRulesSchema = z.strictObject({
  group: z.string().min(1),
  quotedIn: z.enum(['price', 'yield']),
  spreadUnit: spreadUnitSchema,
  calendar: z.enum(CALENDAR_IDS),
  window: windowSchema,
  /** Shortest first. An instrument in none of them keeps the size on the assignment list. */
  minSizeBuckets: z.array(z.strictObject({ overYears: positiveSchema.optional(), size: positiveSchema })),
  /** Buckets whose sizes the source leaves to the user. */
  suppliedSizeBuckets: z
    .array(z.strictObject({ name: z.string(), overYears: positiveSchema.optional() }))
    .optional(),
  commitmentsCap: capRuleSchema,
  strategyCap: capRuleSchema,
  lots: lotsSchema,
});
type OldClass = z.infer<typeof classRulesSchema>;

export const formatOneSchema = z.strictObject({
  format: z.literal(1).optional(),
  id: z.string().min(1),
  title: z.string().min(1),
  validFrom: dateSchema,
  validTo: dateSchema.optional(),
  /** When each phase starts. */
  phases: z.record(phaseSchema, timeOfDaySchema),
  settlementDays: z.int().min(0).max(10),
  daysPerYear: positiveSchema,
  /** A pass mark is a group's least quarterly ratio. */
  commitments: z.strictObject({
    time: timeOfDaySchema,
    passMarks: z.record(z.string(), positiveSchema),
    equalWeights: z.boolean().optional(),
  }),
  strategy: z.strictObject({
    /** 00:00 where the rulebook has no Strategy. */
    time: timeOfDaySchema,
    sizeDifferencePct: positiveSchema,
    /** Each day stands alone: a long one makes up for nothing. */
    eachDay: z.boolean().optional(),
    /** Where set, only so many instruments of each group need pass; a group not named has no verdict. */
    minInstruments: z.record(z.string(), z.int().min(1)).optional(),
  }),
  /** What this rulebook settles, whatever the user's readings. */
  readings: z.strictObject({ commitmentsMethod: readingsSchema.shape.commitmentsMethod }).optional(),
  escalation: escalationRulesSchema.optional(),
  sustainableEdits: editRulesSchema.optional(),
  orderCounts: orderCountsSchema.optional(),
  classes: z.partialRecord(z.enum(Object.keys(IMPLIED.classes)), classRulesSchema),
});
type FormatOne = z.infer<typeof formatOneSchema>;

/** An instrument shorter than every bucket kept its listed size. */
function sizeBuckets({ minSizeBuckets, suppliedSizeBuckets = [] }: OldClass): Omit<Bucket, 'cap'>[] {
  const buckets =
    minSizeBuckets.length > 0
      ? minSizeBuckets.map(({ size, ...over }) => ({ ...over, minSize: size }))
      : suppliedSizeBuckets.map((bucket) => ({ ...bucket, minSize: 'supplied' }));
  return buckets[0] && !buckets[0].overYears ? buckets : [{ minSize: 'listed' }, ...buckets];
}

function schemeClasses(
  old: [string, OldClass][],
  cap: 'commitmentsCap' | 'strategyCap',
  dealers: Record<string, number>,
): SchemeRules['classes'] {
  return Object.fromEntries(
    old.map(([name, rules]) => [
      name,
      {
        group: rules.group,
        window: rules.window,
        spreadUnit: rules.spreadUnit,
        ...(name === 'OLO' && { spreadUnitIsOpen: true }),
        ...(dealers[name] && { dealers: dealers[name] }),
        buckets: sizeBuckets(rules).map((bucket) => ({ ...bucket, cap: rules[cap] })),
      },
    ]),
  );
}

function schemesOf(
  { validFrom, commitments, strategy }: FormatOne,
  classes: [string, OldClass][],
): SchemeRules[] {
  const { sizeDifferencePct, eachDay, minInstruments } = strategy;
  const { passMarks: marks, equalWeights } = commitments;
  const dealers = validFrom >= '2021' ? IMPLIED.dealers : {};
  return [
    {
      id: 'commitments',
      title: 'Commitments',
      method: 'bestHours',
      methodIsOpen: true,
      time: commitments.time,
      sizeDifferencePct,
      period: 'quarter',
      pass: { by: 'meanRatio', marks, ...(equalWeights && { equalWeights }) },
      classes: schemeClasses(classes, 'commitmentsCap', dealers),
    },
    {
      id: 'strategy',
      title: 'Strategy',
      method: 'momentByMoment',
      time: strategy.time,
      bestHoursTime: commitments.time,
      ...(eachDay && { eachDay }),
      sizeDifferencePct,
      period: 'month',
      pass: minInstruments ? { by: 'everyDay', minInstruments } : { by: 'totalTime' },
      classes: schemeClasses(classes, 'strategyCap', dealers),
    },
  ];
}

export function fromFormatOne(old: FormatOne): Rulebook {
  const { commitments: _commitments, strategy: _strategy, classes: oldClasses, ...kept } = old;
  const named = Object.entries(oldClasses) as [string, OldClass][];
  const classes = named.map(([name, { quotedIn, calendar, lots }]) => {
    const own = calendar === IMPLIED.market.calendar ? {} : { calendar };
    return [name, { ...IMPLIED.classes[name], quotedIn, ...own, lots }];
  });
  return {
    ...kept,
    format: 2,
    ...IMPLIED.market,
    cancellation: IMPLIED.cancellationById[old.id] ?? IMPLIED.market.cancellation,
    classes: Object.fromEntries(classes) as Rulebook['classes'],
    schemes: schemesOf(old, named),
  };
}

export function isFormatOne(json: unknown): boolean {
  return typeof json === 'object' && json !== null && (!('format' in json) || json.format === 1);
}

/** For what was checked before it was stored. */
export function upgradedRulebook(stored: unknown): unknown {
  return isFormatOne(stored) ? fromFormatOne(formatOneSchema.parse(stored)) : stored;
}

/** A day's rules had one rulebook. */
export function upgradedRules(stored: unknown): unknown {
  if (typeof stored !== 'object' || stored === null || !('rulebook' in stored)) return stored;
  const { rulebook, ...rest } = stored;
  return { ...rest, rulebooks: [upgradedRulebook(rulebook)] };
}

export function upgradedChange(stored: unknown): unknown {
  if (typeof stored !== 'object' || stored === null || !('rulebook' in stored)) return stored;
  return { ...stored, rulebook: upgradedRulebook(stored.rulebook) };
}
