// The readings that a day's figures rest on, for a report to print.
import type { DayRules } from '../../rulebook/day-rules';
import { READING_WORDS, type Readings } from '../../rulebook/readings';

const ALWAYS = [
  "a quote's size is its smaller side",
  'the Strategy tests each moment against the cap',
  'a maturity on the boundary of two size buckets belongs to the shorter',
  'an instrument shorter than the first size bucket stays obligated at its listed size',
];

const DANISH_BONDS = [
  'a Danish tick is 0.01',
  "the Danish caps take the three tightest makers' best-five-hours spreads",
  'from 2022 the Danish Strategy cap has no floor',
];

const BY_CLASS: Record<string, readonly string[]> = {
  BFS: ['Belgian strips are quoted in yield'],
  DKB: DANISH_BONDS,
  DKL: DANISH_BONDS,
  DIL: DANISH_BONDS,
};

const SWITCH_CLASS: Partial<Record<keyof Readings, string>> = {
  oloSpreadUnit: 'OLO',
  standardDeviation: 'RFG',
};

/** The switches first. Readings about a class that is not assigned are left out. */
export function readingsRestedOn({ readings, instruments }: DayRules): string[] {
  const classes = new Set<string>(instruments.filter((it) => it.assigned !== false).map((it) => it.class));
  const words: Record<string, Record<string, string>> = READING_WORDS;
  const switches = Object.entries(readings).flatMap(([name, choice]) => {
    const only = SWITCH_CLASS[name as keyof Readings];
    return only && !classes.has(only) ? [] : (words[name]?.[choice] ?? []);
  });
  return [...switches, ...ALWAYS, ...new Set([...classes].flatMap((name) => BY_CLASS[name] ?? []))];
}
