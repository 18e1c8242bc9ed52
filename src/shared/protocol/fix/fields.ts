// The fields that several application messages share.
import { InputError } from '../../base/errors';
import type { QuotedIn } from '../../market/quote';
import { MINUTE_US, type EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { TradeSide } from '../fields';
import { isinOf, type Dialect, type TagMap } from './dialect';
import type { Finding } from './findings';
import { FixMessage } from './message';
import { fixPrice, fixSize, fixYield } from './numbers';

/** What a reader of messages is told, whether they come from a link or from a log. */
export interface Reading {
  tags: TagMap;
  /** Undefined for an instrument that is not known. */
  quotedIn(isin: string): QuotedIn | undefined;
  found(finding: Finding, isin?: string): void;
}

const ISIN = /^[A-Z]{2}[A-Z0-9]{9}\d$/;

export function isIsin(name: string): boolean {
  return ISIN.test(name);
}

/** Where the profile's tag gives no ISIN, one in SecurityAltID (455) or Symbol (55) serves. */
export function instrumentOf(fields: FixMessage, dialect: Dialect): string | undefined {
  const name = isinOf(fields, dialect);
  if (name !== undefined && ISIN.test(name)) return name;
  const other = fields.fields.find(([tag, value]) => (tag === 455 || tag === 55) && ISIN.test(value));
  return other?.[1] ?? name;
}

/** The same in both directions. */
export function sessionOf(message: FixMessage): string {
  const [sender, target] = [message.get(49) ?? '', message.get(56) ?? ''];
  return sender < target ? `${sender} ${target}` : `${target} ${sender}`;
}

/** Nothing happens after it is reported, and a time still to come would outlast every later change. */
export function isStampedAhead(message: FixMessage): boolean {
  const [event = '', sent = event] = [message.get(60), message.get(122) ?? message.get(52)];
  // These times sort as text, which spares nearly every message their parsing.
  return event > sent && (message.time(60) ?? 0) > (sendingTimeOf(message) ?? Infinity) + MINUTE_US;
}

/** A resent message's SendingTime (52) is that of the resend; OrigSendingTime (122) keeps the first. */
export function venueTimeOf(message: FixMessage): EpochUs {
  const atUs = (isStampedAhead(message) ? undefined : message.time(60)) ?? sendingTimeOf(message);
  if (atUs === undefined) throw new InputError('the message has no time: tags 60 and 52 are missing');
  return atUs;
}

export function sendingTimeOf(message: FixMessage): EpochUs | undefined {
  return message.time(122) ?? message.time(52);
}

export function valuesOf(fields: FixMessage, tags: readonly number[]): string[] {
  return tags.map((tag) => fields.get(tag)).filter((value) => value !== undefined);
}

/** The fields before the first of these groups. */
export function headOf(fields: FixMessage, ...countTags: number[]): FixMessage {
  const at = fields.fields.findIndex(([tag]) => countTags.includes(tag));
  return at < 0 ? fields : new FixMessage(fields.fields.slice(0, at));
}

/** Where several give a tag, the first wins. */
export function layered(...layers: FixMessage[]): FixMessage {
  return new FixMessage(layers.flatMap(({ fields }) => fields));
}

export function placeOf(place: string): { kind: string; number: number } {
  const [kind = '', number] = place.split(':');
  return { kind, number: Number(number) };
}

/** A trader's or an algorithm's code, from `tag:5001` or `party:12`. */
export function codeAt(fields: FixMessage, place: string): string | undefined {
  if (place === '') return undefined;
  const { kind, number } = placeOf(place);
  if (kind === 'tag') return fields.get(number);
  let party: string | undefined;
  for (const [tag, value] of fields.fields) {
    if (tag === 448) party = value;
    else if (tag === 452 && Number(value) === number) return party;
  }
  return undefined;
}

export function marketMakingFlag({ marketMaking }: TagMap): { tag: number; value: string } | null {
  const at = marketMaking.indexOf('=');
  return at < 0 ? null : { tag: Number(marketMaking.slice(0, at)), value: marketMaking.slice(at + 1) };
}

export function isMarketMaking(fields: FixMessage, tags: TagMap): boolean {
  const flag = marketMakingFlag(tags);
  return !flag || fields.get(flag.tag) === flag.value;
}

/** By PriceType (423): percentage of par, or yield. Null for any other, such as a spread or a discount. */
export function priceTypeOf(fields: FixMessage): QuotedIn | null | undefined {
  const type = fields.get(423);
  return type === undefined ? undefined : type === '1' ? 'price' : type === '9' ? 'yield' : null;
}

function readQuoted(fields: FixMessage, tag: number, quotedIn: QuotedIn, dialect: Dialect): Micros {
  fields.need(tag);
  const quoted = (quotedIn === 'price' ? fixPrice(fields, tag) : fixYield(fields, tag, dialect)) ?? 0;
  if (quotedIn === 'price' && quoted <= 0)
    throw new InputError(`tag ${tag} is a price that is not above zero`);
  return quoted;
}

/** The level of a trade or a book's entry. `unstated` is what `priceTag` holds where no PriceType says. */
export function readLevel(
  fields: FixMessage,
  priceTag: number,
  { quotedIn, unstated }: { quotedIn: QuotedIn; unstated: QuotedIn },
  dialect: Dialect,
): Micros {
  if (quotedIn === 'yield' && fields.get(236) !== undefined) return readQuoted(fields, 236, 'yield', dialect);
  const stated = priceTypeOf(fields);
  if ((stated === undefined ? unstated : stated) === quotedIn)
    return readQuoted(fields, priceTag, quotedIn, dialect);
  const lacking = quotedIn === 'yield' ? ', and tag 236 is missing' : '';
  throw new InputError(`the instrument is quoted in ${quotedIn}, but tag ${priceTag} is not (423)${lacking}`);
}

export function readSize(fields: FixMessage, tag: number, dialect: Dialect): Micros {
  fields.need(tag);
  return fixSize(fields, tag, dialect) ?? 0;
}

export function readSide(fields: FixMessage): TradeSide {
  const side = fields.need(54);
  if (side !== '1' && side !== '2') throw new InputError('tag 54 must be 1 (buy) or 2 (sell)');
  return side === '1' ? 'buy' : 'sell';
}

/** Text (58), or RejectText (1328). */
export function textOf(message: FixMessage, otherwise: string): string {
  return (message.get(58) ?? message.get(1328))?.slice(0, 900) ?? otherwise;
}
