import type { AutomaticDetailView, AutomaticView, firmPricesTopic } from './api';
import type { Desk } from '../../desk/desk';
import { type Limits } from '../risk/limits';
import { collarFault, firmPriceView } from './firm-prices';
import { levelOf } from './reference';
import { quotingSlice, SUSPENSION_WORDS, type Run } from './slice';

function runView({ isin, suspension, status }: Run): AutomaticView {
  if (!suspension) return { isin, ...(status ?? { state: 'idle', label: 'Starting', words: 'Starting' }) };
  const { cause, detail } = suspension;
  return {
    isin,
    state: 'suspended',
    interrupted: detail !== undefined || (cause !== 'manual' && cause !== 'person'),
    label: cause === 'manual' ? 'By hand' : 'Suspended',
    words: `${SUSPENSION_WORDS[cause]}${detail ? `: ${detail}` : ''}`,
  };
}

export function automaticView(desk: Desk, isin: string): AutomaticView | null {
  const run = desk.slice(quotingSlice).runs.get(isin);
  return run ? runView(run) : null;
}

export function allAutomaticView(desk: Desk): AutomaticView[] {
  return Array.from(desk.slice(quotingSlice).runs.values(), runView);
}

export function automaticDetailView(desk: Desk, isin: string): AutomaticDetailView | null {
  const run = desk.slice(quotingSlice).runs.get(isin);
  const listing = desk.terms.get(isin)?.listing;
  if (!run || !listing) return null;
  const level = levelOf(desk, listing, run);
  return {
    ...runView(run),
    plan: run.plan,
    level: 'mid' in level ? listing.formatPrice(Math.round(level.mid / 100) * 100) : null,
    history: [...run.history].reverse(),
  };
}

export function firmPricesView(desk: Desk, limits: Limits): NonNullable<(typeof firmPricesTopic)['view']> {
  const { firmPrices } = desk.slice(quotingSlice);
  return [...desk.terms].flatMap(([isin, { listing }]) => {
    const price = firmPrices.get(isin);
    if (!price) return [];
    const { source, atUs, expiresUs } = price;
    const outside = collarFault(desk, limits, listing, price)?.words ?? null;
    return {
      ...firmPriceView(desk, listing, price),
      source,
      atUs,
      stale: desk.state.nowUs >= expiresUs,
      outside,
    };
  });
}
