// One day's rules, in the words of the Rules screen.
import type { ClassView, ListedView } from './api';
import { sum } from '../../base/collections';
import { formatMicros } from '../../market/units';
import { obligationsOn } from '../../obligations/obligation';
import type { DayRules } from '../../rulebook/day-rules';
import type { CapRule, ClassRules } from '../../rulebook/schema';

function formulaWords(rule: CapRule): string {
  switch (rule.formula) {
    case 'fixed':
      return `${rule.strict ? 'under' : 'at most'} ${rule.value}`;
    case 'supplied':
      return 'from the venue report';
    case 'mean':
      return `mean × ${rule.factor}`;
    case 'meanOfTightest':
      return `mean of ${rule.count} tightest × ${rule.factor}`;
    case 'meanPlusDeviation':
      return 'mean + standard deviation';
  }
}

export function capRuleWords(rule: CapRule): string {
  const floor = rule.formula === 'fixed' ? undefined : rule.floor;
  return formulaWords(rule) + (floor ? (floor === 'listed' ? ', listed floor' : `, floor ${floor}`) : '');
}

function sizeWords({ minSizeBuckets }: ClassRules): string {
  const steps = minSizeBuckets.filter(({ size }, index) => size !== minSizeBuckets[index - 1]?.size);
  const buckets = steps.map(({ overYears, size }) => (overYears ? `over ${overYears}y: ${size}` : size));
  return buckets.join(' · ') || 'as listed';
}

export function classViews({ rulebook, readings }: DayRules): ClassView[] {
  return Object.entries(rulebook.classes).map(([name, rules]) => ({
    name,
    group: rules.group,
    unit: name === 'OLO' && readings.oloSpreadUnit === 'cents' ? 'cents' : rules.spreadUnit,
    window: `${rules.window.from}–${rules.window.to}`,
    minSize: sizeWords(rules),
    commitmentsCap: capRuleWords(rules.commitmentsCap),
    strategyCap: rulebook.strategy.time === '00:00' ? 'none' : capRuleWords(rules.strategyCap),
  }));
}

export function listedViews(rules: DayRules): ListedView[] {
  const obligations = obligationsOn(rules);
  return rules.instruments.map(({ isin, description, maturity, assigned, class: name }) => {
    const group = rules.rulebook.classes[name]?.group ?? '';
    const own = obligations.find(({ listing }) => listing.isin === isin);
    const total = sum(obligations, ({ listing, weight }) => (listing.group === group ? weight : 0));
    const idle = maturity <= rules.date ? 'Matured' : assigned === false ? 'Not assigned' : 'No working day';
    return {
      isin,
      description,
      group,
      maturity,
      status: own ? 'Obligated' : idle,
      minSize: own ? formatMicros(own.minSize) : null,
      share: own ? own.weight / total : null,
    };
  });
}
