import { z } from 'zod';
import type { FillStop } from './events';
import { isinSchema } from '../../market/instrument';
import type { EpochUs } from '../../market/time';
import { idSchema, tradeSideSchema } from '../../protocol/fields';
import { method, topic } from '../../protocol/channel';
import { typed } from '../../protocol/params';

export const LIMIT_REFUSAL = 'Over a limit: ';

/** True for a refusal that a person may override, for that one order, by giving a reason. */
export function isLimitRefusal(message: string): boolean {
  return message.startsWith(LIMIT_REFUSAL);
}

export interface ControlsView {
  stops: (FillStop & { description: string })[];
  /** Today's overrides, stopped sides and stops, newest first. */
  log: { atUs: EpochUs; description: string; words: string }[];
}
export const controlsTopic = topic<ControlsView>('controls');

/** What the limits would refuse in a quote or order as typed, and which circuit breaker a trade would trip. */
export const previewLimits = method(
  'previewLimits',
  z.object({
    isin: isinSchema,
    quoteId: idSchema.optional(),
    legs: z.array(z.object({ side: tradeSideSchema, price: typed, size: typed })).max(2),
  }),
).returns<{ breaches: string[]; warnings: string[] }>();

/** Null lifts the stop of the whole desk. */
export const liftFillStop = method('liftFillStop', z.object({ isin: isinSchema.nullable() }));
