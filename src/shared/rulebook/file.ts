// A rulebook as a file. A mistake in one is named by its place and its meaning.
import { z } from 'zod';
import { groupBy } from '../base/collections';
import { InputError, messageOf } from '../base/errors';
import { valueAt } from '../base/paths';
import { faultsOf, type Fault } from './faults';
import { formatOneSchema, fromFormatOne, isFormatOne } from './format-one';
import { rulebookSchema, type Rulebook } from './schema';

const MOST_FAULTS = 5;

const MEANINGS: Record<string, string> = {
  market: "the market's code",
  validFrom: 'the first day',
  validTo: 'the last day',
  timeZone: "the market's time zone",
  calendar: 'the calendar of trading and settlement',
  holidays: 'further closed dates',
  settlementDays: 'business days from trade to settlement',
  phases: 'when each phase starts',
  kind: 'the kind of instrument',
  quotedIn: 'price or yield',
  lots: "the venue's minimum sizes and steps",
  minQuote: 'the smallest quote',
  minOrder: 'the smallest order',
  sizeStep: 'the size step',
  priceStep: 'the price step',
  couponsPerYear: 'coupons a year',
  compoundingPerYear: "the yield's compoundings a year",
  dayCount: 'the day count',
  exDividendDays: 'business days without the coupon',
  method: 'how a day is scored',
  time: 'the time to quote each day',
  twoWay: 'which bids and asks make a quote',
  sizeDifferencePct: 'how far sizes may differ, in percent',
  period: 'the period that is judged',
  pass: 'how the period is judged',
  mark: 'the pass mark',
  minInstruments: 'how many instruments must pass',
  group: 'the group that it is judged in',
  window: 'the hours that count',
  spreadUnit: 'the unit of the spread',
  buckets: 'the terms by maturity',
  overYears: 'the years to maturity where the bucket starts',
  minSize: 'the minimum size, in millions',
  cap: 'the widest spread that counts',
};

function placeOf(json: unknown, path: readonly PropertyKey[]): string {
  const place = path.map((key, at) =>
    typeof key === 'number' ? `[${key}]` : `${at ? '.' : ''}${String(key)}`,
  );
  const id = path[0] === 'schemes' && path.length > 2 ? valueAt(json, [...path.slice(0, 2), 'id']) : null;
  const meaning = path
    .map((key) => (Object.hasOwn(MEANINGS, key) ? MEANINGS[String(key)] : ''))
    .findLast(Boolean);
  const about = [meaning, typeof id === 'string' && `in the scheme ${id}`].filter(Boolean).join(', ');
  return (place.join('') || 'the rulebook') + (about && ` (${about})`);
}

const EXPECTED: Record<string, string> = {
  string: 'text in quotes',
  int: 'a whole number',
  number: 'a number without quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'fields in { }',
  record: 'fields in { }',
};

function causeOf(issue: z.core.$ZodIssue, found: unknown): string {
  if (issue.code === 'unrecognized_keys')
    return `there is no field ${issue.keys.map((it) => `"${it}"`).join(' or ')}`;
  if (issue.code === 'invalid_key') return issue.issues[0]?.message ?? issue.message;
  if (found === undefined) return 'it is missing';
  const shown =
    typeof found === 'object' && found !== null ? '' : `, not ${JSON.stringify(found).slice(0, 40)}`;
  if (issue.code === 'invalid_value') return `expected ${issue.values.map(String).join(' or ')}${shown}`;
  if (issue.code === 'invalid_format' && issue.format === 'date')
    return `expected a date as YYYY-MM-DD${shown}`;
  if (issue.code === 'too_small' && issue.origin === 'array' && issue.minimum === 1)
    return 'the list is empty';
  if (issue.code !== 'invalid_type')
    return issue.message.replace(/^(Invalid|Too) [\w ]+[:.] E?e?/, 'e') + shown;
  if (issue.expected === 'string' && typeof found === 'number') return `write it in quotes, as "${found}"`;
  return `expected ${EXPECTED[issue.expected] ?? issue.expected}${shown}`;
}

function refusal(json: unknown, faults: readonly Fault[]): InputError {
  const named = faults.slice(0, MOST_FAULTS).map(({ path, message }) => `${placeOf(json, path)}: ${message}`);
  const more = faults.length > MOST_FAULTS ? `; and ${faults.length - MOST_FAULTS} more` : '';
  return new InputError(`this is not a valid rulebook: ${named.join('; ')}${more}`);
}

function parsedBy<Value>(schema: z.ZodType<Value>, json: unknown): Value {
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  // A value that is no number is not above zero either; its first fault says it all.
  const issues = Array.from(groupBy(error.issues, ({ path }) => path.join('.')).values(), ([first]) => first);
  throw refusal(
    json,
    issues.map((it) => ({ path: it.path, message: causeOf(it, valueAt(json, it.path)) })),
  );
}

export function checkRulebook(rulebook: Rulebook): void {
  const faults = faultsOf(rulebook);
  if (faults.length > 0) throw refusal(rulebook, faults);
}

/** Of either format. Format 1 is checked only for its form, as its release did outside the terminal. */
export function rulebookFrom(json: unknown): Rulebook {
  if (isFormatOne(json)) {
    if (valueAt(json, ['schemes']))
      throw refusal(json, [{ path: ['format'], message: 'a rulebook with schemes must say "format": 2' }]);
    return fromFormatOne(parsedBy(formatOneSchema, json));
  }
  const format = valueAt(json, ['format']);
  if (typeof format === 'number' && format > 2)
    throw new InputError(
      `this rulebook is of format ${format}, and this Bestfive reads up to 2. Update Bestfive`,
    );
  const { $schema: _schema, ...rulebook } = parsedBy(rulebookSchema, json);
  checkRulebook(rulebook);
  return rulebook;
}

export const MAX_RULEBOOK_LENGTH = 200_000;

export function parseRulebook(text: string): Rulebook {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(`this is not JSON${line ?? ''}: ${messageOf(error)}`, { cause: error });
  }
  return rulebookFrom(json);
}

export function rulebookText(rulebook: Rulebook): string {
  return JSON.stringify(rulebook, null, 2);
}

/** It gives each field's form. What `faultsOf` checks between fields is beyond it. */
export function rulebookJsonSchema(): object {
  return z.toJSONSchema(rulebookSchema.meta({ title: 'Bestfive rulebook, format 2' }), { io: 'input' });
}
