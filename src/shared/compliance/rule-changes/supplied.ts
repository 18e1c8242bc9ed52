// The numbers that a rulebook's source leaves to another document, and that the user therefore supplies.
import { InputError } from '../../base/errors';
import { formatMicros, parseTyped } from '../../market/units';
import type { Rulebook } from '../../rulebook/schema';
import type { Bucket, SchemeRules } from '../../rulebook/scheme-schema';

interface Blank {
  key: string;
  label: string;
}

type Supplied = Readonly<Record<string, string>>;

function bucketWords({ name, overYears }: Bucket): string {
  return overYears ? `, bucket${name ? ` ${name}` : ''} (over ${overYears} years)` : '';
}

type Named = Pick<SchemeRules, 'id' | 'title'>;

/** The Strategy and the Commitments share their blanks; any other scheme has its own. */
function blankOf({ id, title }: Named, { key, label }: Blank): Blank {
  return id === 'strategy' || id === 'commitments'
    ? { key, label }
    : { key: `${id}.${key}`, label: `${title}: ${label}` };
}

function spreadBlank(scheme: Named, name: string, unit = ''): Blank {
  return blankOf(scheme, { key: `${name}.spread`, label: `${name} maximum spread (${unit})` });
}

function countBlank(scheme: Named, group: string): Blank {
  return blankOf(scheme, { key: `${group}.instruments`, label: `${group} instruments needed` });
}

function sizeBlank(scheme: Named, name: string, bucket: Bucket): Blank {
  return blankOf(scheme, {
    key: `${name}.size.${bucket.name ?? bucket.overYears ?? name}`,
    label: `${name} size${bucketWords(bucket)}`,
  });
}

function blanksOfScheme(scheme: SchemeRules): Blank[] {
  const { classes, pass } = scheme;
  return Object.entries(classes).flatMap(([name, { buckets, spreadUnit, group }]) => {
    const blanks = buckets.filter((it) => it.minSize === 'supplied').map((it) => sizeBlank(scheme, name, it));
    if (buckets.some(({ cap }) => cap.formula === 'supplied'))
      blanks.push(spreadBlank(scheme, name, spreadUnit));
    if (pass.by === 'everyDay' && typeof pass.minInstruments === 'object' && !(group in pass.minInstruments))
      blanks.push(countBlank(scheme, group));
    return blanks;
  });
}

export function blanksOf({ classes, schemes }: Pick<Rulebook, 'classes' | 'schemes'>): Blank[] {
  const blanks = Object.keys(classes).flatMap((name) =>
    schemes.flatMap(({ classes: { [name]: terms }, ...scheme }) =>
      terms ? blanksOfScheme({ ...scheme, classes: { [name]: terms } }) : [],
    ),
  );
  return [...new Map(blanks.map((blank) => [blank.key, blank])).values()];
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

function suppliedBuckets(
  scheme: Named,
  name: string,
  buckets: readonly Bucket[],
  values: Supplied,
): Bucket[] {
  const sizes = buckets
    .filter((it) => it.minSize === 'supplied')
    .map((it) => values[sizeBlank(scheme, name, it).key]);
  if (sizes.some(Boolean) && !sizes.every(Boolean))
    throw new InputError(`Give a size for every bucket of ${name}, or for none`);
  const value = values[spreadBlank(scheme, name).key];
  return buckets.map((bucket) => {
    const minSize = bucket.minSize === 'supplied' && values[sizeBlank(scheme, name, bucket).key];
    const cap =
      bucket.cap.formula === 'supplied' && value ? ({ formula: 'fixed', value } as const) : bucket.cap;
    return { ...bucket, ...(minSize && { minSize }), cap };
  });
}

function suppliedScheme(scheme: SchemeRules, values: Supplied): SchemeRules {
  const named = Object.entries(scheme.classes);
  const classes = Object.fromEntries(
    named.map(([name, terms]) => [
      name,
      { ...terms, buckets: suppliedBuckets(scheme, name, terms.buckets, values) },
    ]),
  );
  const { pass } = scheme;
  if (pass.by !== 'everyDay' || typeof pass.minInstruments !== 'object') return { ...scheme, classes };
  const counts = named.flatMap(([, { group }]) => {
    const count = values[countBlank(scheme, group).key];
    return count ? [[group, Number(count)] as const] : [];
  });
  const minInstruments = { ...Object.fromEntries(counts), ...pass.minInstruments };
  return { ...scheme, classes, pass: { ...pass, minInstruments } };
}

/** What is left empty stays open: such a cap is unknown, and such a size comes from the assignment list. */
export function withSupplied(rulebook: Rulebook, typed: Supplied): Rulebook {
  const values = readSupplied(rulebook, typed);
  return { ...rulebook, schemes: rulebook.schemes.map((scheme) => suppliedScheme(scheme, values)) };
}
