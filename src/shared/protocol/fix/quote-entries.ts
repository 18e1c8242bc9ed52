// The terms of a quote: whether it is firm, its prices, its sizes and its life.
import { InputError } from '../../base/errors';
import { BOOK_SIDES, type BookSide, type QuoteSide, type QuoteSides } from '../../market/quote';
import { HOUR_US, MINUTE_US, SECOND_US, type EpochUs } from '../../market/time';
import { headOf, layered, priceTypeOf, type Reading } from './fields';
import type { Finding } from './findings';
import { FixMessage } from './message';
import { fixPrice, fixSize, fixYield } from './numbers';

export interface QuoteTerms extends QuoteSides {
  validUntilUs?: EpochUs | undefined;
  /** Why it cannot be told whether, or at what, the quote stands. Its sides are then the last known. */
  doubt?: Finding | undefined;
}

export const NO_SIDES: QuoteSides = { bid: null, ask: null };
const SIDE_TAGS = {
  bid: { price: 132, yield: 632, size: 134, defaultSize: 293, total: 1749, least: 647 },
  ask: { price: 133, yield: 634, size: 135, defaultSize: 294, total: 1750, least: 648 },
};
const NEVER_IN_AN_ENTRY = new Set([
  34, 49, 52, 56, 58, 115, 117, 122, 128, 131, 293, 294, 297, 298, 300, 301, 447, 448, 452, 537, 649, 1166,
  1171, 1328,
]);
/** No market in government bonds takes a quote this small. */
const LEAST_PLAUSIBLE_SIZE = 100_000;
/** QuoteType (537). */
const [INDICATIVE, TRADEABLE, COUNTER, INITIALLY_TRADEABLE] = ['0', '1', '3', '4'];
/** SettlType (63): regular, T+2, or a date, as venues state their own. */
const REGULAR_SETTLEMENT = new Set([undefined, '0', '3', '6']);
/** TradingSessionSubID (625). Other values are a venue's own. */
const NOT_CONTINUOUS = /^([124-9]|1[0-3])$/;
/** By ExposureDurationUnit (1916). */
const UNITS_US: Record<string, number | undefined> = {
  ...{ 0: SECOND_US, 1: 100_000, 2: 10_000, 3: 1000, 4: 1, 5: 0.001 },
  ...{ 10: MINUTE_US, 11: HOUR_US, 12: 24 * HOUR_US },
};

/** Each entry of a MassQuote or its acknowledgement, with what its set says. Some gateways leave out the sets. */
export function massEntries(message: FixMessage): FixMessage[] {
  const sets = message.group(296);
  if (sets.length === 0) return message.group(295);
  return sets.flatMap((set) => set.group(295).map((entry) => layered(entry, headOf(set, 295))));
}

/** What a mass quote or its acknowledgement says of all its entries. Engines that sort by tag put some of it last. */
export function massHead(message: FixMessage): FixMessage {
  const head = headOf(message, 296, 295);
  if (head === message) return message;
  const trailing = message.fields.slice(head.fields.length).filter(([tag]) => NEVER_IN_AN_ENTRY.has(tag));
  return new FixMessage([...head.fields, ...trailing]);
}

/** An answer to a request for quote, or a step in a negotiation, is not in the book and replaces nothing there. */
export function isPrivate(fields: FixMessage): boolean {
  const stated = fields.get(1171);
  return fields.get(537) === COUNTER || (stated ? stated === 'Y' : fields.get(131) !== undefined);
}

export function isIndicative(fields: FixMessage): boolean {
  return fields.get(537) === INDICATIVE;
}

export function statesSizes(fields: FixMessage): boolean {
  return fields.get(134) !== undefined || fields.get(135) !== undefined;
}

export function haveSameSides(a: QuoteSides, b: QuoteSides): boolean {
  return BOOK_SIDES.every((name) => a[name]?.price === b[name]?.price && a[name]?.size === b[name]?.size);
}

/** The earliest of ValidUntilTime, QuoteSetValidUntilTime, ExpireTime and the end of ExposureDuration. */
export function validUntilOf(fields: FixMessage, atUs: EpochUs): EpochUs | undefined {
  const unitUs = fields.get(1629) === undefined ? undefined : UNITS_US[fields.get(1916) ?? 0];
  const exposedUs =
    unitUs && fields.whole(1629) > 0 ? atUs + Math.floor(fields.whole(1629) * unitUs) : undefined;
  const ends = [fields.time(62), fields.time(367), fields.time(126), exposedUs].filter(
    (it) => it !== undefined,
  );
  return ends.length > 0 ? Math.min(...ends) : undefined;
}

