// The codes by which a regulator knows a firm and a venue.
import { z } from 'zod';

/** ISO 17442: with each letter as 10 to 35, the whole leaves 1 when divided by 97. */
function hasCheckDigits(lei: string): boolean {
  return BigInt(Array.from(lei, (sign) => parseInt(sign, 36)).join('')) % 97n === 1n;
}

const LEI = /^[A-Z\d]{18}\d\d$/;

/** Empty where none is set. */
export const leiSchema = z
  .string()
  .trim()
  .toUpperCase()
  .refine((lei) => !lei || LEI.test(lei), 'an LEI is 18 letters or digits, and then two check digits')
  .refine(
    (lei) => !LEI.test(lei) || hasCheckDigits(lei),
    'its check digits do not fit, so a character is mistyped',
  );

/** A MIC alone, or after `SEGMENT=` or `VENUE=` where it is only for that segment or that connection's venue. */
export const micsSchema = z
  .array(
    z
      .string()
      .max(80)
      .overwrite((entry) =>
        entry
          .trim()
          .replace(/\s*=\s*/, '=')
          .toUpperCase(),
      )
      .regex(/^([^=]+=)?[A-Z\d]{4}$/, 'a MIC is four letters or digits, alone or after SEGMENT='),
  )
  .max(50)
  .refine(
    (entries) => new Set(entries.map((entry) => entry.slice(0, -4))).size === entries.length,
    'give one MIC alone, and at most one for each segment or venue',
  );

export function micOf(
  entries: readonly string[],
  venue: string | undefined,
  segment: string | undefined,
): string | undefined {
  const named = (prefix: string): string | undefined =>
    entries.find((entry) => entry.slice(0, -4) === prefix.toUpperCase())?.slice(-4);
  return (venue && named(`${venue}=`)) || (segment && named(`${segment}=`)) || named('');
}
