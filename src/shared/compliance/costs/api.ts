// The Costs screen's methods. `revision` in a query only makes the screen ask again.
import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import { currencySchema } from '../../market/instrument';
import type { EpochUs } from '../../market/time';
import { method } from '../../protocol/channel';
import type { DatedFeeTerms } from '../../trading/costs/fees';
import type { GroupInCurrency } from '../../trading/costs/mark-outs';
import { HORIZON_MINUTES } from '../../trading/costs/slice';
import { BREAKDOWNS, type ChargedFill, type SubjectTotals, type Totals } from '../../trading/costs/totals';
import type { CostRow } from './statement';
import type { BondWorth } from './worth';

const revision = z.number().optional();
/** The mark-out by which trading is valued. */
const minutes = z.literal(HORIZON_MINUTES);
const month = z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/);

export interface MarkOutsView {
  rows: SubjectTotals[];
  /** There is no grand total. */
  currencies: { currency: string; totals: Totals }[];
  /** Newest first, and only where no breakdown was asked for. */
  fills: ChargedFill[];
  /** The month's days on which a workstation recorded, newest first. */
  dates: IsoDate[];
  warnings: string[];
}

/** Of one day of `month`, of all of it, or of its quarter. Without `by`, fill by fill. */
export const markOuts = method(
  'markOuts',
  z.object({
    month,
    over: z.union([z.enum(['month', 'quarter']), dateSchema]),
    by: z.enum(BREAKDOWNS).optional(),
    revision,
  }),
).returns<MarkOutsView>();

export interface CostsView {
  period: string;
  /** Of the rebates. */
  quarter: string;
  /** Each currency's groups, and then its total. */
  rows: CostRow[];
  /** So far. A day that is known only from an import has no trades. */
  workingDays: number;
  recordedDays: number;
  warnings: string[];
}

export const monthCosts = method('monthCosts', z.object({ month, minutes, revision })).returns<CostsView>();

/** The latest quarters on record, oldest first. */
export const quarterCosts = method('quarterCosts', z.object({ minutes, revision })).returns<CostsView[]>();

/** The bonds whose window is still open. Null with no day on the desk. */
export const worthToday = method('worthToday', z.object({ minutes })).returns<BondWorth[] | null>();

export type FeeEntry = DatedFeeTerms & { id: string; author: string; recordedUs: EpochUs };

export interface FeesView {
  /** Those of the latest day's list. */
  groups: (GroupInCurrency & { inForce: FeeEntry | null })[];
  /** Newest first. */
  entries: FeeEntry[];
}

export const feesOnRecord = method('feesOnRecord', z.object({ revision })).returns<FeesView>();

const typed = z.string().max(40);

/** As typed. Each of `groups` gets these terms. A rebate that is left empty is none. */
export const recordFees = method(
  'recordFees',
  z.object({
    groups: z.array(z.string().max(100)).min(1).max(200),
    currency: currencySchema,
    from: dateSchema,
    passivePerMillion: typed,
    aggressivePerMillion: typed,
    rebatePct: typed,
    rebatePerQuarter: typed,
  }),
);

export const withdrawFees = method(
  'withdrawFees',
  z.object({ id: z.string().max(200), reason: z.string().trim().min(1).max(1000) }),
);
