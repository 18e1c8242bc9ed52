import { groupBy } from '../base/collections';
import { pricerFor, type Pricer } from '../market/bond';
import type { Calendar } from '../market/calendar';
import { daysBetween, type IsoDate } from '../market/dates';
import type { Instrument } from '../market/instrument';
import { widthOf, type QuotedIn } from '../market/quote';
import { instantIn, type EpochUs } from '../market/time';
import { decimalsOf, formatMicros, MICROS, toMicros, type Micros } from '../market/units';
import {
  calendarOf,
  classIn,
  conventionsOf,
  daysPerYearOf,
  groupOfClass,
  issuerOf,
  knownClassIn,
  settlementDate,
  type MarketClass,
} from './classes';
import type { DayRules } from './day-rules';
import type { Readings } from './readings';
import type { ClassRules, Rulebook, SpreadUnit } from './schema';
import { schemesOf, type Scheme } from './schemes';

const YIELD_CACHE_LIMIT = 4096;

/** An instrument as it trades on one day: its market, units, lots and arithmetic. */
export class Listing {
  readonly isin: string;
  readonly rulebook: Rulebook;
  readonly classRules: ClassRules;
  readonly market: string;
  readonly timeZone: string;
  readonly calendar: Calendar;
  readonly issuer: string;
  readonly group: string;
  readonly quotedIn: QuotedIn;
  /** That of its first scheme. */
  readonly spreadUnit: SpreadUnit;
  readonly lots: Record<keyof ClassRules['lots'], Micros>;
  readonly residualYears: number;
  readonly settlement: IsoDate;
  readonly pricer: Pricer;
  readonly schemes: readonly Scheme[];
  private readonly marketClass: MarketClass;
  private readonly priceDecimals: number;
  private readonly yields = new Map<Micros, number>();

  constructor(
    readonly rules: DayRules,
    readonly instrument: Instrument,
    settlement?: IsoDate,
  ) {
    const marketClass = (this.marketClass = knownClassIn(rules.rulebooks, instrument.class));
    const { rulebook, classRules } = marketClass;
    const { minQuote, minSingleSided = minQuote, minOrder, sizeStep, priceStep } = classRules.lots;
    this.isin = instrument.isin;
    this.rulebook = rulebook;
    this.classRules = classRules;
    this.market = rulebook.market;
    this.timeZone = rulebook.timeZone;
    this.calendar = calendarOf(marketClass);
    this.issuer = issuerOf(rules.rulebooks, instrument);
    this.group = groupOfClass(marketClass);
    this.quotedIn = classRules.quotedIn;
    this.schemes = schemesOf(rules, rulebook, instrument);
    this.spreadUnit = this.schemes[0]?.spreadUnit ?? (this.quotedIn === 'price' ? 'cents' : 'bp');
    this.lots = {
      minQuote: toMicros(minQuote),
      minSingleSided: toMicros(minSingleSided),
      minOrder: toMicros(minOrder),
      sizeStep: toMicros(sizeStep),
      priceStep: toMicros(priceStep),
    };
    this.priceDecimals = decimalsOf(this.lots.priceStep);
    this.residualYears = daysBetween(rules.date, instrument.maturity) / Number(daysPerYearOf(rulebook));
    this.settlement = settlement ?? settlementDate(marketClass, rules.date);
    this.pricer = this.pricerOn(this.settlement);
  }

  under(readings: Readings): Listing {
    return new Listing({ ...this.rules, readings }, this.instrument, this.settlement);
  }

  /** Of a time on this day, by the market's clock. */
  instantOf(timeOfDay: string): EpochUs {
    return instantIn(this.timeZone, this.rules.date, timeOfDay);
  }

  pricerOn(settlement: IsoDate): Pricer {
    return pricerFor(this.instrument, conventionsOf(this.marketClass), settlement);
  }

  /** The yield in percent of a number as this instrument is quoted. */
  yieldOf(quoted: Micros): number {
    if (this.quotedIn === 'yield') return quoted / MICROS;
    let pct = this.yields.get(quoted);
    if (pct !== undefined) return pct;
    if (this.yields.size > YIELD_CACHE_LIMIT) this.yields.clear();
    this.yields.set(quoted, (pct = this.pricer.yieldAt(quoted / MICROS)));
    return pct;
  }

  /** The clean price of a number as this instrument is quoted. */
  priceOf(quoted: Micros): number {
    return this.quotedIn === 'price' ? quoted / MICROS : this.pricer.priceAt(quoted / MICROS);
  }

  spreadOf(bid: Micros, ask: Micros, unit: SpreadUnit = this.spreadUnit): Micros {
    if (this.quotedIn === 'price' && unit === 'bp') {
      const thousandthsOfBp = Math.round((this.yieldOf(bid) - this.yieldOf(ask)) * 100_000);
      return thousandthsOfBp * 1000;
    }
    return widthOf(this.quotedIn, bid, ask) * 100;
  }

  formatPrice(quoted: Micros): string {
    return formatMicros(quoted, this.priceDecimals);
  }
}

/** The instruments that trade on the day: its calendar is open, and it settles before maturity. */
export function listingsOn(rules: DayRules, instruments = rules.instruments): Listing[] {
  const settlements = new Map<string, IsoDate>();
  for (const name of groupBy(instruments, (it) => it.class).keys()) {
    const marketClass = classIn(rules.rulebooks, name);
    if (marketClass && calendarOf(marketClass).isBusinessDay(rules.date))
      settlements.set(name, settlementDate(marketClass, rules.date));
  }
  return instruments.flatMap((instrument) => {
    const settlement = settlements.get(instrument.class);
    return settlement && settlement < instrument.maturity ? [new Listing(rules, instrument, settlement)] : [];
  });
}
