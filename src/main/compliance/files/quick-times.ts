// The instants that the lexer's values stand for. NaN where `parseInstant` must say, or say what is wrong.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { dayNumber } from '../../../shared/market/dates';
import { DAY_US, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { ValueError } from './file-error';
import { CLOCK_BIAS_US, EMPTY, MAX_TEXTS, STAMP } from './lexed-block';
import { fromWall } from './time-zone';
import { isPossibleDate, parseDate, type OrderFinder } from './times';

/** Clocks change only between one and the next. */
const HALF_HOUR_US = 30 * MINUTE_US;

function midnightOf(date: string, findOrder: OrderFinder): number {
  if (!/^[\d./-]+$/.test(date)) return NaN;
  try {
    const read = parseDate(date, findOrder);
    return isPossibleDate(read) ? dayNumber(read) * DAY_US : NaN;
  } catch (error) {
    // The general reader meets it again, and gives it its place.
    if (error instanceof ValueError) return NaN;
    throw error;
  }
}

export class QuickTimes {
  /** By the number of a date's text; 0 until it is known. */
  private readonly midnightsUs = new Float64Array(MAX_TEXTS);
  // Those of the last row, which the next is likely to share.
  private zone: TimeZone = 'utc';
  private halfHourUs = NaN;
  private shiftUs = NaN;

  constructor(private readonly findOrder: OrderFinder) {}

  /** `dateValue`, that of the date's own cell, completes a time that has no date. */
  instant(value: number, dateValue: number, texts: readonly string[], zone: TimeZone): EpochUs {
    if (!(value >= 0 && value < EMPTY)) return value < 0 ? -value : NaN;
    const stamp = (value / STAMP) | 0;
    const date = stamp > 1 ? stamp >> 1 : dateValue > 0 ? dateValue | 0 : 0;
    if (this.midnightsUs[date] === 0) this.learn(date, texts);
    const wallUs = (this.midnightsUs[date] as number) + (value - stamp * STAMP - CLOCK_BIAS_US);
    if (stamp & 1) return wallUs;
    const sinceUs = wallUs - this.halfHourUs;
    if (!(sinceUs >= 0 && sinceUs < HALF_HOUR_US && zone === this.zone)) this.shiftFor(wallUs, zone);
    return wallUs + this.shiftUs;
  }

  private learn(date: number, texts: readonly string[]): void {
    this.midnightsUs[date] = midnightOf(texts[date] ?? '', this.findOrder);
  }

  private shiftFor(wallUs: number, zone: TimeZone): void {
    this.zone = zone;
    this.halfHourUs = Math.floor(wallUs / HALF_HOUR_US) * HALF_HOUR_US;
    this.shiftUs = Number.isNaN(wallUs) ? NaN : fromWall(wallUs, zone) - wallUs;
  }
}
