// The quote sheet: acting on many rows at once, and the figures that a trader can add to a row.
import { z } from 'zod';
import { method, topic } from '../protocol/channel';
import { isins, steps } from '../protocol/params';

/** In steps of the instrument's price and size. A positive price step is dearer, so a yield falls. */
const adjustmentSchema = z.object({ bidSteps: steps, askSteps: steps, sizeSteps: steps });
export type Adjustment = z.infer<typeof adjustmentSchema>;

export interface BatchResult {
  sent: number;
  /** One instrument's refusal does not stop the others. */
  refused: { description: string; reason: string }[];
}

/** Moves every live quote of these instruments. */
export const adjustQuotes = method('adjustQuotes', adjustmentSchema.extend({ isins })).returns<BatchResult>();
export const changeQuotes = method(
  'changeQuotes',
  z.object({ isins, kind: z.enum(['suspendQuote', 'resumeQuote']) }),
).returns<BatchResult>();

/**
 * The sheet's Suspend, Resume and Pull, for all that a row has: quotes by hand, quotes still on their way and automatic
 * quoting. It is one call, so that no other key can come between its parts.
 */
export const switchRows = method(
  'switchRows',
  z.object({ isins, action: z.enum(['suspend', 'resume', 'pull']) }),
).returns<BatchResult>();

/** What a pull would remove from the live desk: live and suspended quotes. */
export interface PullableView {
  groups: { group: string; isins: string[]; quotes: number }[];
  traders: { trader: string; quotes: number; live: number }[];
}
export const pullableTopic = topic<PullableView>('pullable');

export interface Level {
  value: number;
  /** False where it rests on the last mid or trade that was seen. */
  live: boolean;
}
export interface LevelsView {
  /** At the other makers' mid. */
  yieldPct: Level | null;
  /** The ISIN that the trader chose. */
  benchmark: string | null;
  /** The yield less the benchmark's. */
  spreadBp: Level | null;
  /** Millions, negative where short. */
  position: string;
  /** The part of it that the feed says is held elsewhere, and why that may be wrong. */
  elsewhere: { nominal: string; doubt: string | null } | null;
}
/** The key is an ISIN. */
export const levelsTopic = topic<LevelsView>('levels');
