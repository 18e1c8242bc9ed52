// Times of day as people and spreadsheets write them, for forms and files alike.
import { InputError } from '../base/errors';
import { shown } from '../base/words';
import { SECOND_US } from './time';

const CLOCK = /^(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d{1,12}))?)?)? ?([ap]m)?/i;

export function tidied(text: string): string {
  return text.slice(0, 80).normalize('NFKC').replace(/[−–‑]/g, '-').trim();
}

/** Time since midnight at the start of `text`, and what follows it. */
export function leadingClock(text: string): { elapsedUs: number; rest: string } | undefined {
  const [whole, hour, minute, second = '0', fraction = '', half] = CLOCK.exec(text) ?? [];
  if (!whole || (!minute && !half) || Number(hour) > (half ? 12 : 23)) return undefined;
  if (Number(minute) > 59 || Number(second) > 59) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  const seconds = (hours * 60 + Number(minute ?? 0)) * 60 + Number(second);
  const elapsedUs = seconds * SECOND_US + Number(fraction.padEnd(6, '0').slice(0, 6));
  return { elapsedUs, rest: text.slice(whole.length).trim() };
}

/** `HH:MM` or `HH:MM:SS`. `what` names a form's field in the error. */
export function parseTimeOfDay(text: string, what?: string): string {
  const clock = leadingClock(tidied(text));
  if (!clock || clock.rest !== '' || clock.elapsedUs % SECOND_US !== 0) {
    throw new InputError(`${what ? `${what} ` : ''}${shown(text)} is not a time of day such as 12:45`);
  }
  return new Date(clock.elapsedUs / 1000).toISOString().slice(11, 19).replace(/:00$/, '');
}
