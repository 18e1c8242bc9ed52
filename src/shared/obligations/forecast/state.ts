// The one decision of which state an obligation is in, and the sentence that goes with it.
import { lengthUs } from '../../market/spans';
import { isSpoilable, type Obligation } from '../obligation';
import { chanceOfPassing, type CapView } from './cap-view';
import { timeLeftUs } from './time-left';
import type { CapPoint, Outlook, Situation } from './types';
import { capWords, hoursOwed, spreadWords } from './words';

/** Whether the full day is made, on each of several assumptions. */
export interface Prospects {
  /** Already, under what is certain of the cap. */
  certain: boolean;
  /** With the best quoting from now on, under the widest cap possible. */
  reachable: boolean;
  /** The same, had the unobserved time been quoted at its best too. */
  reachableUnseen: boolean;
  /** With unchanged quoting, under the cap at that point. */
  unchanged(point: CapPoint): boolean;
  /** The tightest cap under which unchanged quoting makes it; infinite where time or size falls short. */
  neededCap: number;
}

/** What only the obligation itself can say. */
export interface Reasons {
  lost: () => string;
  atRisk: () => string;
  /** A tight, undersized quote of our own could still undo a day that is made. */
  spoilable: boolean;
  /** The open readings, of this obligation alone, that a secured day rests on. */
  readings: string[];
}

export interface ExplainedState extends Pick<Outlook, 'state' | 'chance'> {
  /** Most readers want only the state, and words cost more than it does. */
  why(reasons: Reasons): string;
}

/** The readings, under either method, whose alternative could turn a pass into a miss. */
function lenientReadings({ listing, scheme, counted, window }: Obligation): string[] {
  const { hiddenSize, partDayExemption } = listing.rules.readings;
  const shrunk = partDayExemption === 'shrinksDay' && lengthUs(counted) < lengthUs([window]);
  return [
    ...(scheme.spreadUnitIsOpen ? [`the ${listing.instrument.class} spread unit`] : []),
    ...(hiddenSize === 'counts' ? ['hidden size'] : []),
    ...(shrunk ? ['the shorter day'] : []),
  ];
}

function madeWords(obligation: Obligation, under: string, reasons: Reasons): string {
  const readings = [...reasons.readings, ...lenientReadings(obligation)];
  const reading = `an open reading${readings.length > 0 ? ` (${readings.join(', ')})` : ''}`;
  const quote = reasons.spoilable ? 'a tight, undersized quote of our own or ' : '';
  return `Made under ${under}, whatever the other makers do; ${quote}${reading} could still undo it.`;
}

function withoutOdds(state: Outlook['state'], why: ExplainedState['why']): ExplainedState {
  return { state, why, chance: null };
}

export function explainedStateOf(situation: Situation, caps: CapView, prospects: Prospects): ExplainedState {
  const { obligation, nowUs, unobservedUs } = situation;
  const { scheme } = obligation;
  const { basis } = caps.outlook;
  const certainCap = (): string =>
    capWords(scheme, { ...caps.outlook, basis: caps.certain.basis, band: null }, caps.certain.value);
  const unseen = (): string => `${hoursOwed(unobservedUs)} that nobody observed`;

  if (!prospects.reachableUnseen) return withoutOdds('lost', (reasons) => reasons.lost());
  if (prospects.certain && nowUs >= obligation.window.toUs)
    return withoutOdds('met', () => `Met under ${certainCap()}.`);
  const sure = prospects.unchanged('certain');
  if (prospects.certain && sure) {
    const why = (reasons: Reasons): string => madeWords(obligation, certainCap(), reasons);
    // A partial fill can leave an undersized quote and a lost link can hide one, so only the close secures such a day.
    return isSpoilable(scheme) ? { state: 'onCourse', why, chance: 1 } : withoutOdds('secured', why);
  }
  const over = timeLeftUs(situation) === 0;
  if (!prospects.reachable || (over && unobservedUs > 0 && basis === 'final'))
    return withoutOdds('undetermined', () => `It turns on ${unseen()}.`);

  const chance = sure ? 1 : chanceOfPassing(situation, caps, prospects.neededCap);
  const needs = (): string =>
    sure ? `under ${certainCap()}` : `if the cap is ${spreadWords(scheme, prospects.neededCap)} or more`;
  if (over) {
    const known = chance !== null && unobservedUs === 0;
    const why = (): string =>
      `The day is over and awaits the venue's report${known && chance > 0 ? `; it is made ${needs()}` : ''}.`;
    return { state: 'undetermined', why, chance: known ? chance : null };
  }
  if (chance === null) {
    return withoutOdds('undetermined', () =>
      basis === 'floor'
        ? `The spread is over ${certainCap()}, and the cap has no estimate yet.`
        : 'Time and size are on course, but the cap has no floor and no estimate yet.',
    );
  }
  if (!prospects.unchanged('act')) return { state: 'atRisk', why: (reasons) => reasons.atRisk(), chance };
  const proviso = (): string => (unobservedUs > 0 ? `, leaving aside ${unseen()}` : '');
  return {
    state: prospects.unchanged('aim') ? 'onCourse' : 'likely',
    why: () => `Unchanged quoting makes the day ${needs()}${proviso()}.`,
    chance,
  };
}
