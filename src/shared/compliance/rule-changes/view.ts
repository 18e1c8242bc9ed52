// One day's rules, in the words of the Rules screen.
import { classesIn, groupIn } from '../../rulebook/classes';
import { isSize, type Bucket, type SchemeClass, type SchemeRules } from '../../rulebook/scheme-schema';
import type { ClassView, ListedView } from './api';
import { groupBy, sum } from '../../base/collections';
import { formatMicros } from '../../market/units';
import { obligationsOn } from '../../obligations/obligation';
import type { DayRules } from '../../rulebook/day-rules';
import type { CapRule } from '../../rulebook/schema';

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

/** A value that holds on into the next bucket is given once. */
function byMaturity({ buckets }: SchemeClass, wordsOf: (bucket: Bucket) => string): string {
  const words = buckets.map(wordsOf);
  return buckets
    .flatMap(({ overYears }, at) =>
      words[at] === words[at - 1] ? [] : `${overYears ? `over ${overYears}y: ` : ''}${words[at]}`,
    )
    .join(' · ');
}

export function classViews({ rulebooks, readings }: DayRules): ClassView[] {
  return classesIn(rulebooks).flatMap(({ name, rulebook: { market, schemes } }) => {
    const views = schemes.flatMap(({ title, time, classes: { [name]: terms } }) =>
      terms && time !== '00:00'
        ? {
            market,
            name,
            scheme: title,
            group: terms.group,
            unit: terms.spreadUnitIsOpen && readings.oloSpreadUnit === 'cents' ? 'cents' : terms.spreadUnit,
            window: `${terms.window.from}–${terms.window.to}`,
            minSize: byMaturity(terms, ({ minSize }) => (isSize(minSize) ? minSize : 'as listed')),
            cap: byMaturity(terms, ({ cap }) => capRuleWords(cap)),
          }
        : [],
    );
    const none = { market, name, scheme: 'None', group: '', unit: '', window: '', minSize: '', cap: '' };
    return views.length > 0 ? views : [none];
  });
}

function passWords({ pass, period, eachDay }: SchemeRules): string {
  if (pass.by === 'meanRatio') return `a day, averaged over the ${period}`;
  if (pass.by === 'totalTime') return eachDay ? 'each day' : `a day, summed over the ${period}`;
  const { minInstruments: needed } = pass;
  if (typeof needed !== 'object') return `each day, on ${needed ?? 'all'} of a group's instruments`;
  const counts = Object.entries(needed).map(([group, count]) => `${count} of ${group}`);
  return `each day, on ${counts.join(', ') || 'a number of instruments that is not given'}`;
}

export function schemeWords(scheme: SchemeRules): string {
  const { title, time, method, sizeDifferencePct } = scheme;
  if (time === '00:00') return `No ${title}.`;
  const sizes =
    method === 'momentByMoment' && sizeDifferencePct ? `, with sizes within ${sizeDifferencePct}%` : '';
  return `${title}: ${time}${time.endsWith('%') ? ' of the window' : ''} ${passWords(scheme)}${sizes}.`;
}

export function listedViews(rules: DayRules): ListedView[] {
  // One for each instrument, under the scheme that weighs it if there is one.
  const obligations = Array.from(
    groupBy(obligationsOn(rules), ({ listing }) => listing.isin).values(),
    (own) => own.find(({ scheme }) => scheme.pass.by === 'meanRatio') ?? own[0],
  );
  return rules.instruments.map(({ isin, description, maturity, assigned, class: name }) => {
    const group = groupIn(rules.rulebooks, name) ?? '';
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
