// A simulated yield curve, shaped roughly like that of March 2022, or of 2026. It is no market data.
import { HOUR_US, SECOND_US } from '../../shared/market/time';
import { MICROS, type Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import type { Random } from '../random';
import { recentYield } from './recent-yields';

export const CURVE_STEP_US = 2 * SECOND_US;

// Yields are in percent.
const SHORT_YIELD = -0.6;
const LONG_YIELD: Record<string, number> = { BE: 1.45, FI: 1.15, DK: 1 };
const BEND_YEARS = 9;
const BREAK_EVEN_INFLATION = 2.2;
const LEVEL_MOVE_A_DAY = 0.02;
const SLOPE_MOVE_A_DAY = 0.01;
const STEP_SHARE = Math.sqrt(CURVE_STEP_US / (10 * HOUR_US));
/** Pulls the curve back overnight, so that years of practice never reach absurd yields. */
const KEPT_OVERNIGHT = 0.97;
const LOWEST_YIELD = -10;
const HIGHEST_YIELD = 50;

export interface CurveFactors {
  level: number;
  slope: number;
}

export class Curve {
  readonly factors: CurveFactors;
  private readonly shocks = new Map<string, number>();

  constructor(
    private readonly random: Random,
    yesterday: CurveFactors = { level: 0, slope: 0 },
    private readonly recent = false,
  ) {
    this.factors = { level: yesterday.level * KEPT_OVERNIGHT, slope: yesterday.slope * KEPT_OVERNIGHT };
  }

  step(): void {
    this.factors.level += LEVEL_MOVE_A_DAY * STEP_SHARE * this.random.normal();
    this.factors.slope += SLOPE_MOVE_A_DAY * STEP_SHARE * this.random.normal();
  }

  shock(basisPoints: number, isin?: string): void {
    if (isin === undefined) this.factors.level += basisPoints / 100;
    else this.shocks.set(isin, (this.shocks.get(isin) ?? 0) + basisPoints / 100);
  }

  /** As the instrument is quoted. */
  fairValue(listing: Listing): Micros {
    const yieldPct = Math.min(Math.max(this.yieldOf(listing), LOWEST_YIELD), HIGHEST_YIELD);
    return Math.round((listing.quotedIn === 'yield' ? yieldPct : listing.pricer.priceAt(yieldPct)) * MICROS);
  }

  private yieldOf({ isin, instrument, classRules, residualYears }: Listing): number {
    const long = LONG_YIELD[instrument.segment] ?? 1.2;
    const along = 1 - Math.exp(-residualYears / BEND_YEARS);
    const real = classRules.kind === 'linker' ? -BREAK_EVEN_INFLATION : 0;
    const moved = this.factors.level + this.factors.slope * along + (this.shocks.get(isin) ?? 0);
    const usual = this.recent
      ? recentYield(instrument.segment, residualYears)
      : SHORT_YIELD + (long - SHORT_YIELD) * along;
    return usual + real + moved;
  }
}