function levelOf(
  fields: FixMessage,
  name: BookSide,
  isin: string,
  reading: Reading,
): number | Finding | null {
  const tags = SIDE_TAGS[name];
  const [hasPrice, hasYield] = [fields.get(tags.price) !== undefined, fields.get(tags.yield) !== undefined];
  if (!hasPrice && !hasYield) return null;
  const priceType = priceTypeOf(fields);
  const wanted = reading.quotedIn(isin) ?? (hasPrice ? (priceType ?? 'price') : 'yield');
  if (wanted === 'yield' && hasYield) return fixYield(fields, tags.yield, reading.tags) ?? null;
  if (hasPrice && (priceType === undefined ? 'price' : priceType) === wanted)
    return (
      (wanted === 'price' ? fixPrice(fields, tags.price) : fixYield(fields, tags.price, reading.tags)) ?? null
    );
  if (hasPrice && priceType !== undefined && priceType !== 'price') return 'priceType';
  throw new InputError(`the instrument is quoted in ${wanted}, and its ${name} has no tag ${tags[wanted]}`);
}

function sideOf(
  fields: FixMessage,
  name: BookSide,
  isin: string,
  reading: Reading,
  known: QuoteSide | null,
): QuoteSide | Finding | null {
  const tags = SIDE_TAGS[name];
  const sizeAt = (tag: number): number | undefined => fixSize(fields, tag, reading.tags);
  const stated = sizeAt(tags.size);
  if (stated === 0) return null;
  const price = levelOf(fields, name, isin, reading) ?? (stated && known?.price);
  if (price === undefined) return stated ? 'halfSide' : null;
  if (typeof price === 'string') return price;
  const size = stated ?? sizeAt(tags.defaultSize) ?? sizeAt(38);
  // A price of zero with no size is how FIX withdraws a side.
  if (!size) return size === 0 || fixPrice(fields, tags.price) === 0 ? null : 'halfSide';
  const hiddenSize = (sizeAt(tags.total) ?? 0) - size;
  return hiddenSize > 0 ? { price, size, hiddenSize } : { price, size };
}

function conditionOf(
  fields: FixMessage,
  terms: QuoteTerms,
  isin: string,
  reading: Reading,
): Finding | undefined {
  const type = fields.get(537) ?? TRADEABLE;
  const lapses = type === INITIALLY_TRADEABLE && terms.validUntilUs !== undefined;
  if (type !== TRADEABLE && !lapses) return 'restricted';
  if (fields.get(1629) !== undefined && !UNITS_US[fields.get(1916) ?? 0]) return 'duration';
  if ((fields.get(854) ?? '0') !== '0') return 'contracts';
  if (!REGULAR_SETTLEMENT.has(fields.get(63))) return 'settlement';
  if (NOT_CONTINUOUS.test(fields.get(625) ?? '')) return 'auction';
  let hasLeast = false;
  for (const name of BOOK_SIDES) {
    const size = terms[name]?.size;
    if (size === undefined) continue;
    if (size < LEAST_PLAUSIBLE_SIZE) return 'tinySize';
    const least = fixSize(fields, SIDE_TAGS[name].least, reading.tags) ?? fixSize(fields, 110, reading.tags);
    if (least && least >= size) return 'allOrNone';
    hasLeast ||= Boolean(least);
  }
  if (hasLeast) reading.found('leastSize', isin);
  return undefined;
}

/** An indicative quote takes the place of a firm one, and has no sides. `known` supplies a price that is left out. */
export function termsOf(
  fields: FixMessage,
  { isin, atUs, known = NO_SIDES }: { isin: string; atUs: EpochUs; known?: QuoteSides | undefined },
  reading: Reading,
): QuoteTerms {
  if (isIndicative(fields)) {
    reading.found('indicative', isin);
    return NO_SIDES;
  }
  const terms: QuoteTerms = { ...NO_SIDES, validUntilUs: validUntilOf(fields, atUs) };
  for (const name of BOOK_SIDES) {
    const side = sideOf(fields, name, isin, reading, known[name]);
    if (typeof side === 'string') terms.doubt = side;
    else terms[name] = side;
  }
  if (terms.bid || terms.ask) terms.doubt ??= conditionOf(fields, terms, isin, reading);
  if (terms.doubt) reading.found(terms.doubt, isin);
  return terms;
}
