import { z } from 'zod';
import { epochUsSchema } from '../market/time';
import { decimalSchema, formatMicros, positiveSchema, toMicros } from '../market/units';
import type { SideEntry, BookSide } from '../market/quote';

export const ID = /^[\w./:-]{1,64}$/;
export const idSchema = z.string().regex(ID, 'expected 1 to 64 letters, digits or . / : - _');
export const wordsSchema = z.string().max(1000);
export const tradeSideSchema = z.enum(['buy', 'sell']);
export type TradeSide = z.infer<typeof tradeSideSchema>;

/** `price` is a yield in percent where the instrument is quoted in yield. Sizes are millions. */
export const wireSideSchema = z.object({
  price: decimalSchema,
  size: positiveSchema,
  hiddenSize: positiveSchema.optional(),
  /** The hidden limit that makes a single-sided quote a striker. */
  strikerLimit: decimalSchema.optional(),
});
export type WireSide = z.infer<typeof wireSideSchema>;

/** The registered short codes that every quote, order and cancellation carries. */
export const authorFields = { trader: idSchema, algorithm: idSchema.nullable() };

/** What every command carries. */
export const requestFields = { requestId: idSchema, ...authorFields, capacity: z.literal('ownAccount') };

/** What every report carries. */
export const numberedFields = { seq: z.int().positive(), venueUs: epochUsSchema };

export function fromWireSide(side: WireSide | null): SideEntry | null {
  if (!side) return null;
  const entry: SideEntry = { price: toMicros(side.price), size: toMicros(side.size) };
  if (side.hiddenSize) entry.hiddenSize = toMicros(side.hiddenSize);
  if (side.strikerLimit) entry.strikerLimit = toMicros(side.strikerLimit);
  return entry;
}

export function toWireSide(side: SideEntry | null): WireSide | null {
  if (!side) return null;
  const wire: WireSide = { price: formatMicros(side.price), size: formatMicros(side.size) };
  if (side.hiddenSize) wire.hiddenSize = formatMicros(side.hiddenSize);
  if (side.strikerLimit !== undefined) wire.strikerLimit = formatMicros(side.strikerLimit);
  return wire;
}

export function bookSideOf(side: TradeSide): BookSide {
  return side === 'buy' ? 'bid' : 'ask';
}
