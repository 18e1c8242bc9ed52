// A rulebook while it is filled in. Any field may still be missing or mistyped, so it is edited by path.
import { valueAt, withValue } from '../../base/paths';
import type { IsoDate } from '../../market/dates';
import { faultsOf, type Fault } from '../../rulebook/faults';
import { groupsOf } from '../../rulebook/pass-marks';
import { rulebookSchema, type Rulebook } from '../../rulebook/schema';
import type { SchemeClass, SchemeRules } from '../../rulebook/scheme-schema';
import { withTemplate, type SchemeTemplate } from '../../rulebook/templates';

/** Nothing is filled in for the user. */
export function emptyRulebook(validFrom: IsoDate): Rulebook {
  return { format: 2, validFrom, phases: {}, classes: {}, schemes: [] } as unknown as Rulebook;
}

function unused(name: string, used: readonly string[]): string {
  let free = name;
  for (let count = 2; used.includes(free); count++) free = `${name}-${count}`;
  return free;
}

export function withScheme(rulebook: Rulebook, { scheme }: SchemeTemplate): Rulebook {
  const added = withTemplate(rulebook, scheme.id, '00:00');
  const at = ['schemes', rulebook.schemes.length];
  const ids = rulebook.schemes.map(({ id }) => id);
  return withValue(withValue(added, [...at, 'id'], unused(scheme.id, ids)), [...at, 'time'], scheme.time);
}

/** Where a class starts from when it joins a scheme: the market's hours, and no cap known. */
export function openTerms({ classes, phases }: Rulebook, name: string): SchemeClass {
  return {
    group: classes[name]?.group ?? name,
    window: { from: phases.offer, to: phases.closed },
    spreadUnit: classes[name]?.quotedIn === 'yield' ? 'bp' : 'cents',
    buckets: [{ cap: { formula: 'supplied' } }],
  };
}

export function withoutClass(rulebook: Rulebook, name: string): Rulebook {
  const schemes = rulebook.schemes.map((scheme) => withValue(scheme, ['classes', name], undefined));
  return withValue({ ...rulebook, schemes }, ['classes', name], undefined);
}

/** The form shows no figure of a group that has gone, so none is kept. */
function tidied(scheme: SchemeRules): SchemeRules {
  const path = ['pass', scheme.pass.by === 'everyDay' ? 'minInstruments' : 'marks'];
  const byGroup = valueAt(scheme, path);
  if (typeof byGroup !== 'object' || !byGroup) return scheme;
  const kept = Object.entries(byGroup).filter(([group]) => groupsOf(scheme).includes(group));
  return withValue(scheme, path, Object.fromEntries(kept));
}

/** As it will be recorded. Reports name a rulebook by its id, so each edition gets its own. */
export function finished(form: Rulebook, usedIds: readonly string[] = []): Rulebook {
  const { market = '', validFrom, schemes } = form;
  const id = unused(`own-${market.toLowerCase()}-${validFrom}`, usedIds);
  return { ...form, id, schemes: schemes.map(tidied) };
}

/** `taken` are the codes of the other markets in force. */
export function formFaults(rulebook: Rulebook, taken: readonly string[]): Fault[] {
  const { data, error } = rulebookSchema.safeParse(rulebook);
  if (error)
    return error.issues.map(({ path, code, message }) => {
      if ((valueAt(rulebook, path) ?? '') === '') return { path, message: 'this is needed' };
      const plain = message.replace(/^Too \w+: expected \w+ to/, 'it must');
      return { path, message: code === 'invalid_type' ? 'expected a whole number' : plain };
    });
  const idle = data.schemes.flatMap(({ classes }, index) =>
    Object.keys(classes).length > 0 ? [] : { path: ['schemes', index], message: 'it covers no class' },
  );
  const clash = taken.filter((market) => market.toUpperCase() === data.market.toUpperCase());
  return [
    ...clash.map(() => ({ path: ['market'], message: 'a market with this code is on already' })),
    ...faultsOf(data),
    ...idle,
  ];
}
