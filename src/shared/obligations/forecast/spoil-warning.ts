import { MINUTE_US } from '../../market/time';
import { formatMicros } from '../../market/units';
import type { Standing } from '../standing';
import { capViewOf } from './cap-view';
import { missingUs, roomOf, type Room } from './plan';
import type { Situation } from './types';
import { NO_STINT } from './best-hours-projection';
import { capWords, hoursHad } from './words';

function after(elapsedUs: number): string {
  return elapsedUs < MINUTE_US ? 'within a minute' : `after ${hoursHad(elapsedUs)}`;
}

function sizeWarning({ projection, leftUs }: Room, { spread, size }: Standing): string | null {
  const { title } = projection.obligation.scheme;
  const minimum = formatMicros(projection.obligation.minSize);
  const fails = (forUs: number): boolean => !projection.sizeHolds({ spread, size, forUs });
  if (!projection.sizeHolds(NO_STINT)) {
    return size < projection.obligation.minSize && fails(leftUs)
      ? `The best hours already average a size under ${minimum}, and this quote does not correct that: the day's ${title} would be zero.`
      : null;
  }
  const spoiledUs = projection.firstWhere(1, leftUs, fails);
  return spoiledUs === null
    ? null
    : `This quote takes the best hours' average size under ${minimum} ${after(spoiledUs)}, which zeroes the day's ${title}.`;
}

/** Wide time can be displaced later, so it spoils only a part-day that passes as it stands. */
function spreadWarning(situation: Situation, room: Room, { spread, size }: Standing): string | null {
  const { projection, leftUs } = room;
  const { act: cap, outlook } = capViewOf(situation);
  const doubtful = outlook.basis === 'floor' || outlook.basis === 'unknown';
  if (
    doubtful ||
    !projection.passes(NO_STINT, cap) ||
    projection.spreadHolds({ spread, size, forUs: leftUs }, cap)
  ) {
    return null;
  }
  const fails = (forUs: number): boolean => !projection.spreadHolds({ spread, size, forUs }, cap);
  const spoiledUs = projection.firstWhere(1, missingUs(room), fails);
  if (spoiledUs === null) return null;
  const { scheme } = projection.obligation;
  const past = capWords(scheme, outlook, cap.value);
  return `This quote takes the best hours' average spread past ${past} ${after(spoiledUs)}, which puts the day's ${scheme.title} at risk.`;
}

/**
 * Why `standing` would spoil the best hours if it were the firm's tightest quote from now on, or null.
 * `situation.moment` is not consulted, since the new quote may replace any that stands.
 */
export function spoilWarning(situation: Situation, standing: Standing): string | null {
  if (situation.obligation.scheme.method === 'momentByMoment' || situation.madeBy) return null;
  const room = roomOf(situation);
  if (room.leftUs === 0) return null;
  return sizeWarning(room, standing) ?? spreadWarning(situation, room, standing);
}
