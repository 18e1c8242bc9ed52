// Which messages the session refuses whatever they mean, and the Reject (3) that says so. A field that the terminal
// does not read never costs a message: gateways add their own, and a fill must not be lost over one.
import type { InputError } from '../../../shared/base/errors';
import {
  FieldError,
  FixMessage,
  REJECT_REASONS,
  type OptionalField,
} from '../../../shared/protocol/fix/message';
import type { Outgoing } from './outbox';

/** Tags that no repeating group of the message holds, so that two values contradict each other. */
const SINGLE_TAGS: Record<string, number[]> = {
  '8': [17, 31, 32, 39, 48, 54, 150],
  AI: [48, 117, 132, 133, 134, 135, 297],
  S: [48, 117, 132, 133, 134, 135],
  D: [11, 38, 40, 44, 54],
};
const SINGLE_HEADER_TAGS = [34, 35, 49, 52, 56];

/** OnBehalfOf and DeliverTo: the CompID, SubID and LocationID of each. */
const ROUTES = [
  [115, 128],
  [116, 129],
  [144, 145],
] as const;

export function plain(text: string): string {
  return text.replace(/[^\x20-\x7e]/g, '?');
}

/** Throws a `FieldError` for a message that is framed well and still is not sound. */
export function checkForm(message: FixMessage): void {
  const { type, fields } = message;
  for (const tag of [49, 56, 52]) message.need(tag);
  if (!/^[A-Za-z0-9]+$/.test(type))
    throw new FieldError(`${JSON.stringify(type.slice(0, 40))} is no MsgType`, undefined, 'invalidType');
  const single = Object.hasOwn(SINGLE_TAGS, type) ? SINGLE_TAGS[type] : undefined;
  for (const [tag, value] of fields) {
    if ((SINGLE_HEADER_TAGS.includes(tag) || single?.includes(tag)) && value !== message.get(tag))
      throw new FieldError(`tag ${tag} has two values`, tag, 'repeated');
  }
}

/** It goes back the way that the message came. */
export function rejectOf(message: FixMessage, error: InputError): Outgoing {
  const named = error instanceof FieldError ? error : null;
  const header = ROUTES.flatMap(([onBehalfOf, deliverTo]): OptionalField[] => [
    [onBehalfOf, plain(message.get(deliverTo) ?? '')],
    [deliverTo, plain(message.get(onBehalfOf) ?? '')],
  ]);
  const fields: OptionalField[] = [
    [45, message.whole(34)],
    [371, named?.tag],
    [372, plain(message.type)],
    [373, REJECT_REASONS[named?.reason ?? 'other']],
    [58, plain(error.message)],
  ];
  return { type: '3', header, fields };
}

/** The type and number of a resent message whose other fields cannot be told apart, or null. */
export function resentHeaderOf(text: string): FixMessage | null {
  const fields = text.split('\x01');
  const [type, seq] = ['35=', '34='].map((start) => fields.find((it) => it.startsWith(start))?.slice(3));
  if (!fields.includes('43=Y') || !type || !seq) return null;
  return new FixMessage([
    [35, type],
    [34, seq],
    [43, 'Y'],
  ]);
}
