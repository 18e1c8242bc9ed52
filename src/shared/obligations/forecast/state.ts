// The one decision of which state an obligation is in, and the sentence that goes with it.
import { lengthUs } from '../../market/spans';
import type { Obligation } from '../obligation';
import type { CapView } from './cap-view';
import { timeLeftUs } from './time-left';
import type { Outlook, Situation } from './types';
import { capWords, hoursOwed } from './words';

/** Whether the full day is made, on each of several assumptions. */
export interface Prospects {
  /** Already, under what is certain of the cap. */
  certain: boolean;
  /** With the best quoting from now on, under the widest cap possible. */
  reachable: boolean;
  /** The same, had the unobserved time been quoted at its best too. */
  reachableUnseen: boolean;
  /** With unchanged quoting, under the band's low end. */
  unchanged: boolean;
  /** With unchanged quoting, whatever the spread. */
  unchangedAtAnyCap: boolean;
}

/** What only the obligation itself can say. */
export interface Reasons {
  lost: () => string;
  atRisk: () => string;
  /** A tight, undersized quote of our own could undo a secured day. */
  spoilable: boolean;
  /** The open readings, of this obligation alone, that a secured day rests on. */
  readings: string[];
}

export type ExplainedState = Pick<Outlook, 'state' | 'why'>;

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

function securedWords(obligation: Obligation, under: string, reasons: Reasons): string {
  const readings = [...reasons.readings, ...lenientReadings(obligation)];
  const reading = `an open reading${readings.length > 0 ? ` (${readings.join(', ')})` : ''}`;
  const quote = reasons.spoilable ? 'a tight, undersized quote of our own or ' : '';
  return `Made under ${under}, whatever the other makers do; ${quote}${reading} could still undo it.`;
}

export function explainedStateOf(
  situation: Situation,
  caps: CapView,
  prospects: Prospects,
  reasons: Reasons,
): ExplainedState {
  const { obligation, nowUs, unobservedUs } = situation;
  const { scheme } = obligation;
  const { basis } = caps.outlook;
  const certainCap = (): string =>
    capWords(scheme, { ...caps.outlook, basis: caps.certain.basis, band: null }, caps.certain.value);
  const lowCap = (): string => capWords(scheme, caps.outlook, caps.low.value);
  const unseen = (): string => `${hoursOwed(unobservedUs)} that nobody observed`;
  const undetermined = (why: string): ExplainedState => ({ state: 'undetermined', why });

  if (!prospects.reachableUnseen) return { state: 'lost', why: reasons.lost() };
  if (prospects.certain && nowUs >= obligation.window.toUs) {
    return { state: 'met', why: `Met under ${certainCap()}.` };
  }
  if (prospects.certain && prospects.unchanged) {
    return { state: 'secured', why: securedWords(obligation, certainCap(), reasons) };
  }
  if (!prospects.reachable) return undetermined(`It turns on ${unseen()}.`);
  if (timeLeftUs(situation) === 0) {
    if (unobservedUs > 0 && basis === 'final') return undetermined(`It turns on ${unseen()}.`);
    const likely =
      basis === 'estimate' ? `; it ${prospects.unchanged ? 'passes' : 'misses'} ${lowCap()}` : '';
    return undetermined(`The day is over and awaits the venue's report${likely}.`);
  }
  if (prospects.unchanged) {
    const proviso = unobservedUs > 0 ? `, leaving aside ${unseen()}` : '';
    return { state: 'onCourse', why: `Unchanged quoting makes the day under ${lowCap()}${proviso}.` };
  }
  if (prospects.unchangedAtAnyCap && basis === 'unknown') {
    return undetermined('Time and size are on course, but the cap has no floor and no estimate yet.');
  }
  if (prospects.unchangedAtAnyCap && basis === 'floor') {
    return undetermined(`The spread is over ${lowCap()}, and the cap has no estimate yet.`);
  }
  return { state: 'atRisk', why: reasons.atRisk() };
}
