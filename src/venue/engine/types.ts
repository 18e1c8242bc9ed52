import type { EpochUs } from '../../shared/market/time';
import type { Micros } from '../../shared/market/units';
import type { TradeSide } from '../../shared/protocol/fields';
import type { MarketData } from '../../shared/protocol/market-data';
import type { Facility, Report } from '../../shared/protocol/reports';
import type { SideEntry } from '../../shared/market/quote';

type Without<Union, Keys extends string> = Union extends unknown ? Omit<Union, Keys> : never;

/** The venue adds the number and the time. */
export type ReportBody = Without<Report, 'seq' | 'venueUs'>;
export type MarketDataBody = Without<MarketData, 'venueUs'>;

export interface Author {
  participant: string;
  trader: string;
  algorithm: string | null;
}

/** One side of a trade. */
export interface Party extends Author {
  passive: boolean;
  marketMaking: boolean;
  quoteId?: string;
  /** The `requestId` of the order or request that traded. */
  orderId?: string;
}

export interface ProposedTrade {
  isin: string;
  /** As the instrument is quoted: a yield for bills and strips. */
  price: Micros;
  size: Micros;
  buyer: Party;
  seller: Party;
  /** `book` for the order book, `midPrice` for the mid-price book; a service names its own. */
  origin: string;
  facility?: Facility;
}

export interface Trade extends ProposedTrade {
  tradeId: string;
  atUs: EpochUs;
}

export interface QuoteEntry extends Author {
  isin: string;
  quoteId: string;
  bid: SideEntry | null;
  ask: SideEntry | null;
  marketMaking: boolean;
  requestId?: string;
}

export interface OrderEntry extends Author {
  isin: string;
  requestId: string;
  orderType: 'fillAndKill' | 'fillOrKill';
  side: TradeSide;
  limit: Micros;
  size: Micros;
}

export interface QuoteView extends Readonly<Omit<QuoteEntry, 'requestId'>> {
  readonly state: 'live' | 'suspended' | 'removed';
}
