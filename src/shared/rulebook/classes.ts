// An instrument's class tells its market, and with it everything about how it trades and settles.
import { InputError } from '../base/errors';
import type { Calendar } from '../market/calendar';
import { calendarNamed } from '../market/calendars';
import type { Conventions } from '../market/coupons';
import type { IsoDate } from '../market/dates';
import type { Instrument } from '../market/instrument';
import type { ClassRules, Rulebook } from './schema';
import type { Bucket } from './scheme-schema';

export interface MarketClass {
  name: string;
  rulebook: Rulebook;
  classRules: ClassRules;
}

export function classesIn(rulebooks: readonly Rulebook[]): MarketClass[] {
  return rulebooks.flatMap((rulebook) =>
    Object.entries(rulebook.classes).map(([name, classRules]) => ({ name, rulebook, classRules })),
  );
}

export function classNames(rulebooks: readonly Rulebook[]): string[] {
  return [...new Set(rulebooks.flatMap(({ classes }) => Object.keys(classes)))];
}

/** Among several rulebooks of its market, the last. */
export function classIn(rulebooks: readonly Rulebook[], name: string): MarketClass | undefined {
  const rulebook = rulebooks.findLast(({ classes }) => Object.hasOwn(classes, name));
  const classRules = rulebook?.classes[name];
  return rulebook && classRules && { name, rulebook, classRules };
}

export function knownClassIn(rulebooks: readonly Rulebook[], name: string): MarketClass {
  const found = classIn(rulebooks, name);
  if (found) return found;
  throw new InputError(
    `no market in force has the class ${name}; there are ${classNames(rulebooks).join(', ')}`,
  );
}

/** What an assignment list replaces as a whole, and what the sheet is arranged by. */
export function groupOfClass({ name, rulebook, classRules }: MarketClass): string {
  return classRules.group ?? rulebook.schemes.find((it) => it.classes[name])?.classes[name]?.group ?? name;
}

export function groupIn(rulebooks: readonly Rulebook[], name: string): string | undefined {
  const found = classIn(rulebooks, name);
  return found && groupOfClass(found);
}

export function calendarOf({ rulebook, classRules }: MarketClass): Calendar {
  return calendarNamed(classRules.calendar ?? rulebook.calendar).closedOn(rulebook.holidays);
}

export function conventionsOf(marketClass: MarketClass): Conventions {
  return { ...marketClass.classRules, calendar: calendarOf(marketClass) };
}

export function settlementDate(marketClass: MarketClass, tradeDate: IsoDate): IsoDate {
  const { rulebook } = marketClass;
  const { settlementDays } =
    rulebook.settlementChanges?.findLast(({ from }) => from <= tradeDate) ?? rulebook;
  return calendarOf(marketClass).addBusinessDays(tradeDate, settlementDays);
}

export function daysPerYearOf(rulebook?: Rulebook): string {
  return rulebook?.daysPerYear ?? '365.25';
}

export function issuerOf(rulebooks: readonly Rulebook[], instrument: Instrument): string {
  return classIn(rulebooks, instrument.class)?.classRules.issuer ?? instrument.isin.slice(0, 2);
}

/** Those of every scheme that names the class. */
export function bucketsOf({ name, rulebook }: MarketClass): Bucket[] {
  return rulebook.schemes.flatMap(({ classes }) => classes[name]?.buckets ?? []);
}
