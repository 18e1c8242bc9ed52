// Mid-price orders, strikers and hidden size, roles and the grey market.
import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import type { IsoDate } from '../../market/dates';
import type { BookSide } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import type { MidPriceSource } from '../../protocol/mid-price';
import type { Permissions, Role } from '../../protocol/roles';
import { idSchema, tradeSideSchema, type TradeSide } from '../../protocol/fields';
import { midOrderTypeSchema, type MidOrderType } from '../../protocol/orders';
import type { ReportOf } from '../../protocol/reports';
import { method, topic } from '../../protocol/channel';
import { quoteDraftSchema, type QuotePreview } from '../../desk/api';
import { override, typed } from '../../protocol/params';

export interface PermissionsView extends Permissions {
  role: Role;
  /** False where the class has no mid-price book. */
  midOrders: boolean;
}
/** What the firm may do. The key of this and the next topic is an ISIN. */
export const permissionsTopic = topic<PermissionsView>('permissions');

export interface MidPriceView {
  source: MidPriceSource;
  minSize: string;
  /** As last seen here; the venue works out the mid afresh for each trade. */
  indicative: string | null;
  lastOrder: MidOrderView | null;
}
export const midPriceTopic = topic<MidPriceView>('midPrice');

export interface MidOrderView {
  orderId: string;
  sentUs: EpochUs;
  isin: string;
  description: string;
  orderType: MidOrderType;
  side: TradeSide;
  limit: string;
  size: string;
  filled: string;
  /** `pending`: the order or its cancellation is unanswered. `unknown`: reports may be missing. */
  state: ReportOf<'midOrder'>['state'] | 'pending' | 'unknown' | 'rejected';
  /** Why it was rejected, or why its cancellation was. */
  reason: string | null;
  cancellable: boolean;
  trader: string;
}

/** One side of a quote that has hidden size or a striker's limit. */
export interface HiddenSideView {
  isin: string;
  description: string;
  quoteId: string;
  sinceUs: EpochUs;
  side: BookSide;
  price: string;
  size: string;
  hiddenSize: string | null;
  strikerLimit: string | null;
  state: 'live' | 'suspended' | 'unknown';
  trader: string;
}

export interface OrdersView {
  /** Those still open first, then the newest. */
  midOrders: MidOrderView[];
  hiddenSides: HiddenSideView[];
  /** How many orders and quotes of these are still in the market. */
  open: number;
}
export const ordersTopic = topic<OrdersView>('orders');

export interface GreyMarketView {
  isin: string;
  description: string;
  issueDate: IsoDate | null;
  auctionCancelled: boolean;
}
export const greyMarketTopic = topic<GreyMarketView[]>('greyMarket');

const midOrderDraftSchema = z.object({
  isin: isinSchema,
  orderType: midOrderTypeSchema,
  side: tradeSideSchema,
  limit: typed,
  size: typed,
});
export type MidOrderDraft = z.infer<typeof midOrderDraftSchema>;

export interface MidOrderPreview {
  /** Why it cannot be sent; the other fields are then null. */
  fault: string | null;
  /** As the instrument is quoted. */
  limit: string | null;
  warning: string | null;
}

export const previewMidOrder = method('previewMidOrder', midOrderDraftSchema).returns<MidOrderPreview>();
export const sendMidOrder = method('sendMidOrder', midOrderDraftSchema.extend(override));
export const cancelMidOrder = method('cancelMidOrder', z.object({ isin: isinSchema, orderId: idSchema }));

/** As typed. An empty field hides nothing. */
const hiddenDraftSchema = quoteDraftSchema.extend({
  bidHidden: typed,
  askHidden: typed,
  strikerLimit: typed,
});
export type HiddenDraft = z.infer<typeof hiddenDraftSchema>;

export interface HiddenPreview extends QuotePreview {
  /** Visible and hidden together, which is what the pre-trade limits count. */
  totalSizes?: Pick<HiddenDraft, 'bidSize' | 'askSize'>;
}

export const previewHiddenQuote = method('previewHiddenQuote', hiddenDraftSchema).returns<HiddenPreview>();
export const enterHiddenQuote = method('enterHiddenQuote', hiddenDraftSchema.extend(override));
