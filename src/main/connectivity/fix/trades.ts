// The day's trades on one session, each reported once however many messages speak of it.
import { InputError } from '../../../shared/base/errors';
import type { ListedTrade } from '../../../shared/desk/events';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import type { Dialect } from '../../../shared/protocol/fix/dialect';
import { textOf } from '../../../shared/protocol/fix/fields';
import { TradeRegister, tradeTermsOf, type TradeReport } from '../../../shared/protocol/fix/trade-reports';
import { safeId } from './fields';
import type { Draft, TradingDay } from './trading-day';

/** A session has one run of trade ids. */
const SESSION = '';

function termsOf({ isin, side, price, size }: ListedTrade): string {
  return [isin, side, price, size].join(' ');
}

function safeIds(ids: readonly string[]): string[] {
  return ids.map((id) => safeId(id));
}

interface TradeNews {
  /** The trade as it now stands. */
  trade?: ListedTrade;
  isNew?: boolean;
  cancellation?: Draft;
}

export class Trades {
  private register = new TradeRegister<ListedTrade>();
  private readonly cancelled = new Set<string>();

  constructor(
    private readonly day: TradingDay,
    private readonly dialect: Dialect,
  ) {}

  clear(): void {
    this.register = new TradeRegister();
    this.cancelled.clear();
  }

  restore(trade: ListedTrade, atUs: EpochUs): void {
    this.register.add(SESSION, { ids: [trade.tradeId], type: '8', terms: termsOf(trade), atUs }, trade);
  }

  /** `listed`: it answers a request for the list, which gives a trade as it stands. */
  take(report: TradeReport, atUs: EpochUs, listed: boolean): TradeNews {
    const { action, fields } = report;
    const known = action === 'new' ? undefined : this.register.get(SESSION, safeIds(report.refIds));
    if (action === 'cancel') return listed ? {} : this.cancel(report, known, atUs);
    const trade = this.tradeOf(report, known);
    if (!trade) return {};
    if (known) return this.correct(report, known, trade, atUs);
    if (action === 'correct' && !listed)
      throw new InputError(`it corrects trade ${report.refIds[0]}, which is not one of today's`);
    const sighting = { ids: safeIds(report.ids), type: fields.type, terms: termsOf(trade), atUs };
    const earlier = this.register.add(SESSION, { ...sighting, timed: fields.get(60) !== undefined }, trade);
    return { trade: { ...trade, tradeId: (earlier ?? trade).tradeId }, isNew: !earlier };
  }

  /** Null on an instrument that is not one of the day's. */
  private tradeOf({ fields, isin: stated, ids: [id] }: TradeReport, known?: ListedTrade): ListedTrade | null {
    const isin = stated ?? known?.isin ?? fields.need(48);
    const listing = this.day.listings.get(isin);
    if (!listing) return null;
    if (id === undefined) throw new InputError('the trade has no id: tags 17, 1003, 880 and 571 are missing');
    const { side, price, size } = tradeTermsOf(fields, isin, listing.quotedIn, this.dialect);
    return { tradeId: safeId(id), isin, side, price: formatMicros(price), size: formatMicros(size) };
  }

  /** The records keep the corrected trade under an id of its own. */
  private correct(report: TradeReport, known: ListedTrade, stated: ListedTrade, atUs: EpochUs): TradeNews {
    const tradeId = safeIds(report.ids).find((id) => !this.register.get(SESSION, [id]));
    const changes = termsOf(known) !== termsOf(stated);
    if (changes && tradeId === undefined && report.fields.type === '8') return {};
    const trade = changes ? { ...stated, tradeId: tradeId ?? safeId(`${stated.tradeId}.${atUs}`) } : known;
    this.register.replace(SESSION, safeIds(report.refIds), trade);
    return changes
      ? { trade, isNew: true, cancellation: this.cancel(report, known, atUs).cancellation }
      : { trade };
  }

  /** A trade of an earlier day is known only by what the report says of it. */
  private cancel(report: TradeReport, known: ListedTrade | undefined, venueUs: EpochUs): TradeNews {
    const { fields, refIds } = report;
    const trade = known ?? this.tradeOf({ ...report, ids: refIds });
    if (!trade || this.cancelled.has(trade.tradeId)) return {};
    const { tradeId, isin, side, price, size } = trade;
    this.cancelled.add(tradeId);
    const date = (!known && fields.get(75)?.replace(/^(\d{4})(\d\d)/, '$1-$2-')) || terminalDate(venueUs);
    const reason = textOf(fields, 'The venue gave no reason');
    const terms = { tradeId, date, isin, side, price, size };
    return { cancellation: { kind: 'tradeCancelled', venueUs, ...terms, cause: 'venue', reason } };
  }
}
