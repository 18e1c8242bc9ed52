import { z } from 'zod';
import list2021 from '../../../resources/instruments/2021-06-30.json';
import rules2021 from '../../../resources/rulebooks/mtsam-2021-06.json';
import rules2022 from '../../../resources/rulebooks/mtsam-2022-02.json';
import { parseShipped } from '../base/shipped';
import { groupBy } from '../base/collections';
import { InputError } from '../base/errors';
import { dateSchema, type IsoDate } from '../market/dates';
import {
  instrumentListSchema,
  instrumentSchema,
  type Instrument,
  type InstrumentList,
} from '../market/instrument';
import { groupIn } from './classes';
import { upgradedRules } from './format-one';
import { DEFAULT_READINGS, readingsSchema, type Readings } from './readings';
import { rulebookSchema, type Rulebook } from './schema';

/** All that one day is scored under. It is stored with the day, which therefore never changes with later rules. */
const currentSchema = z.object({
  date: dateSchema,
  /** One for each market in force. */
  rulebooks: z.array(rulebookSchema).min(1),
  instruments: z.array(instrumentSchema),
  readings: readingsSchema,
  /** The firm's registered country, whose bank holidays are exempt. */
  country: z.string().optional(),
});
export type DayRules = z.infer<typeof currentSchema>;
export const dayRulesSchema = z.preprocess(upgradedRules, currentSchema);

/** One instrument that is added to whichever list is in force, as a new issue is. */
export interface Addition {
  instrument: Instrument;
  validFrom: IsoDate;
  /** How many of the library's lists were there before it. */
  earlierLists: number;
}

/** The dated rulebooks and lists from which each day's rules are chosen. */
export interface RuleLibrary {
  rulebooks: readonly Rulebook[];
  /** These apply in their markets on every date: before the first starts, and after the last ends. */
  forcedRulebooks?: readonly Rulebook[];
  lists: readonly InstrumentList[];
  additions?: readonly Addition[];
  readings: Readings;
  country?: string;
}

export const BUILT_IN_RULES: RuleLibrary = {
  rulebooks: [rules2021, rules2022].map((data) => parseShipped(rulebookSchema, data)),
  lists: [parseShipped(instrumentListSchema, list2021)],
  readings: DEFAULT_READINGS,
};

export function byStart<T extends { validFrom: IsoDate }>(items: readonly T[]): T[] {
  return [...items].sort((a, b) => a.validFrom.localeCompare(b.validFrom));
}

function inForce(rulebooks: readonly Rulebook[], date: IsoDate): Rulebook | undefined {
  return byStart(rulebooks).findLast(({ validFrom, validTo = date }) => validFrom <= date && date <= validTo);
}

/** A library, or the rules of one day. */
export type Markets = Pick<RuleLibrary, 'rulebooks' | 'forcedRulebooks'>;

function forcedOn(library: Markets, date: IsoDate): Rulebook[] {
  return Array.from(
    groupBy(byStart(library.forcedRulebooks ?? []), (it) => it.market).values(),
    (editions) => {
      return (
        inForce(editions, date) ?? editions.findLast(({ validFrom }) => validFrom <= date) ?? editions[0]
      );
    },
  );
}

/** One for each market in force, which may be none. */
export function rulebooksOn(library: Markets, date: IsoDate): Rulebook[] {
  const forced = forcedOn(library, date);
  const displaced = ({ market, classes }: Rulebook): boolean =>
    forced.some((it) => it.market === market || Object.keys(classes).some((name) => name in it.classes));
  const dated = [...groupBy(library.rulebooks, (it) => it.market).values()].flatMap(
    (editions) => inForce(editions, date) ?? [],
  );
  return [...dated.filter((it) => !displaced(it)), ...forced];
}

/** Every rulebook that can apply on some day, those that win a class's name last. */
export function allRulebooks({ rulebooks, forcedRulebooks = [] }: RuleLibrary): Rulebook[] {
  return [...byStart(rulebooks), ...byStart(forcedRulebooks)];
}

/** A list drawn up without knowing of an addition, or for days before it, does not drop it by leaving it out. */
function overtakes(list: InstrumentList, index: number, addition: Addition): boolean {
  const namesIt = list.instruments.some(({ isin }) => isin === addition.instrument.isin);
  return index >= addition.earlierLists
    ? namesIt || list.validFrom >= addition.validFrom
    : namesIt && list.validFrom > addition.validFrom;
}

function instrumentsOn(library: RuleLibrary, rulebook: Rulebook, date: IsoDate): Instrument[] {
  const groupOf = (instrument: Instrument): string | undefined => groupIn([rulebook], instrument.class);
  const lists = byStart(library.lists).filter((list) => list.instruments.some(groupOf));
  // A forced rulebook may reach back before every list; the earliest lists then stand in.
  const start = lists[0]?.validFrom ?? date;
  const asOf = library.forcedRulebooks?.includes(rulebook) && date < start ? start : date;
  const byGroup = new Map<string | undefined, Instrument[]>(
    lists.filter((list) => list.validFrom <= asOf).flatMap((list) => [...groupBy(list.instruments, groupOf)]),
  );
  for (const addition of byStart(library.additions ?? [])) {
    const { instrument, validFrom } = addition;
    const group = groupOf(instrument);
    const overtaken = library.lists.some(
      (list, index) =>
        list.validFrom <= asOf &&
        list.instruments.some((it) => groupOf(it) === group) &&
        overtakes(list, index, addition),
    );
    if (validFrom > asOf || overtaken) continue;
    const others = (byGroup.get(group) ?? []).filter(({ isin }) => isin !== instrument.isin);
    byGroup.set(group, [...others, instrument]);
  }
  byGroup.delete(undefined);
  return [...byGroup.values()].flat();
}

export function rulesOn(library: RuleLibrary, date: IsoDate): DayRules {
  const rulebooks = rulebooksOn(library, date);
  if (rulebooks.length === 0) throw new InputError(`no rulebook covers ${date}`);
  const instruments = rulebooks.flatMap((rulebook) => instrumentsOn(library, rulebook, date));
  const readings = rulebooks.reduce((all, it) => ({ ...all, ...it.readings }), library.readings);
  return { date, rulebooks, instruments, readings, country: library.country };
}

export function rulebookIds({ rulebooks }: Pick<DayRules, 'rulebooks'>): string {
  return rulebooks.map(({ id }) => id).join(', ');
}
