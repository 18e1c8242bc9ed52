// The firm's appetite for risk: the two chances by which states, advice, alerts and automatic quoting go.
import { z } from 'zod';

const chancePct = z.int().min(50).max(99);

export const appetiteSchema = z
  .object({
    /** Advice aims at this chance of making the day, and a day that has it is on course. */
    aimPct: chancePct,
    /** Under this chance a day is at risk, and asks for the trader. */
    actPct: chancePct,
  })
  .refine(({ aimPct, actPct }) => actPct <= aimPct, {
    path: ['actPct'],
    message: 'it cannot be above the chance that advice aims at',
  });
export type Appetite = z.infer<typeof appetiteSchema>;

export const APPETITES = {
  cautious: { aimPct: 99, actPct: 80 },
  balanced: { aimPct: 95, actPct: 50 },
  bold: { aimPct: 80, actPct: 50 },
} as const satisfies Record<string, Appetite>;

export const DEFAULT_APPETITE: Appetite = APPETITES.balanced;

/** Odds wander by a few points, so a day that is at risk stays so until they are this much clear. */
const CLEAR_PCT = 10;

export function onceAtRisk({ aimPct, actPct }: Appetite): Appetite {
  return { aimPct, actPct: Math.min(aimPct, actPct + CLEAR_PCT) };
}

export function sameAppetite(a: Appetite, b: Appetite): boolean {
  return a.aimPct === b.aimPct && a.actPct === b.actPct;
}
