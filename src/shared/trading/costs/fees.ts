// What the venue charges for a group's trades, and gives back for a quarter in which the obligations were met.
import { z } from 'zod';
import type { IsoDate } from '../../market/dates';
import { currencySchema } from '../../market/instrument';
import { decimalSchema, MICROS } from '../../market/units';
import { Money } from '../positions/holding';
import { wholeCents, type Cents, type GroupInCurrency, type MarkedFill } from './mark-outs';

/** Amounts are in `currency`, which is that of the group's instruments. */
export const feeTermsSchema = z.object({
  group: z.string().min(1).max(100),
  currency: currencySchema,
  /** Negative where the venue pays the maker. */
  passivePerMillion: decimalSchema,
  /** For every trade but a passive fill. */
  aggressivePerMillion: decimalSchema,
  /** Of the fees paid in the quarter. */
  rebatePct: decimalSchema,
  rebatePerQuarter: decimalSchema,
  /** Made up by the practice market. */
  simulated: z.boolean().optional(),
});
export type FeeTerms = z.infer<typeof feeTermsSchema>;

export type DatedFeeTerms = FeeTerms & { from: IsoDate };

/** Those with the latest start, and of these the last entered. `all` is in the order entered. */
export function feeTermsOn<Terms extends DatedFeeTerms>(
  all: readonly Terms[],
  { group, currency }: GroupInCurrency,
  date: IsoDate,
): Terms | null {
  let found: Terms | null = null;
  for (const terms of all) {
    const applies = terms.group === group && terms.currency === currency && terms.from <= date;
    if (applies && (!found || terms.from >= found.from)) found = terms;
  }
  return found;
}

export function toCents(amount: string): Cents {
  return wholeCents(new Money(amount).mul(100).toNumber());
}

export function formatCents(cents: Cents): string {
  return (cents / 100).toFixed(2);
}

/** `rebate` is the part of the fee that comes back if the quarter's rebate is earned. */
export interface Charge {
  fee: Cents;
  rebate: Cents;
}

/** Null where no fees were entered for that day, which is not the same as none being due. */
export function chargeOf(all: readonly DatedFeeTerms[], fill: MarkedFill): Charge | null {
  const terms = feeTermsOn(all, fill, fill.date);
  if (!terms) return null;
  const rate = fill.passive ? terms.passivePerMillion : terms.aggressivePerMillion;
  const fee = wholeCents(
    new Money(rate)
      .mul(fill.size)
      .div(MICROS / 100)
      .toNumber(),
  );
  return { fee, rebate: wholeCents(new Money(terms.rebatePct).mul(Math.max(0, fee)).div(100).toNumber()) };
}
