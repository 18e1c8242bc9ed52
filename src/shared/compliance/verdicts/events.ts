import type { ForecastVerdict } from './verdict';

/** What the desk told the trader, so that a replay can show it after the code has changed. */
export type VerdictEvent = { kind: 'verdict'; isin: string; verdict: ForecastVerdict; engine: string };
