// The fields that several application messages share, and the profile's map of tags.
import { createHash } from 'node:crypto';
import { InputError } from '../../../shared/base/errors';
import { FixMessage, type Field, type OptionalField } from '../../../shared/protocol/fix/message';
import { fixPrice, fixSize, fixYield } from '../../../shared/protocol/fix/numbers';
import type { QuoteTags } from '../../../shared/protocol/fix/quote-entries';
import { venueTimeOf } from '../../../shared/protocol/fix/quote-tracker';
import type { TagMap } from '../../../shared/protocol/profile';
import type { QuotedIn } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import type { Micros } from '../../../shared/market/units';
import type { TradeSide } from '../../../shared/protocol/fields';

/** Never on the wire: `withCodes` copies the codes here, from wherever the profile says that they are. */
const [TRADER_TAG, ALGORITHM_TAG] = [-1, -2];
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

function placeOf(place: string): { kind: string; number: number } {
  const [kind = '', number] = place.split(':');
  return { kind, number: Number(number) };
}

function codeAt(message: FixMessage, place: string): string | undefined {
  const { kind, number } = placeOf(place);
  if (kind !== 'party') return kind === 'tag' ? message.get(number) : undefined;
  let party: string | undefined;
  for (const [tag, value] of message.fields) {
    if (tag === 448) party = value;
    else if (tag === 452 && Number(value) === number) return party;
  }
  return undefined;
}

export function quoteTagsOf({ marketMaking }: TagMap): QuoteTags {
  const [tag, value] = marketMaking.split('=');
  const flag = value ? { tag: Number(tag), value } : undefined;
  return { trader: TRADER_TAG, algorithm: ALGORITHM_TAG, marketMaking: flag };
}

/** The message as `quoteTagsOf` expects it, and with the system that it concerns in OnBehalfOfCompID (115). */
export function withCodes(message: FixMessage, tags: TagMap, owner: string): FixMessage {
  const codes: [number, string | undefined][] = [
    [115, owner],
    [TRADER_TAG, codeAt(message, tags.trader)],
    [ALGORITHM_TAG, codeAt(message, tags.algorithm)],
  ];
  const found = codes.flatMap(([tag, code]): Field[] => (code ? [[tag, safeId(code, 30)]] : []));
  return new FixMessage([...found, ...message.fields]);
}

export function authorOf(coded: FixMessage): Author {
  return { trader: coded.get(TRADER_TAG) ?? UNKNOWN_TRADER, algorithm: coded.get(ALGORITHM_TAG) ?? null };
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

export function readQuoted(message: FixMessage, tag: number, quotedIn: QuotedIn): Micros {
  message.need(tag);
  const quoted = (quotedIn === 'price' ? fixPrice : fixYield)(message, tag) ?? 0;
  if (quotedIn === 'price' && quoted <= 0)
    throw new InputError(`tag ${tag} is a price that is not above zero`);
  return quoted;
}

export function readSize(message: FixMessage, tag: number): Micros {
  message.need(tag);
  return fixSize(message, tag) ?? 0;
}

export function readSide(message: FixMessage): TradeSide {
  const side = message.need(54);
  if (side !== '1' && side !== '2') throw new InputError('tag 54 must be 1 (buy) or 2 (sell)');
  return side === '1' ? 'buy' : 'sell';
}

/** Nothing happened after it was sent, and SendingTime (52) has been checked. */
export function timeOf(message: FixMessage): EpochUs {
  // Else the time of the resend would be taken for that of the event.
  if (message.get(43) === 'Y' && message.get(60) === undefined) message.need(122);
  return Math.min(venueTimeOf(message), message.time(52) ?? Infinity);
}

export function textOf(message: FixMessage, otherwise: string): string {
  return message.get(58)?.slice(0, 900) ?? otherwise;
}
