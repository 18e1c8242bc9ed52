import { z } from 'zod';
import list2021 from '../../../resources/instruments/2021-06-30.json';
import rules2021 from '../../../resources/rulebooks/mtsam-2021-06.json';
import rules2022 from '../../../resources/rulebooks/mtsam-2022-02.json';
import { groupBy } from '../base/collections';
import { InputError } from '../base/errors';
import { dateSchema, type IsoDate } from '../market/dates';
import {
  instrumentListSchema,
  instrumentSchema,
  type Instrument,
  type InstrumentList,
} from '../market/instrument';
import { DEFAULT_READINGS, readingsSchema, type Readings } from './readings';
import { rulebookSchema, type Rulebook } from './schema';

/** All that one day is scored under. It is stored with the day, which therefore never changes with later rules. */
export const dayRulesSchema = z.object({
  date: dateSchema,
  rulebook: rulebookSchema,
  instruments: z.array(instrumentSchema),
  readings: readingsSchema,
  /** The firm's registered country, whose bank holidays are exempt. */
  country: z.string().optional(),
});
export type DayRules = z.infer<typeof dayRulesSchema>;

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
  /** Applies on every date, in place of the choice by date. */
  forcedRulebook?: Rulebook;
  lists: readonly InstrumentList[];
  additions?: readonly Addition[];
  readings: Readings;
  country?: string;
}

export const BUILT_IN_RULES: RuleLibrary = {
  rulebooks: [rules2021, rules2022].map((data) => rulebookSchema.parse(data)),
  lists: [instrumentListSchema.parse(list2021)],
  readings: DEFAULT_READINGS,
};

function byStart<T extends { validFrom: IsoDate }>(items: readonly T[]): T[] {
  return [...items].sort((a, b) => a.validFrom.localeCompare(b.validFrom));
}

export function rulebookOn(library: RuleLibrary, date: IsoDate): Rulebook {
  const found =
    library.forcedRulebook ??
    byStart(library.rulebooks).findLast(
      ({ validFrom, validTo = date }) => validFrom <= date && date <= validTo,
    );
  if (!found) throw new InputError(`no rulebook covers ${date}`);
  return found;
}

/** A list drawn up without knowing of an addition, or for days before it, does not drop it by leaving it out. */
function overtakes(list: InstrumentList, index: number, addition: Addition): boolean {
  const namesIt = list.instruments.some(({ isin }) => isin === addition.instrument.isin);
  return index >= addition.earlierLists
    ? namesIt || list.validFrom >= addition.validFrom
    : namesIt && list.validFrom > addition.validFrom;
}

function instrumentsOn(library: RuleLibrary, rulebook: Rulebook, date: IsoDate): Instrument[] {
  const lists = byStart(library.lists);
  // A forced rulebook may reach back before every list; the earliest lists then stand in.
  const start = lists[0]?.validFrom ?? date;
  const asOf = library.forcedRulebook && date < start ? start : date;
  const groupOf = (instrument: Instrument): string | undefined => rulebook.classes[instrument.class]?.group;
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
  const rulebook = rulebookOn(library, date);
  const { country } = library;
  const readings = { ...library.readings, ...rulebook.readings };
  return { date, rulebook, instruments: instrumentsOn(library, rulebook, date), readings, country };
}
