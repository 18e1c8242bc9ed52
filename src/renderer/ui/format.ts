// Figures for the screen. Prices and sizes arrive from the core already written out.
import type { IsoDate } from '../../shared/market/dates';
import { terminalDate, formatClock, formatDuration, SECOND_US, type EpochUs } from '../../shared/market/time';

export { hoursOwed } from '../../shared/obligations/forecast/words';
export { formatClock, formatMinute } from '../../shared/market/time';
export { formatSpread } from '../../shared/rulebook/spread-format';

/** Stands for a figure that does not exist. */
export const NONE = '–';

const numberFormats = new Map<number, Intl.NumberFormat>();

/** With thousands separators and fixed decimals. Decimal text is formatted exactly. */
export function formatNumber(value: number | string | null | undefined, decimals = 0): string {
  if (value === null || value === undefined) return NONE;
  const format =
    numberFormats.get(decimals) ??
    new Intl.NumberFormat('en-GB', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: 'negative',
    });
  numberFormats.set(decimals, format);
  return format.format(value as number);
}

export function formatSigned(value: number | string | null | undefined, decimals = 0): string {
  return `${Number(value) > 0 ? '+' : ''}${formatNumber(value, decimals)}`;
}

/** `H:MM:SS`, for a span of the clock. Time that counts is a `Figure`. */
export function formatElapsed(elapsedUs: number): string {
  return formatDuration(elapsedUs / SECOND_US);
}

const dateFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

/** `15 Mar 2022`. */
export function formatDate(date: IsoDate): string {
  return dateFormat.format(new Date(date));
}

/** `15 Mar 2022 11:42:07`, by the terminal's clock. */
export function formatDateTime(atUs: EpochUs): string {
  return `${formatDate(terminalDate(atUs))} ${formatClock(atUs)}`;
}

/** `1 quote`, `2 quotes`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}
