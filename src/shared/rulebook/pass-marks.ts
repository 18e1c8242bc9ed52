// A pass mark belongs to a group, under the schemes that are judged by a mean ratio.
import type { Rulebook } from './schema';
import type { SchemeRules } from './scheme-schema';

export function groupsOf({ classes }: SchemeRules): string[] {
  return [...new Set(Object.values(classes).map(({ group }) => group))];
}

export function markedGroups({ schemes }: Rulebook): string[] {
  return [...new Set(schemes.filter(({ pass }) => pass.by === 'meanRatio').flatMap(groupsOf))];
}

/** Those that judge the group by its mean ratio. Each has its own mark. */
export function schemesMarking({ schemes }: Rulebook, group: string): SchemeRules[] {
  return schemes.filter((it) => it.pass.by === 'meanRatio' && groupsOf(it).includes(group));
}

export function passMarkOf(scheme: SchemeRules, group: string): string | undefined {
  const { pass } = scheme;
  if (pass.by !== 'meanRatio' || !groupsOf(scheme).includes(group)) return undefined;
  return pass.marks?.[group] ?? pass.mark;
}

/** Null takes the mark away. Without `schemeId`, it is for the first scheme that judges the group. */
export function withPassMark(
  rulebook: Rulebook,
  group: string,
  mark: string | null,
  schemeId = schemesMarking(rulebook, group)[0]?.id,
): Rulebook {
  const schemes = rulebook.schemes.map((scheme): SchemeRules => {
    const { pass, id } = scheme;
    if (pass.by !== 'meanRatio' || schemeId !== id || !groupsOf(scheme).includes(group)) return scheme;
    const marks = groupsOf(scheme).flatMap((name) => {
      const own = name === group ? mark : passMarkOf(scheme, name);
      return own ? [[name, own] as const] : [];
    });
    const { mark: _mark, ...others } = pass;
    return { ...scheme, pass: { ...others, marks: Object.fromEntries(marks) } };
  });
  return { ...rulebook, schemes };
}
