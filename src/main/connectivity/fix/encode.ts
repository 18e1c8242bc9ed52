// The terminal's commands as FIX application messages.
import { formatFixTime, type OptionalField } from '../../../shared/protocol/fix/message';
import type { TagMap } from '../../../shared/protocol/profile';
import type { QuotedIn } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import { toMicros } from '../../../shared/market/units';
import type { CommandOf } from '../../../shared/protocol/commands';
import type { QuoteState } from '../../../shared/protocol/reports';
import { formatQuoted, formatSize, instrumentFields } from '../../../shared/protocol/fix/dialect';
import { marketMakingFlag } from '../../../shared/protocol/fix/fields';
import { authorFields, type Author } from './fields';
import type { Outgoing } from './outbox';

/** OrderCapacity (528): principal. */
const OWN_ACCOUNT: OptionalField = [528, 'P'];

export interface NamedQuote extends Omit<QuoteState, 'state' | 'quoteId'> {
  name: string;
  quotedIn: QuotedIn;
}

function sideFields({ bid, ask, quotedIn }: NamedQuote, tags: TagMap): OptionalField[] {
  const [bidPrice, askPrice] = [bid, ask].map(
    (side) => side && formatQuoted(quotedIn, toMicros(side.price), tags),
  );
  const sizes: OptionalField[] = [
    [134, bid && formatSize(toMicros(bid.size), tags)],
    [135, ask && formatSize(toMicros(ask.size), tags)],
  ];
  // The fields of a repeating group must come in the dictionary's order.
  return quotedIn === 'price'
    ? [[132, bidPrice], [133, askPrice], ...sizes]
    : [...sizes, [632, bidPrice], [634, askPrice]];
}

function headFields(name: string, quote: NamedQuote, tags: TagMap): OptionalField[] {
  const flag = marketMakingFlag(tags);
  const flagged: OptionalField[] = flag && quote.marketMaking ? [[flag.tag, flag.value]] : [];
  // Tradeable, and to be acknowledged.
  return [[117, name], [537, 1], [301, 2], ...flagged, ...authorFields(tags, quote)];
}

export function quoteMessage(quote: NamedQuote, tags: TagMap, nowUs: EpochUs): Outgoing {
  const head = headFields(quote.name, quote, tags);
  const body = [...instrumentFields(quote.isin, tags), ...sideFields(quote, tags)];
  return { type: 'S', fields: [...head, ...body, [60, formatFixTime(nowUs)], OWN_ACCOUNT] };
}

/** For quotes with one author and flag. */
export function massQuoteMessage(
  name: string,
  quotes: [NamedQuote, ...NamedQuote[]],
  tags: TagMap,
): Outgoing {
  const set: OptionalField[] = [
    [296, 1],
    [302, 1],
    [304, quotes.length],
    [295, quotes.length],
  ];
  const entries = quotes.flatMap((quote): OptionalField[] => [
    [299, quote.name],
    ...instrumentFields(quote.isin, tags),
    ...sideFields(quote, tags),
  ]);
  return { type: 'i', fields: [...headFields(name, quotes[0], tags), ...set, ...entries] };
}

/** Without ISINs, every quote of the session. */
export function cancelMessage(
  name: string,
  isins: string[] | undefined,
  author: Author,
  tags: TagMap,
): Outgoing {
  const head: OptionalField[] = [[117, name], [298, isins ? 1 : 4], [301, 2], ...authorFields(tags, author)];
  const entries = (isins ?? []).flatMap((isin) => instrumentFields(isin, tags));
  return { type: 'Z', fields: [...head, [295, isins?.length], ...entries], resend: true };
}

function sideField({ side }: CommandOf<'sendOrder'>): OptionalField {
  return [54, side === 'buy' ? 1 : 2];
}

export function orderMessage(
  order: CommandOf<'sendOrder'> & { name: string; quotedIn: QuotedIn },
  tags: TagMap,
  nowUs: EpochUs,
): Outgoing {
  const fields: OptionalField[] = [
    [11, order.name],
    ...authorFields(tags, order),
    ...instrumentFields(order.isin, tags),
    sideField(order),
    [60, formatFixTime(nowUs)],
    [38, formatSize(toMicros(order.size), tags)],
    [40, 2],
    [423, order.quotedIn === 'price' ? 1 : 9],
    [44, formatQuoted(order.quotedIn, toMicros(order.limit), tags)],
    [59, order.orderType === 'fillOrKill' ? 4 : 3],
    OWN_ACCOUNT,
  ];
  return { type: 'D', fields };
}

export function orderStatusMessage(name: string, order: CommandOf<'sendOrder'>, tags: TagMap): Outgoing {
  return { type: 'H', fields: [[11, name], ...instrumentFields(order.isin, tags), sideField(order)] };
}
