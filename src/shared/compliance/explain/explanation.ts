import type { Explanation } from './api';
import type { Monitor } from '../../desk/monitor';
import { InputError } from '../../base/errors';
import type { Advice } from '../../obligations/forecast/types';
import { hoursOwed, limitWords } from '../../obligations/forecast/words';
import { formatMinute } from '../../market/time';
import { formatMicros } from '../../market/units';
import { capRuleOf, floorOf, type ObligationName } from '../../obligations/caps';
import type { Obligation } from '../../obligations/obligation';
import type { Listing } from '../../rulebook/listing';
import { readingsRestedOn } from '../rule-changes/open-readings';
import { capRuleWords } from '../rule-changes/view';
import { chartSteps } from '../../desk/monitor-view';
import { commitmentsSteps, strategySteps } from './arithmetic';
import { figuresOf } from '../../obligations/evidence';
import { finish } from '../../base/steps';
import type { DayRules } from '../../rulebook/day-rules';

const MOMENTS =
  'A moment counts while one flagged quote has both sides at the minimum size or more, comparable sizes, and a spread within the cap.';

function ruleWords({ listing: { rules, schemes } }: Obligation, name: ObligationName): string {
  if (name === 'strategy') {
    return `${MOMENTS} ${schemes.some(({ eachDay }) => eachDay) ? 'Each day stands alone.' : 'The month is tested as a whole, so a long day makes up for a short one.'}`;
  }
  if (rules.readings.commitmentsMethod === 'momentByMoment')
    return `${MOMENTS} The day earns the share of the required time that counts.`;
  return 'The tightest hours of the day are averaged. If their spread is within the cap and their size reaches the minimum, the day earns the share of the required time that was quoted. Otherwise it earns nothing.';
}

function ruleOf(obligation: Obligation, name: ObligationName): Explanation['rule'] {
  const { listing, window, minSize, sizeDifference } = obligation;
  const cap = capRuleOf(listing, name);
  const listedFloor =
    cap.formula !== 'fixed' && cap.floor === 'listed'
      ? ` (${floorOf(listing, name)?.valueOf() ?? 'none'})`
      : '';
  const ofMakers =
    cap.formula === 'fixed' || cap.formula === 'supplied' ? '' : ", over all makers' best-five-hours spreads";
  const difference: [string, string] = [
    'Size difference',
    `at most ${sizeDifference.pct}% of the ${sizeDifference.of} side`,
  ];
  return {
    words: ruleWords(obligation, name),
    parameters: [
      ['Rulebook', listing.rulebook.title],
      ['Window', `${formatMinute(window.fromUs)} to ${formatMinute(window.toUs)}, Brussels`],
      ['Time required', hoursOwed(obligation[`${name}Us`].valueOf())],
      ['Minimum size', `${formatMicros(minSize)} million ${listing.instrument.currency}`],
      ...(name === 'strategy' ? [difference] : []),
      [`Cap, in ${listing.spreadUnit}`, `${capRuleWords(cap)}${listedFloor}${ofMakers}`],
    ],
    readings: readingsRestedOn({ ...listing.rules, instruments: [listing.instrument] }),
  };
}

function adviceWords(listing: Listing, { smallestSize, widestSpread, forUs, latestStartUs }: Advice): string {
  const within = widestSpread === null ? '' : ` within ${limitWords(listing, widestSpread)}`;
  return `Quote ${formatMicros(smallestSize)} a side${within} for ${hoursOwed(forUs)} more, starting by ${formatMinute(latestStartUs)}.`;
}

export function explanationOf(monitor: Monitor, name: ObligationName): Explanation {
  const { obligation } = monitor.situation;
  const { state, why, earns, advice } = monitor.forecast[name];
  return {
    description: obligation.listing.instrument.description,
    date: obligation.listing.rules.date,
    state,
    why,
    earns,
    advice: advice && adviceWords(obligation.listing, advice),
    chart: finish(chartSteps(monitor)),
    arithmetic: (name === 'strategy' ? strategySteps : commitmentsSteps)(
      monitor,
      figuresOf(monitor.evidence),
    ),
    rule: ruleOf(obligation, name),
  };
}

export function noObligation({ instruments, date }: DayRules, isin: string): InputError {
  const name = instruments.find((it) => it.isin === isin)?.description ?? isin;
  return new InputError(`${name} has no obligation on ${date}`);
}
