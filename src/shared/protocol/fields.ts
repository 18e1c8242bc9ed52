import { z } from 'zod';
import type { QuoteSide } from '../market/quote';
import { epochUsSchema } from '../market/time';
import { decimalSchema, formatMicros, positiveSchema, toMicros } from '../market/units';

export const idSchema = z.string().regex(/^[\w./:-]{1,64}$/, 'expected 1 to 64 letters, digits or . / : - _');
export const wordsSchema = z.string().max(1000);
export const tradeSideSchema = z.enum(['buy', 'sell']);
export type TradeSide = z.infer<typeof tradeSideSchema>;

/** `price` is a yield in percent where the instrument is quoted in yield. Sizes are millions. */
export const wireSideSchema = z.object({
  price: decimalSchema,
  size: positiveSchema,
  hiddenSize: positiveSchema.optional(),
});
export type WireSide = z.infer<typeof wireSideSchema>;

/** The registered short codes that every quote, order and cancellation carries. */
export const authorFields = { trader: idSchema, algorithm: idSchema.nullable() };

/** What every command carries. */
export const requestFields = { requestId: idSchema, ...authorFields, capacity: z.literal('ownAccount') };

/** What every report carries. */
export const numberedFields = { seq: z.int().positive(), venueUs: epochUsSchema };

export function fromWireSide(side: WireSide | null): QuoteSide | null {
  if (!side) return null;
  const visible = { price: toMicros(side.price), size: toMicros(side.size) };
  return side.hiddenSize ? { ...visible, hiddenSize: toMicros(side.hiddenSize) } : visible;
}

export function toWireSide(side: QuoteSide | null): WireSide | null {
  if (!side) return null;
  const visible = { price: formatMicros(side.price), size: formatMicros(side.size) };
  return side.hiddenSize ? { ...visible, hiddenSize: formatMicros(side.hiddenSize) } : visible;
}
