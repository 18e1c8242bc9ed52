import { z } from 'zod';
import { getOrCreate } from '../base/collections';
import { dateOfDayNumber, dayNumber, type IsoDate } from './dates';

/** UTC microseconds since 1970. */
export type EpochUs = number;
export const epochUsSchema = z.int().nonnegative();
export const timeOfDaySchema = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/, 'expected HH:MM');

export const SECOND_US = 1_000_000;
export const MINUTE_US = 60 * SECOND_US;
export const HOUR_US = 60 * MINUTE_US;
export const DAY_US = 24 * HOUR_US;

/** That of a quote log's times without an offset, and of the terminal's own clock and dates. */
export const DEFAULT_ZONE = 'Europe/Brussels';
export const DEFAULT_CITY = DEFAULT_ZONE.replace(/.*\//, '');

function offsetFormatOf(timeZone: string): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
}

function isTimeZone(name: string): boolean {
  try {
    // Asking Intl would add a fifth to the start of every command.
    return name === DEFAULT_ZONE || Boolean(offsetFormatOf(name));
  } catch {
    return false;
  }
}

export const timeZoneSchema = z
  .string()
  .refine(isTimeZone, 'expected an IANA time zone, such as Europe/London');

// Intl takes microseconds a call, and an offset changes only on the hour or half past.
const zones = new Map<string, { format: Intl.DateTimeFormat; offsets: Map<number, number> }>();

export function offsetUsIn(zone: string, atUs: EpochUs): number {
  const halfHour = Math.floor(atUs / (30 * MINUTE_US));
  return zones.get(zone)?.offsets.get(halfHour) ?? newOffsetUs(zone, atUs, halfHour);
}

function newOffsetUs(zone: string, atUs: EpochUs, halfHour: number): number {
  const { format, offsets } = getOrCreate(zones, zone, () => ({
    format: offsetFormatOf(zone),
    offsets: new Map<number, number>(),
  }));
  return getOrCreate(offsets, halfHour, () => {
    const [, sign, length = '00:00'] = /GMT([+-])(.+)$/.exec(format.format(atUs / 1000)) ?? [];
    return sign === '-' ? -durationUs(length) : durationUs(length);
  });
}

/** `HH:MM` or `HH:MM:SS`, as a length of time. */
export function durationUs(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.split(':').map(Number);
  return hours * HOUR_US + minutes * MINUTE_US + seconds * SECOND_US;
}

/** The instant at which a clock in `zone` shows what a UTC clock shows at `wallUs`. */
export function fromWallIn(zone: string, wallUs: number): EpochUs {
  return wallUs - offsetUsIn(zone, wallUs - offsetUsIn(zone, wallUs));
}

export function instantIn(zone: string, date: IsoDate, timeOfDay: string): EpochUs {
  return fromWallIn(zone, dayNumber(date) * DAY_US + durationUs(timeOfDay));
}

export function dayNumberIn(zone: string, atUs: EpochUs): number {
  return Math.floor((atUs + offsetUsIn(zone, atUs)) / DAY_US);
}

function dateIn(zone: string, atUs: EpochUs): IsoDate {
  return dateOfDayNumber(dayNumberIn(zone, atUs));
}

export function terminalInstant(date: IsoDate, timeOfDay: string): EpochUs {
  return instantIn(DEFAULT_ZONE, date, timeOfDay);
}

export function terminalDayNumber(atUs: EpochUs): number {
  return dayNumberIn(DEFAULT_ZONE, atUs);
}

export function terminalDate(atUs: EpochUs): IsoDate {
  return dateIn(DEFAULT_ZONE, atUs);
}

export function clockIn(zone: string, atUs: EpochUs): string {
  return formatUtc(atUs + offsetUsIn(zone, atUs)).slice(11, 19);
}

/** `HH:MM:SS` by the terminal's clock. */
export function formatClock(atUs: EpochUs): string {
  return clockIn(DEFAULT_ZONE, atUs);
}

/** `HH:MM`, cut rather than rounded, so that a deadline is never shown late. */
export function formatMinute(atUs: EpochUs): string {
  return formatClock(atUs).slice(0, 5);
}

export function formatUtc(atUs: EpochUs): string {
  const whole = Math.floor(atUs);
  const fraction = String(whole % SECOND_US).padStart(6, '0');
  return `${new Date(Math.floor(whole / 1000)).toISOString().slice(0, 19)}.${fraction}Z`;
}

/** `H:MM`, cut rather than rounded, so that 4:14:59 never reads as 4:15. */
export function formatHours(seconds: number): string {
  return formatDuration(seconds).slice(0, -3);
}

/** `H:MM:SS`. */
export function formatDuration(seconds: number): string {
  const whole = Math.floor(Math.abs(seconds));
  const pad = (part: number): string => String(Math.floor(part) % 60).padStart(2, '0');
  return `${seconds < 0 ? '-' : ''}${Math.floor(whole / 3600)}:${pad(whole / 60)}:${pad(whole)}`;
}
