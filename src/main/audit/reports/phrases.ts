import { groupBy } from '../../../shared/base/collections';
import { formatUtc, type EpochUs } from '../../../shared/market/time';

/** In groups, to be read aloud or typed again. */
export function grouped(hex: string): string {
  return hex.replace(/.{8}(?=.)/g, '$& ');
}

export function tallied<Row>(rows: readonly Row[], wordOf: (row: Row) => string): string {
  return Array.from(groupBy(rows, wordOf), ([word, { length }]) => `${length} ${word}`).join(', ');
}

export function utcMinute(atUs: EpochUs): string {
  return formatUtc(atUs).slice(0, 16).replace('T', ' ');
}
