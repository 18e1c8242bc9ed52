// Trades and announcements as the terminal's reports.
import type { ListedTrade } from '../../../shared/desk/events';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { EpochUs } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import type { Listing } from '../../../shared/rulebook/listing';
import { readQuoted, readSide, readSize, safeId, textOf } from './fields';
import type { Draft, TradingDay } from './trading-day';

/** SecurityTradingStatus (326): halted, no open or resume, not available; and resumed, ready to trade. */
const HALTED = new Set(['2', '4', '18']);
const RESUMED = new Set(['3', '17']);

/** From an ExecutionReport or a TradeCaptureReport. A yield is in Yield (236), or in LastPx where 423=9. */
export function tradeOf(message: FixMessage, { isin, quotedIn }: Listing): ListedTrade {
  const inLastPx = quotedIn === 'price' || (message.get(423) === '9' && message.get(236) === undefined);
  return {
    tradeId: safeId(message.need(17)),
    isin,
    side: readSide(message),
    price: formatMicros(readQuoted(message, inLastPx ? 31 : 236, quotedIn)),
    size: formatMicros(readSize(message, 32)),
  };
}

/** A SecurityStatus (f) or a News (B), which any session may carry. */
export function announcementOf(message: FixMessage, venueUs: EpochUs, day: TradingDay): Draft[] {
  if (message.type === 'B') {
    const lines = message.fields.filter(([tag]) => tag === 148 || tag === 58).map(([, line]) => line);
    const text = lines.join('\n').slice(0, 1000);
    // The same news on several sessions gets the same id.
    const noticeId = safeId(`news ${message.get(42) ?? ''} ${text}`, 24);
    return [{ kind: 'notice', venueUs, noticeId, notice: { type: 'information' }, text }];
  }
  const isin = message.get(48) ?? '';
  const status = message.get(326) ?? '';
  if (message.type !== 'f' || !day.listings.has(isin)) return [];
  if (RESUMED.has(status)) return [{ kind: 'haltEnded', venueUs, isin }];
  if (!HALTED.has(status)) return [];
  const reason = textOf(message, 'The venue gave no reason');
  return [{ kind: 'halt', venueUs, isin, haltType: 'suspension', expectedEndUs: null, reason }];
}
