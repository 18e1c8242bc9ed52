// Judges a message as it arrives: whether it is of this session, sound, and stamped with a time that can be right.
import { InputError } from '../../../shared/base/errors';
import { SECOND_US, type EpochUs } from '../../../shared/market/time';
import { FieldError, FixMessage, formatFixTime, type Field } from '../../../shared/protocol/fix/message';
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import type { VenueClock } from '../session/venue-clock';
import type { Arrival } from './inbox';
import { checkForm } from './rejects';

/** Engines that write one of the two times in whole seconds put OrigSendingTime this far after SendingTime. */
const ROUNDING_US = SECOND_US;

function restamped({ fields, emptyTags }: FixMessage, atUs: EpochUs): FixMessage {
  const stamp = formatFixTime(atUs);
  // These times sort as text, and nothing happened after it came.
  const isWrong = ([tag, value]: Field): boolean =>
    tag === 52 || tag === 122 || (tag === 60 && value > stamp);
  return new FixMessage(
    fields.map((field) => (isWrong(field) ? [field[0], stamp] : field)),
    emptyTags,
  );
}

/** Why the message belongs to another session, or null. */
export function compIdFault(message: FixMessage, profile: FixSessionProfile): FieldError | null {
  const [sender = profile.targetCompId, target = profile.senderCompId] = [message.get(49), message.get(56)];
  if (sender === profile.targetCompId && target === profile.senderCompId) return null;
  return new FieldError(
    `A message came from ${sender} to ${target}, which is not this session`,
    undefined,
    'compId',
  );
}

/** A message with a wrong time may still be a fill, so it is kept, under the time at which it came. */
export function screen(
  message: FixMessage,
  { bytes, duplicate }: { bytes: number; duplicate: boolean },
  clock: VenueClock,
): Arrival {
  try {
    checkForm(message);
    const [sentUs, resent] = [message.time(52) ?? 0, message.get(43) === 'Y'];
    const firstUs = resent ? message.time(122) : undefined;
    // A first copy that has its TransactTime can do without.
    if (resent && duplicate && message.type !== '4') message.need(122);
    const wrong =
      (message.type === 'A' ? clock.takeLogon(sentUs) : clock.take(sentUs)) ??
      (firstUs !== undefined && firstUs > sentUs + ROUNDING_US ? 'Tag 122 is later than tag 52' : null);
    if (!wrong) return { message, bytes };
    const { expectedUs } = clock;
    // It cannot have been sent after it came, but it may well have been sent before.
    const timeUnknown = resent || sentUs < expectedUs;
    const fault = new FieldError(wrong, undefined, 'sendingTime');
    return { message: restamped(message, expectedUs), bytes, fault, mistimed: { timeUnknown } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { message, bytes, fault: error };
  }
}
