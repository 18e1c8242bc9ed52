import { BUILT_IN_RULES, type RuleLibrary } from '../../src/shared/rulebook/day-rules';

/** The built-in rules with only these instruments. */
export function libraryOf(isins: readonly string[]): RuleLibrary {
  const lists = BUILT_IN_RULES.lists.map((list) => ({
    ...list,
    instruments: list.instruments.filter(({ isin }) => isins.includes(isin)),
  }));
  return { ...BUILT_IN_RULES, lists };
}
