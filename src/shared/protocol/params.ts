// Parameters that the methods of several features take.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';

/** A number as a person typed it. The core parses it, and names the field in its refusal. */
export const typed = z.string().max(40);

/** A reason given here takes this one command past the pre-trade limits, and is recorded. */
export const override = { override: z.string().trim().min(1).max(500).optional() };

/** The rows of the sheet to act on. */
export const isins = z.array(isinSchema).min(1).max(5000);

/** Steps of an instrument's price or size. */
export const steps = z.int().min(-1000).max(1000).default(0);
