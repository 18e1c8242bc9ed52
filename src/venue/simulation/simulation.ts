// The simulated participants of one day, around one curve. Each draws from a random stream of its own.
import { getOrCreate } from '../../shared/base/collections';
import { terminalInstant, HOUR_US, MINUTE_US, SECOND_US, type EpochUs } from '../../shared/market/time';
import type { Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import type { Market } from '../market';
import { Random } from '../random';
import type { MakerShock, Trade } from '../service';
import { COLLEAGUE, Colleague } from './colleague';
import { Curve, CURVE_STEP_US, type CurveFactors } from './curve';
import { habitsOn, usualWidth, type Habit, habitsIn } from './habits';
import { Makers } from './makers';
import { pricesAround, usualSize, type Pitch } from './pitch';
import type { Scenario } from './scenario';
import { startTakers } from './takers';

const STEP_EVERY_US = 10 * SECOND_US;
/** Spreads are this much wider at the start of trading, and narrow over about half an hour. */
const OPENING_WIDENING = 0.35;
const OPENING_LASTS_US = 30 * MINUTE_US;
const COMPOSITE_WIDTH = 0.8;

interface SimulationOptions {
  seed: number;
  scenario: Scenario;
  /** The firms whose colleague is quoting. */
  colleagues: readonly string[];
  curve: CurveFactors | undefined;
}

/** What the instruments of one country share on one day. */
interface Regime {
  width: number;
  shiftAtUs: EpochUs;
  shift: number;
}

export function regimeWidth(random: Random): number {
  return random.factor(0.12);
}

export function openingWidening(tradedUs: number): number {
  return 1 + OPENING_WIDENING * Math.exp(-tradedUs / OPENING_LASTS_US);
}

/** An instrument's liquidity lasts from day to day; `regime` and `random` are the day's. */
export function pitchOf(
  listing: Listing,
  fairValue: Micros,
  seed: number,
  regime: number,
  random: Random,
): Pitch {
  const liquidity = new Random(seed, 'liquidity', listing.isin).factor(0.15);
  const width = usualWidth(listing, fairValue) * liquidity * regime * random.factor(0.08);
  return { listing, width, size: usualSize(listing) };
}

export class Simulation {
  readonly curve: Curve;
  readonly colleagues: Map<string, Colleague>;
  readonly pitches = new Map<string, Pitch>();
  private readonly habits: Habit[];
  private readonly regimes = new Map<string, Regime>();
  private readonly steps = new Map<string, (everyone: boolean) => void>();
  private shock = { spreadFactor: 1, activityFactor: 1, untilUs: 0 };

  constructor(
    private readonly market: Market,
    private readonly options: SimulationOptions,
  ) {
    const { scenario } = options;
    this.curve = new Curve(this.random('curve'), options.curve, scenario.recentYields);
    this.habits =
      scenario.populated === false ? [] : habitsOn(market.rules.date, this.random('habits'), scenario);
    this.colleagues = new Map(
      market.firms.map((firm) => [
        firm,
        new Colleague(market, firm, options.colleagues.includes(firm), this.random(`colleague ${firm}`)),
      ]),
    );
    for (const listing of market.listings.values()) this.list(listing);
    if (this.sendsOrders) startTakers(market, this.pitches, this.random('takers'));
    this.moveCurve();
  }

  get sendsOrders(): boolean {
    const { populated, takers } = this.options.scenario;
    return takers !== false && populated !== false;
  }

  random(name: string): Random {
    return new Random(this.options.seed, this.market.rules.date, name);
  }

  list(listing: Listing): void {
    const { isin } = listing;
    const random = this.random(`makers ${isin}`);
    const regime = this.regimeOf(listing);
    const pitch = pitchOf(listing, this.curve.fairValue(listing), this.options.seed, regime.width, random);
    const makers = new Makers(this.market.exchange, pitch, habitsIn(listing, this.habits), random);
    this.pitches.set(isin, pitch);
    for (const colleague of this.colleagues.values()) colleague.list(pitch);

    const step = (everyone: boolean): void => {
      if (this.market.exchange.phaseOf(listing) === 'closed') return;
      const fairValue = this.curve.fairValue(listing);
      const widthFactor = this.widthFactor(regime);
      const enterNewQuotes = makers.stepBack(this.market.nowUs, fairValue, everyone);
      for (const colleague of this.colleagues.values()) colleague.step(pitch, fairValue, widthFactor);
      enterNewQuotes(widthFactor);
    };
    const repeat = (): void => {
      step(false);
      const activity = (this.options.scenario.activity ?? 1) * (this.shocked ? this.shock.activityFactor : 1);
      this.market.scheduler.at(this.market.nowUs + random.waitUs(STEP_EVERY_US / activity), repeat);
    };
    this.steps.set(isin, step);
    this.market.scheduler.at(this.market.nowUs, repeat);
  }

  /** A colleague refills its quote in the same instant, as an algorithm would: any time undersized can spoil its day. */
  afterTrade({ isin, buyer, seller }: Trade): void {
    const hit = [buyer, seller].some((party) => party.algorithm === COLLEAGUE.algorithm);
    if (hit) this.steps.get(isin)?.(false);
  }

  composite(listing: Listing): { bid: Micros; ask: Micros } {
    const width = (this.pitches.get(listing.isin)?.width ?? 0) * COMPOSITE_WIDTH;
    return pricesAround(listing, this.curve.fairValue(listing), width);
  }

  shockMakers({ spreadFactor = 1, activityFactor = 1, forUs }: MakerShock): void {
    this.shock = { spreadFactor, activityFactor, untilUs: this.market.nowUs + forUs };
    this.requote();
    this.market.scheduler.at(this.shock.untilUs, () => this.requote());
  }

  /** Every maker quotes afresh, as soon as the event in hand is over. */
  requote(isin?: string): void {
    this.market.scheduler.at(this.market.nowUs, () => {
      for (const [stepIsin, step] of this.steps) if (isin === undefined || isin === stepIsin) step(true);
    });
  }

  private get shocked(): boolean {
    return this.market.nowUs < this.shock.untilUs;
  }

  private moveCurve(): void {
    this.curve.step();
    this.market.scheduler.at(this.market.nowUs + CURVE_STEP_US, () => this.moveCurve());
  }

  private regimeOf({ instrument: { segment } }: Listing): Regime {
    return getOrCreate(this.regimes, segment, () => {
      const random = this.random(`regime ${segment}`);
      const width = regimeWidth(random);
      const shiftAtUs = terminalInstant(this.market.rules.date, '12:30') + random.between(0, 1.5 * HOUR_US);
      const shift = random.chance(0.5) ? random.between(1.5, 2) : random.between(0.55, 0.7);
      return { width, shiftAtUs, shift: this.options.scenario.afternoonShift ? shift : 1 };
    });
  }

  private widthFactor(regime: Regime): number {
    const { nowUs } = this.market;
    const tradedUs = Math.max(0, nowUs - this.market.phaseStartUs('offer'));
    const opening = openingWidening(tradedUs);
    return (
      opening * (nowUs >= regime.shiftAtUs ? regime.shift : 1) * (this.shocked ? this.shock.spreadFactor : 1)
    );
  }
}
