// How the desk shows states and caps, wherever they appear.
import type { ReactNode } from 'react';
import type { OutlookSummary, QuoteView } from '../../../shared/desk/api';
import type { Counting } from '../../../shared/desk/counting';
import type { OutlookState } from '../../../shared/obligations/forecast/types';
import type { QuotedIn } from '../../../shared/market/quote';
import type { SpreadUnit } from '../../../shared/rulebook/schema';
import { bandEdges, spreadDecimals } from '../../../shared/rulebook/spread-format';
import { Badge, type Look } from '../../ui';
import type { TradeRow } from '../../../shared/trading/post-trade/api';
import { UNCALIBRATED } from '../../../shared/obligations/forecast/score-words';

export const UNIT_TITLES: Record<QuotedIn, string> = { price: 'Price', yield: 'Yield' };
export const OTHER_UNIT: Record<QuotedIn, QuotedIn> = { price: 'yield', yield: 'price' };

/** Only what is certain gets a solid dot or a cross. */
const COUNTING_LOOKS: Record<Counting['answer'], Look> = {
  yes: { tone: 'good', shape: 'dot' },
  likely: { tone: 'good', shape: 'ring' },
  doubtful: { tone: 'warn', shape: 'diamond' },
  unknown: { tone: 'muted', shape: 'diamond' },
  unlikely: { tone: 'warn', shape: 'triangle' },
  no: { tone: 'bad', shape: 'cross' },
  idle: { tone: 'muted', shape: 'dash' },
};

/** Before the window opens, to have no quote yet is no risk. */
export function isBeforeStart(state: OutlookState, { reason }: Pick<Counting, 'reason'>): boolean {
  return state === 'atRisk' && reason === 'outsideWindow';
}

export function NotStarted(): ReactNode {
  return <Badge tone="muted">Not started</Badge>;
}

export function CountingBadge({
  counting,
  quiet,
}: {
  counting: Pick<Counting, 'answer' | 'label'> & { words?: string };
  quiet?: boolean;
}): ReactNode {
  return (
    <Badge {...COUNTING_LOOKS[counting.answer]} quiet={quiet} title={counting.words}>
      {counting.label}
    </Badge>
  );
}

export const QUOTE_LOOKS: Record<QuoteView['state'], Look & { word: string }> = {
  live: { tone: 'good', word: 'Live' },
  pending: { tone: 'info', word: 'Pending' },
  unknown: { tone: 'warn', word: 'Unknown' },
  suspended: { tone: 'warn', shape: 'pause', word: 'Suspended' },
  removed: { tone: 'muted', word: 'Removed' },
};

/** With fixed decimals, so that a column of spreads lines up. */
export function spreadFigure(value: number, unit: SpreadUnit): string {
  return value.toFixed(spreadDecimals(unit));
}

export function capBasisWords({ basis, band }: OutlookSummary['cap'], unit: SpreadUnit): string {
  if (band) {
    const edges = bandEdges(band, unit).map((edge) => spreadFigure(edge, unit));
    return `${band.reports === 0 ? UNCALIBRATED : 'est.'} ${edges.join('–')}`;
  }
  return basis === 'floor' ? 'floor only' : basis;
}

export const HOW_WORDS: Record<TradeRow['how'], string> = {
  passive: 'Passive',
  aggressive: 'Aggressor',
  telephone: 'Telephone',
  midPrice: 'Mid-price',
  rfq: 'RFQ',
  clickToTrade: 'Click-to-trade',
  registration: 'Registration',
};

export const SIDES = [
  { value: 'buy', label: 'Buy' },
  { value: 'sell', label: 'Sell' },
] as const;
