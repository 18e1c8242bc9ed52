// Who may ask for a trade to be cancelled, and by when.
import { z } from 'zod';
import data from '../../../../../resources/controls/cancellation.json';
import { dateSchema, type IsoDate } from '../../../market/dates';
import { editionOn } from '../../../market/editions';
import { formatClock, MINUTE_US, timeOfDaySchema, type EpochUs } from '../../../market/time';
import { positiveSchema } from '../../../market/units';
import type { CancellationMethod } from '../../../protocol/cancellation';
import type { DayRules } from '../../../rulebook/day-rules';

const minutes = z.int().positive();

const editionSchema = z.strictObject({
  validFrom: dateSchema,
  /** A rulebook that has this edition on any date. */
  rulebook: z.string().optional(),
  askWithinMinutes: minutes,
  /** Missing where the rules say only "promptly". */
  counterpartyWithinMinutes: minutes.optional(),
  decision: z.strictObject({ withinMinutes: minutes, of: z.enum(['trade', 'request']) }),
  poll: z.strictObject({
    minBanks: z.int().min(3),
    maxBanks: z.int().min(3),
    answerWithinMinutes: minutes.optional(),
    marginPct: positiveSchema,
  }),
  mid: z
    .strictObject({ previousDays: z.int().positive(), snapshotAt: timeOfDaySchema, factor: positiveSchema })
    .optional(),
});
export type CancellationRules = z.infer<typeof editionSchema>;

const EDITIONS = z.tuple([editionSchema], editionSchema).parse(data);

export const METHOD_NAMES: Record<CancellationMethod, string> = {
  agreement: 'by agreement',
  poll: 'by poll',
  mid: 'by BondVision mid',
};

export function cancellationRulesOn(date: IsoDate): CancellationRules {
  return editionOn(EDITIONS, date);
}

export function cancellationRulesOf({ date, rulebook }: DayRules): CancellationRules {
  return EDITIONS.find((edition) => edition.rulebook === rulebook.id) ?? cancellationRulesOn(date);
}

/** The last moment at which one side can ask without the other's agreement. */
export function askByUs(rules: CancellationRules, tradeUs: EpochUs): EpochUs {
  return tradeUs + rules.askWithinMinutes * MINUTE_US;
}

export function decideByUs({ decision }: CancellationRules, tradeUs: EpochUs, askedUs: EpochUs): EpochUs {
  return (decision.of === 'trade' ? tradeUs : askedUs) + decision.withinMinutes * MINUTE_US;
}

/** Why the venue would not take this request, or null. Both sides can agree at any time. */
export function requestFault(
  rules: CancellationRules,
  method: CancellationMethod,
  tradeUs: EpochUs,
  nowUs: EpochUs,
): string | null {
  if (method === 'agreement') return null;
  if (method === 'mid' && !rules.mid) return 'These rules have no cancellation by BondVision mid';
  const deadlineUs = askByUs(rules, tradeUs);
  if (nowUs <= deadlineUs) return null;
  return (
    `A cancellation ${METHOD_NAMES[method]} had to be asked for by ${formatClock(deadlineUs)}, ` +
    `${rules.askWithinMinutes} minutes after the trade; only agreement is left`
  );
}
