// Halts, and the references that circuit breakers measure against.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';
import { epochUsSchema } from '../market/time';
import { decimalSchema } from '../market/units';
import { numberedFields, wordsSchema } from './fields';

/** `suspension` is any halt that no circuit breaker caused, or whose cause the venue does not give. */
const haltTypeSchema = z.enum(['static', 'dynamic', 'suspension']);
export type HaltType = z.infer<typeof haltTypeSchema>;

export const HALT_REPORTS = [
  // Another while the instrument is halted revises the halt. Only `haltEnded` ends it.
  z.object({
    kind: z.literal('halt'),
    ...numberedFields,
    isin: isinSchema,
    haltType: haltTypeSchema,
    expectedEndUs: epochUsSchema.nullable(),
    reason: wordsSchema,
  }),
  z.object({ kind: z.literal('haltEnded'), ...numberedFields, isin: isinSchema }),
  // The previous day's reference of each instrument that has one, as quoted.
  z.object({
    kind: z.literal('references'),
    ...numberedFields,
    rows: z.array(z.object({ isin: isinSchema, price: decimalSchema })).max(5000),
  }),
] as const;

export const HALT_MARKET_DATA = [
  // The mid of the BondVision composite, as quoted.
  z.object({ kind: z.literal('composite'), venueUs: epochUsSchema, isin: isinSchema, price: decimalSchema }),
] as const;
