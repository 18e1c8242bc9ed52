// Low, high, weighted average and volume, of today and the previous day.
import Fraction from 'fraction.js';
import { z } from 'zod';
import { getOrCreate, sum } from '../../shared/base/collections';
import { formatMicros } from '../../shared/market/units';
import { previousStatisticsSchema, type Statistics } from '../../shared/protocol/settlement';
import type { MarketDataBody, Trade, VenueContext } from '../service';

export function statisticsOf(trades: readonly Pick<Trade, 'price' | 'size'>[]): Statistics | null {
  if (trades.length === 0) return null;
  const volume = sum(trades, ({ size }) => size);
  const turnover = trades.reduce((total, { price, size }) => total + BigInt(price) * BigInt(size), 0n);
  return {
    low: formatMicros(trades.reduce((low, { price }) => Math.min(low, price), Infinity)),
    high: formatMicros(trades.reduce((high, { price }) => Math.max(high, price), -Infinity)),
    average: formatMicros(new Fraction(turnover, BigInt(volume)).round().valueOf()),
    volume: formatMicros(volume),
    trades: trades.length,
  };
}

export class MarketStatistics {
  private readonly trades = new Map<string, Trade[]>();
  private readonly today = new Map<string, Statistics | null>();

  constructor(private readonly venue: VenueContext) {}

  start(): void {
    const previous = z.optional(previousStatisticsSchema).parse(this.venue.carried('statistics'));
    if (previous) this.venue.reportToAll({ kind: 'previousStatistics', ...previous });
  }

  add(trade: Trade): void {
    getOrCreate(this.trades, trade.isin, () => []).push(trade);
    this.update(trade.isin);
  }

  update(isin: string): void {
    const { venue } = this;
    const today = statisticsOf(
      (this.trades.get(isin) ?? []).filter(({ tradeId }) => !venue.isCancelled(tradeId)),
    );
    this.today.set(isin, today);
    venue.publish({ kind: 'statistics', isin, today });
    // A trade can still be cancelled after the close.
    if (venue.phase === 'closed') this.close();
  }

  close(): void {
    const rows = [...this.today].flatMap(([isin, statistics]) =>
      statistics ? [{ isin, ...statistics }] : [],
    );
    this.venue.carry('statistics', { date: this.venue.rules.date, rows });
  }

  snapshot(): MarketDataBody[] {
    return [...this.today].map(([isin, today]) => ({ kind: 'statistics', isin, today }));
  }
}
