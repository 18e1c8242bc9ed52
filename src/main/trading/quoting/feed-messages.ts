// What the feed may send. A message is read whole before any of it is taken.
import { z } from 'zod';
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import { isinSchema, type Instrument } from '../../../shared/market/instrument';
import { widthOf } from '../../../shared/market/quote';
import { parseSize, type Micros } from '../../../shared/market/units';
import { checkedJson } from '../../../shared/protocol/parse';
import type { FirmLevel } from '../../../shared/trading/quoting/events';
import { midFrom, readNumber, twoWay } from '../../../shared/trading/quoting/firm-prices';
import { positionDoubt } from '../../../shared/trading/risk/doubts';
import type { Limits } from '../../../shared/trading/risk/limits';
import type { Listing } from '../../../shared/rulebook/listing';

const MAX_ENTRIES = 500;

const number = z.union([z.string().max(40), z.number().transform((it) => it.toFixed(6))]);
const value = number.optional();
const FORMS = [['price'], ['yield'], ['bid', 'ask'], ['bidYield', 'askYield']] as const;

const priceFields = z.strictObject({
  isin: isinSchema,
  price: value,
  yield: value,
  bid: value,
  ask: value,
  bidYield: value,
  askYield: value,
});
type PriceEntry = z.infer<typeof priceFields>;

function formOf(entry: PriceEntry): (typeof FORMS)[number] | undefined {
  const given = FORMS.flat().filter((name) => entry[name] !== undefined);
  return FORMS.find((form) => form.join() === given.join());
}

const priceSchema = priceFields.refine(
  formOf,
  'expected a price or a yield, not both; or bid and ask; or bidYield and askYield',
);
const positionSchema = z.strictObject({ isin: isinSchema, nominal: number });
const messageSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('prices'), prices: z.array(priceSchema).min(1).max(MAX_ENTRIES) }),
  z.strictObject({
    type: z.literal('positions'),
    positions: z.array(positionSchema).min(1).max(MAX_ENTRIES),
  }),
]);

type FeedMessage =
  { type: 'prices'; levels: FirmLevel[] } | { type: 'positions'; nominals: [string, Micros][] };

function levelOf(listing: Listing, entry: PriceEntry): FirmLevel {
  const [first = 0, second] = (formOf(entry) ?? []).map((name) =>
    midFrom(listing, readNumber(entry[name] ?? '', `The ${name}`), /yield/i.test(name) ? 'yield' : 'price'),
  );
  if (second === undefined) return [listing.isin, first];
  if (widthOf(listing.quotedIn, first, second) < 0) throw new InputError('the bid is dearer than the ask');
  return twoWay(listing, first, second);
}

/** A fault names its instrument. */
function readEach<Entry extends { isin: string }, Read>(
  { state }: Desk,
  entries: readonly Entry[],
  read: (entry: Entry, instrument: Instrument) => Read[],
): Read[] {
  const listed = new Map(state.rules.instruments.map((it) => [it.isin, it]));
  return entries.flatMap((entry) => {
    try {
      const instrument = listed.get(entry.isin);
      if (!instrument) throw new InputError('not on the instrument list');
      return read(entry, instrument);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${entry.isin}: ${error.message}`, { cause: error })
        : error;
    }
  });
}

export function readFeedMessage(desk: Desk, limits: Limits, text: string): FeedMessage {
  const message = checkedJson(messageSchema, text);
  if (message.type === 'prices') {
    const levels = readEach(desk, message.prices, (entry) => {
      // One that does not trade today is passed over, so that a holiday in one market stops no other.
      const listing = desk.terms.get(entry.isin)?.listing;
      return listing ? [levelOf(listing, entry)] : [];
    });
    return { type: 'prices', levels };
  }
  const seen = new Set<string>();
  const nominals = readEach(desk, message.positions, (entry, instrument): [string, Micros][] => {
    if (seen.has(entry.isin)) throw new InputError('it comes twice; send the net position');
    seen.add(entry.isin);
    const nominal = parseSize(entry.nominal, 'The nominal');
    // This throws for a size in units of currency. One that is only over the limit is taken, and not followed.
    positionDoubt(limits, instrument, nominal);
    return [[entry.isin, nominal]];
  });
  return { type: 'positions', nominals };
}
