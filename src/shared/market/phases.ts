import { z } from 'zod';

/** In the order of the day, which also begins closed. */
export const PHASES = ['preMarket', 'offer', 'open', 'closed'] as const;
export const phaseSchema = z.enum(PHASES);
export type Phase = z.infer<typeof phaseSchema>;

export const PHASE_NAMES: Record<Phase, string> = {
  preMarket: 'Pre-market',
  offer: 'Offer',
  open: 'Open',
  closed: 'Closed',
};

export function acceptsQuotes(phase: Phase): boolean {
  return phase !== 'closed';
}

export function acceptsOrders(phase: Phase): boolean {
  return phase === 'offer' || phase === 'open';
}

export function matchesQuotes(phase: Phase): boolean {
  return phase === 'open';
}
