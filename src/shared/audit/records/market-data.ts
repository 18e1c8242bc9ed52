// The venue's market data may not be passed on without its consent, so exports leave these kinds out.
import { marketDataSchema } from '../../protocol/market-data';

/** Numbered reports, and so rows of the journal, that hold only market data. */
export const MARKET_DATA_ROW_KINDS = ['references', 'previousStatistics', 'bestSpreads'];

export const MARKET_DATA_KINDS = [
  ...marketDataSchema.options.map(({ shape }) => shape.kind.value),
  ...MARKET_DATA_ROW_KINDS,
];
