// News and trading statuses, which any session may carry, as the terminal's reports.
import type { EpochUs } from '../../../shared/market/time';
import type { Dialect } from '../../../shared/protocol/fix/dialect';
import { instrumentOf, textOf } from '../../../shared/protocol/fix/fields';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { tradingStatusOf } from '../../../shared/protocol/fix/trading-status';
import { safeId } from './fields';
import type { Draft, TradingDay } from './trading-day';

/** The same `key` on several sessions gives the same notice. */
function notice(key: string, text: string, venueUs: EpochUs): Draft {
  return {
    kind: 'notice',
    venueUs,
    noticeId: safeId(`${key} ${text}`, 24),
    notice: { type: 'information' },
    text,
  };
}

export function announcementOf(
  message: FixMessage,
  venueUs: EpochUs,
  day: TradingDay,
  dialect: Dialect,
): Draft[] {
  if (message.type === 'B') {
    const lines = message.fields.filter(([tag]) => tag === 148 || tag === 58).map(([, line]) => line);
    return [notice(`news ${message.get(42) ?? ''}`, lines.join('\n').slice(0, 1000), venueUs)];
  }
  const status = tradingStatusOf(message);
  if (!status) return [];
  const isin = instrumentOf(message, dialect);
  const reason = textOf(message, 'The venue gave no reason');
  if (message.type === 'h' && !isin)
    return status === 'halted' ? [notice(`halt ${venueUs}`, `The market is halted. ${reason}`, venueUs)] : [];
  if (!isin || !day.listings.has(isin)) return [];
  if (status === 'resumed') return [{ kind: 'haltEnded', venueUs, isin }];
  return [{ kind: 'halt', venueUs, isin, haltType: 'suspension', expectedEndUs: null, reason }];
}
