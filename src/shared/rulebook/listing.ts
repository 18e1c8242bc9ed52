import { getOrCreate } from '../base/collections';
import { pricerFor, type Pricer } from '../market/bond';
import { calendarNamed } from '../market/calendars';
import { daysBetween, type IsoDate } from '../market/dates';
import type { Instrument } from '../market/instrument';
import { widthOf, type QuotedIn } from '../market/quote';
import { decimalsOf, formatMicros, MICROS, toMicros, type Micros } from '../market/units';
import type { DayRules } from './day-rules';
import type { ClassRules, Rulebook, SpreadUnit } from './schema';
import { schemesOf, type Scheme } from './schemes';

const YIELD_CACHE_LIMIT = 4096;

export function settlementDate(rulebook: Rulebook, classRules: ClassRules, tradeDate: IsoDate): IsoDate {
  return calendarNamed(classRules.calendar).addBusinessDays(tradeDate, rulebook.settlementDays);
}

/** An instrument as it trades on one day: its units, lots and arithmetic. */
export class Listing {
  readonly isin: string;
  readonly group: string;
  readonly quotedIn: QuotedIn;
  readonly spreadUnit: SpreadUnit;
  readonly lots: Record<keyof ClassRules['lots'], Micros>;
  readonly residualYears: number;
  readonly pricer: Pricer;
  readonly schemes: readonly Scheme[];
  private readonly priceDecimals: number;
  private readonly yields = new Map<Micros, number>();

  constructor(
    readonly rules: DayRules,
    readonly instrument: Instrument,
    readonly classRules: ClassRules,
    readonly settlement: IsoDate,
  ) {
    const { minQuote, minSingleSided = minQuote, minOrder, sizeStep, priceStep } = classRules.lots;
    this.isin = instrument.isin;
    this.group = classRules.group;
    this.quotedIn = classRules.quotedIn;
    const inCents = instrument.class === 'OLO' && rules.readings.oloSpreadUnit === 'cents';
    this.spreadUnit = inCents ? 'cents' : classRules.spreadUnit;
    this.lots = {
      minQuote: toMicros(minQuote),
      minSingleSided: toMicros(minSingleSided),
      minOrder: toMicros(minOrder),
      sizeStep: toMicros(sizeStep),
      priceStep: toMicros(priceStep),
    };
    this.priceDecimals = decimalsOf(this.lots.priceStep);
    this.residualYears = daysBetween(rules.date, instrument.maturity) / Number(rules.rulebook.daysPerYear);
    this.pricer = pricerFor(instrument, settlement);
    this.schemes = schemesOf(rules, instrument, classRules);
  }

  /** The yield in percent of a number as this instrument is quoted. */
  yieldOf(quoted: Micros): number {
    if (this.quotedIn === 'yield') return quoted / MICROS;
    if (this.yields.size > YIELD_CACHE_LIMIT) this.yields.clear();
    return getOrCreate(this.yields, quoted, () => this.pricer.yieldAt(quoted / MICROS));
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
export function listingsOn(rules: DayRules): Listing[] {
  return rules.instruments.flatMap((instrument) => {
    const classRules = rules.rulebook.classes[instrument.class];
    if (!classRules || !calendarNamed(classRules.calendar).isBusinessDay(rules.date)) return [];
    const settlement = settlementDate(rules.rulebook, classRules, rules.date);
    return settlement < instrument.maturity ? [new Listing(rules, instrument, classRules, settlement)] : [];
  });
}
