import type { Explanation } from './api';
import { advisedUnder, schemeIn, type Monitor, type SchemeMonitor } from '../../desk/monitor';
import { InputError } from '../../base/errors';
import { pricesWords, type AdvisedQuote } from '../../obligations/forecast/advised-quote';
import { shownOdds } from '../../obligations/forecast/shown';
import { hoursOwed, limitWords } from '../../obligations/forecast/words';
import { DEFAULT_CITY, formatMinute } from '../../market/time';
import { formatMicros, type Micros } from '../../market/units';
import { floorOf } from '../../obligations/caps';
import type { Obligation } from '../../obligations/obligation';
import { readingsRestedOn } from '../rule-changes/open-readings';
import { capRuleWords } from '../rule-changes/view';
import { chartSteps } from '../../desk/monitor-view';
import { finish } from '../../base/steps';
import type { DayRules } from '../../rulebook/day-rules';
import { bestHoursWords, methodWords, passWords } from '../../obligations/scheme-words';
import { stepsOf } from './arithmetic';

function ruleOf(obligation: Obligation): Explanation['rule'] {
  const { listing, scheme, window, minSize, sizeDifference } = obligation;
  const { cap } = scheme;
  const listedFloor =
    cap.formula !== 'fixed' && cap.floor === 'listed' ? ` (${floorOf(obligation)?.valueOf() ?? 'none'})` : '';
  const ofMakers =
    cap.formula === 'fixed' || cap.formula === 'supplied'
      ? ''
      : `, over all makers' spreads in their ${bestHoursWords({ time: scheme.bestHoursTime })}`;
  const difference: [string, string] = [
    'Size difference',
    sizeDifference ? `at most ${sizeDifference.pct}% of the ${sizeDifference.of} side` : 'any',
  ];
  return {
    words: `${methodWords(scheme)} ${passWords(scheme)}`,
    parameters: [
      ['Rulebook', listing.rulebook.title],
      ['Window', `${formatMinute(window.fromUs)} to ${formatMinute(window.toUs)}, ${DEFAULT_CITY}`],
      ['Time required', hoursOwed(obligation.requiredUs.valueOf())],
      ['Minimum size', `${formatMicros(minSize)} million ${listing.instrument.currency}`],
      ...(scheme.method === 'momentByMoment' ? [difference] : []),
      ...(scheme.venues ? [['Venues', scheme.venues.join(', ')] as [string, string]] : []),
      [`Cap, in ${scheme.spreadUnit}`, `${capRuleWords(cap)}${listedFloor}${ofMakers}`],
    ],
    readings: readingsRestedOn({ ...listing.rules, instruments: [listing.instrument] }),
  };
}

function adviceWords(
  { situation, outlook: { advice } }: SchemeMonitor,
  quote: AdvisedQuote | null,
): string | null {
  if (!advice || !quote) return null;
  const { widestSpread, forUs, latestStartUs } = advice;
  const within =
    widestSpread === null ? '' : ` within ${limitWords(situation.obligation.scheme, widestSpread)}`;
  const prices = quote.prices ? ` (now ${pricesWords(quote.prices)})` : '';
  return `Quote ${quote.size} a side${within}${prices} for ${hoursOwed(forUs)} more, starting by ${formatMinute(latestStartUs)}.`;
}

export function explanationOf(monitor: Monitor, id?: string, midQuoted: Micros | null = null): Explanation {
  const explained = schemeIn(monitor, id);
  const { obligation } = explained.situation;
  const { scheme, state, partial, why, earns, chance } = explained.outlook;
  return {
    description: obligation.listing.instrument.description,
    date: obligation.listing.rules.date,
    scheme,
    state,
    partial,
    why,
    earns,
    odds: shownOdds(chance),
    advice: adviceWords(explained, advisedUnder(monitor, explained, midQuoted)),
    chart: finish(chartSteps(monitor, explained)),
    arithmetic: stepsOf(explained, monitor.background.estimates.last?.estimate?.reports ?? 0),
    rule: ruleOf(obligation),
  };
}

export function noObligation({ instruments, date }: DayRules, isin: string): InputError {
  const name = instruments.find((it) => it.isin === isin)?.description ?? isin;
  return new InputError(`${name} has no obligation on ${date}`);
}
