// The numbers that a rulebook's source leaves to another document, and that the user therefore supplies.
import { InputError } from '../../base/errors';
import { formatMicros, parseTyped } from '../../market/units';
import type { ClassRules, Rulebook } from '../../rulebook/schema';

export interface Blank {
  key: string;
  label: string;
}

type Supplied = Readonly<Record<string, string>>;

function blanksOfClass(rulebook: Rulebook, name: string, rules: ClassRules): Blank[] {
  const blanks = (rules.suppliedSizeBuckets ?? []).map((bucket) => ({
    key: `${name}.size.${bucket.name}`,
    label: bucket.overYears
      ? `${name} size, bucket ${bucket.name} (over ${bucket.overYears} years)`
      : `${name} size`,
  }));
  if (rules.strategyCap.formula === 'supplied')
    blanks.push({ key: `${name}.spread`, label: `${name} maximum spread (${rules.spreadUnit})` });
  if (rulebook.strategy.minInstruments)
    blanks.push({ key: `${name}.instruments`, label: `${name} instruments needed` });
  return blanks;
}

export function blanksOf(rulebook: Rulebook): Blank[] {
  return Object.entries(rulebook.classes).flatMap(([name, rules]) => blanksOfClass(rulebook, name, rules));
}

function readSupplied(rulebook: Rulebook, typed: Supplied): Supplied {
  const filled = blanksOf(rulebook).filter(({ key }) => typed[key]?.trim());
  return Object.fromEntries(
    filled.map(({ key, label }) => {
      const value = formatMicros(parseTyped(typed[key] ?? '', label));
      if (Number(value) <= 0) throw new InputError(`${label} must be above zero`);
      if (key.endsWith('.instruments') && value.includes('.'))
        throw new InputError(`${label} must be a whole number`);
      return [key, value];
    }),
  );
}

function suppliedClass(name: string, rules: ClassRules, values: Supplied): ClassRules {
  const wanted = rules.suppliedSizeBuckets ?? [];
  const buckets = wanted.flatMap(({ name: bucket, overYears }) => {
    const size = values[`${name}.size.${bucket}`];
    return size ? [{ overYears, size }] : [];
  });
  if (buckets.length > 0 && buckets.length < wanted.length)
    throw new InputError(`Give a size for every bucket of ${name}, or for none`);
  const value = values[`${name}.spread`];
  const cap = value ? ({ formula: 'fixed', value } as const) : null;
  return {
    ...rules,
    minSizeBuckets: buckets.length > 0 ? buckets : rules.minSizeBuckets,
    commitmentsCap: cap ?? rules.commitmentsCap,
    strategyCap: cap ?? rules.strategyCap,
  };
}

/** What is left empty stays open: such a cap is unknown, and such a size comes from the assignment list. */
export function withSupplied(rulebook: Rulebook, typed: Supplied): Rulebook {
  const values = readSupplied(rulebook, typed);
  const classes = Object.entries(rulebook.classes);
  const counts = classes.flatMap(([name, { group }]) => {
    const count = values[`${name}.instruments`];
    return count ? [[group, Number(count)] as const] : [];
  });
  const { strategy } = rulebook;
  return {
    ...rulebook,
    strategy: strategy.minInstruments
      ? { ...strategy, minInstruments: Object.fromEntries(counts) }
      : strategy,
    classes: Object.fromEntries(classes.map(([name, rules]) => [name, suppliedClass(name, rules, values)])),
  };
}
