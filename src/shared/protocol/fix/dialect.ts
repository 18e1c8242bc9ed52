// Where gateways differ in writing the same thing: which tags hold the firm's codes, what instruments are called,
// and the units of size and yield.
import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import type { QuotedIn } from '../../market/quote';
import { formatMicros, type Micros } from '../../market/units';
import type { FixMessage, OptionalField } from './message';

/** `tag:5001` for a field of its own, `party:12` for the party with that PartyRole (452), or empty for none. */
const codePlace = z.string().regex(/^((tag|party):[1-9]\d{0,5})?$/, 'expected tag:NUMBER or party:ROLE');

const instrumentCodesSchema = z
  .record(z.string(), z.string())
  .superRefine((codes, context) => {
    const seen = new Set<string>();
    for (const [isin, code] of Object.entries(codes)) {
      if (!isinSchema.safeParse(isin).success) context.addIssue(`${isin} is not an ISIN`);
      else if (!/^[\x20-\x7b]{1,64}$/.test(code))
        context.addIssue(`${isin} needs a code of 1 to 64 plain characters`);
      else if (seen.has(code)) context.addIssue(`two instruments have the code ${code}`);
      seen.add(code);
    }
  })
  .default({});

export const tagMapSchema = z.object({
  trader: codePlace.default('party:12'),
  algorithm: codePlace.default('party:16'),
  /** `5003=Y`. Empty: every quote counts as market making. */
  marketMaking: z
    .string()
    .regex(/^([1-9]\d{0,5}=[\w.-]{1,20})?$/, 'expected TAG=VALUE, such as 5003=Y')
    .default(''),
  /** Whether SecurityID (48) or Symbol (55) names an instrument. */
  instrument: z.enum(['securityId', 'symbol']).default('securityId'),
  /** The gateway's own code for an ISIN. An instrument without one goes by its ISIN. */
  instrumentCodes: instrumentCodesSchema,
  sizeUnit: z.enum(['units', 'thousands', 'millions']).default('units'),
  yieldUnit: z.enum(['fraction', 'percent']).default('fraction'),
});
export type TagMap = z.infer<typeof tagMapSchema>;
export type Dialect = Pick<TagMap, 'instrument' | 'instrumentCodes' | 'sizeUnit' | 'yieldUnit'>;
export const STANDARD_TAGS: TagMap = tagMapSchema.parse({});

/** How many places the decimal point moves, from the number on the wire to `Micros`. */
export const SIZE_PLACES: Record<Dialect['sizeUnit'], number> = { units: 0, thousands: 3, millions: 6 };
export const YIELD_PLACES: Record<Dialect['yieldUnit'], number> = { fraction: 8, percent: 6 };

/** SecurityIDSource (22). */
const [ISIN_SOURCE, EXCHANGE_SYMBOL_SOURCE] = [4, 8];

export function instrumentFields(isin: string, { instrument, instrumentCodes }: Dialect): OptionalField[] {
  const code = instrumentCodes[isin];
  if (instrument === 'symbol') return [[55, code ?? isin]];
  return [
    [55, '[N/A]'],
    [48, code ?? isin],
    [22, code ? EXCHANGE_SYMBOL_SOURCE : ISIN_SOURCE],
  ];
}

/** The ISIN of a message or an entry, or its name as it stands where the profile has no such code. */
export function isinOf(message: FixMessage, { instrument, instrumentCodes }: Dialect): string | undefined {
  const name = message.get(instrument === 'symbol' ? 55 : 48);
  if (name === undefined || name === '[N/A]') return undefined;
  for (const isin in instrumentCodes) if (instrumentCodes[isin] === name) return isin;
  return name;
}

function formatScaled(value: Micros, places: number): string {
  const digits = String(Math.abs(value)).padStart(places + 1, '0');
  const point = digits.length - places;
  const decimals = digits.slice(point).replace(/0+$/, '');
  return `${value < 0 ? '-' : ''}${digits.slice(0, point)}${decimals && '.'}${decimals}`;
}

export function formatSize(size: Micros, { sizeUnit }: Dialect): string {
  return formatScaled(size, SIZE_PLACES[sizeUnit]);
}

export function formatQuoted(quotedIn: QuotedIn, quoted: Micros, { yieldUnit }: Dialect): string {
  return quotedIn === 'price' ? formatMicros(quoted) : formatScaled(quoted, YIELD_PLACES[yieldUnit]);
}
