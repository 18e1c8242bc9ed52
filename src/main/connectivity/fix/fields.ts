// The names, authors and times of messages, as the records take them.
import { createHash } from 'node:crypto';
import type { EpochUs } from '../../../shared/market/time';
import type { TagMap } from '../../../shared/protocol/fix/dialect';
import { codeAt, placeOf, venueTimeOf } from '../../../shared/protocol/fix/fields';
import type { FixMessage, OptionalField } from '../../../shared/protocol/fix/message';

export const UNKNOWN_TRADER = 'unknown';

export interface Author {
  trader: string;
  algorithm: string | null;
}

/** A counterparty's name for something, as an id that the records accept. Different names stay different. */
export function safeId(name: string, maxLength = 64): string {
  if (name.length <= maxLength && /^[\w.:-]+$/.test(name)) return name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.replace(/[^\w.:-]/g, '_').slice(0, maxLength - 9)}-${digest}`;
}

/** Of a system, a trader or an algorithm. Two make up the id of a copied quote. */
export function codeId(code: string): string {
  return safeId(code, 30);
}

export function authorOf(fields: FixMessage, tags: TagMap): Author {
  const [trader, algorithm] = [codeAt(fields, tags.trader), codeAt(fields, tags.algorithm)];
  return {
    trader: trader ? codeId(trader) : UNKNOWN_TRADER,
    algorithm: algorithm ? codeId(algorithm) : null,
  };
}

export function authorFields(tags: TagMap, { trader, algorithm }: Author): OptionalField[] {
  const codes = [
    { ...placeOf(tags.trader), code: trader },
    { ...placeOf(tags.algorithm), code: algorithm },
  ].filter(({ code }) => code);
  const parties = codes.filter(({ kind }) => kind === 'party');
  return [
    ...codes.filter(({ kind }) => kind === 'tag').map(({ number, code }): OptionalField => [number, code]),
    [453, parties.length || null],
    ...parties.flatMap(({ number, code }): OptionalField[] => [
      [448, code],
      [447, 'D'],
      [452, number],
    ]),
  ];
}

/** Nothing happened after it was sent, and SendingTime (52) has been checked. */
export function timeOf(message: FixMessage): EpochUs {
  // Else the time of the resend would be taken for that of the event.
  if (message.get(43) === 'Y' && message.get(60) === undefined) message.need(122);
  return Math.min(venueTimeOf(message), message.time(52) ?? Infinity);
}
