// Click-to-trade. The simulated dealers display prices to a firm that watches an instrument.
import { MINUTE_US, SECOND_US, type EpochUs } from '../../shared/market/time';
import { formatMicros, toMicros } from '../../shared/market/units';
import type { CommandOf } from '../../shared/protocol/commands';
import type { ReportOf } from '../../shared/protocol/reports';
import { requestRulesOf } from '../../shared/trading/rfq/rules';
import type { Random } from '../random';
import type { VenueContext } from '../service';
import { authorOf, listed, tradeOf } from './parties';
import { priceWithMargin } from './pricing';

const REFRESH_US = 15 * SECOND_US;
/** Every display is journaled, so a watch that nobody renews ends. */
const WATCH_US = 5 * MINUTE_US;
const LOTS_DISPLAYED = [2, 4, 4, 8];

interface Watch extends Pick<ReportOf<'dealerPrices'>, 'isin' | 'rows'> {
  untilUs: EpochUs;
}

export class ClickToTrade {
  private readonly watches = new Map<string, Watch>();
  private readonly random: Random;

  constructor(private readonly venue: VenueContext) {
    this.random = venue.random('displayed prices');
  }

  watch(firm: string, { isin, requestId }: CommandOf<'watchDealerPrices'>): null {
    const watch = { isin, untilUs: this.venue.nowUs + WATCH_US, rows: [] };
    this.watches.set(firm, watch);
    this.refresh(firm, watch, requestId);
    return null;
  }

  click(firm: string, command: CommandOf<'clickToTrade'>): string | null {
    const { venue } = this;
    const { requestId, dealer, isin, side, size, price } = command;
    const watch = this.watches.get(firm);
    const showing = watch?.isin === isin && venue.nowUs <= watch.untilUs;
    const row = showing ? watch.rows.find((it) => it.dealer === dealer) : undefined;
    const [shown, shownSize] = side === 'buy' ? (['ask', 'askSize'] as const) : (['bid', 'bidSize'] as const);
    if (!watch || !row || toMicros(row[shown]) !== toMicros(price))
      return 'The dealer does not display that price now';
    const left = toMicros(row[shownSize]) - toMicros(size);
    if (left < 0) return `The dealer displays only ${row[shownSize]} at that price`;

    const maker = { participant: dealer, trader: 'T1', algorithm: null };
    const meeting = { orderId: requestId, maker, taker: authorOf(firm, command) };
    const trade = tradeOf(command, { facility: 'clickToTrade', ...meeting });
    const veto = venue.vetoOf(trade);
    if (veto) return veto;
    const { tradeId } = venue.bookTrade(trade);
    venue.report(firm, { kind: 'clickTraded', requestId, tradeId, dealer, isin, side, size, price });
    watch.rows = watch.rows.map((it) => (it === row ? { ...it, [shownSize]: formatMicros(left) } : it));
    venue.report(firm, { kind: 'dealerPrices', ...watch });
    return null;
  }

  private refresh(firm: string, watch: Watch, requestId?: string): void {
    const { venue, random } = this;
    const { isin } = watch;
    if (this.watches.get(firm) !== watch || venue.nowUs >= watch.untilUs || venue.phase === 'closed') return;
    const size = (): string => formatMicros(random.pick(LOTS_DISPLAYED) * listed(venue, isin).lots.minOrder);
    const dealers = venue.tradingFault(isin)
      ? []
      : venue.dealers.slice(0, requestRulesOf(venue.listings.get(isin)).mostDealers);
    watch.rows = dealers.map((dealer) => ({
      dealer,
      bid: priceWithMargin(venue, { isin, side: 'buy' }, random.between(0.4, 0.9)),
      ask: priceWithMargin(venue, { isin, side: 'sell' }, random.between(0.4, 0.9)),
      bidSize: size(),
      askSize: size(),
    }));
    venue.report(firm, { kind: 'dealerPrices', requestId, ...watch });
    venue.at(venue.nowUs + REFRESH_US, () => this.refresh(firm, watch));
  }
}
