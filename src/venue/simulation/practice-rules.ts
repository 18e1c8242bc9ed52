// What the sources leave to the user, made up so that practice has verdicts. It goes only into practice records.
import terms from '../../../resources/practice/simulated-terms.json';
import type { RuleChange } from '../../shared/compliance/rule-changes/events';
import type { IsoDate } from '../../shared/market/dates';
import { BUILT_IN_RULES, rulebooksOn } from '../../shared/rulebook/day-rules';
import type { Rulebook } from '../../shared/rulebook/schema';
import type { Bucket, SchemeRules } from '../../shared/rulebook/scheme-schema';
import { SHIPPED_MARKETS } from '../../shared/rulebook/shipped-markets';
import type { FeeTerms } from '../../shared/trading/costs/fees';
import { groupIn } from '../../shared/rulebook/classes';

function withSimulatedTerms(shipped: Rulebook, validFrom: IsoDate): Rulebook {
  const quotedIn = (name: string): 'price' | 'yield' => shipped.classes[name]?.quotedIn ?? 'price';
  const buckets = (name: string): Bucket[] =>
    terms.caps[quotedIn(name)].map(({ cap, ...rest }) => ({
      ...rest,
      cap: { formula: 'fixed', value: cap },
    }));
  const schemes = shipped.schemes.map((scheme): SchemeRules => {
    const named = Object.entries(scheme.classes);
    const classes = Object.fromEntries(named.map(([name, it]) => [name, { ...it, buckets: buckets(name) }]));
    const { pass } = scheme;
    if (pass.by !== 'everyDay' || typeof pass.minInstruments !== 'object') return { ...scheme, classes };
    const counts = named.map(
      ([name, { group }]) => [group, terms.instrumentsNeeded[quotedIn(name)]] as const,
    );
    return { ...scheme, classes, pass: { ...pass, minInstruments: Object.fromEntries(counts) } };
  });
  const title = `${shipped.title}, with simulated terms`;
  return { ...shipped, id: `${shipped.id}-simulated`, title, validFrom, schemes };
}

/** The markets that practice has besides the built-in ones. */
export function practiceMarkets(validFrom: IsoDate, ids = terms.markets): Rulebook[] {
  return SHIPPED_MARKETS.filter(({ id }) => ids.includes(id)).map((shipped) =>
    withSimulatedTerms(shipped, validFrom),
  );
}

/** For each built-in group whose pass mark is not published. */
export function practicePassMarks(date: IsoDate): Extract<RuleChange, { type: 'passMark' }>[] {
  const schemes = rulebooksOn(BUILT_IN_RULES, date).flatMap((rulebook) => rulebook.schemes);
  const groups = schemes.flatMap(({ pass, classes }) =>
    pass.by === 'meanRatio' && !pass.mark
      ? Object.values(classes).flatMap(({ group }) => (pass.marks?.[group] ? [] : group))
      : [],
  );
  return Array.from(new Set(groups), (group) => ({ type: 'passMark', group, passMark: terms.passMark }));
}

/** For each group of the simulated list. */
export function practiceFees(date: IsoDate): FeeTerms[] {
  const rulebooks = [...rulebooksOn(BUILT_IN_RULES, date), ...practiceMarkets(date)];
  const fixed: Record<string, string> = terms.rebatePerQuarter;
  const currencies = new Map(terms.series.map((it) => [groupIn(rulebooks, it.class), it.currency]));
  return [...currencies].flatMap(([group, currency]) =>
    group
      ? { group, currency, ...terms.fees, rebatePerQuarter: fixed[currency] ?? '0', simulated: true }
      : [],
  );
}
