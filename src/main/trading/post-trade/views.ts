import * as halts from '../../../shared/trading/halts/api';
import * as api from '../../../shared/trading/post-trade/api';
import { previewCancellation } from '../../../shared/trading/post-trade/cancellation/draft';
import { cancellationsSlice } from '../../../shared/trading/post-trade/cancellation/slice';
import { awaitedView, tradesView, tradeView } from '../../../shared/trading/post-trade/cancellation/views';
import type { Desk } from '../../../shared/desk/desk';
import { haltOf, haltsSlice } from '../../../shared/trading/halts/slice';
import { haltedWords, limitsView } from '../../../shared/trading/halts/views';
import { noticesSlice } from '../../../shared/trading/halts/notices-slice';
import { noticesView } from '../../../shared/trading/halts/notice-views';
import { firmSetting } from '../../../shared/desk/firm-setting';
import { settlementSlice } from '../../../shared/trading/post-trade/settlement/slice';
import {
  participantsView,
  settlementsView,
  statisticsView,
} from '../../../shared/trading/post-trade/settlement-views';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';

function revision(desk: Desk): number {
  return desk.slice(settlementSlice).revision + desk.slice(cancellationsSlice).revision;
}

function announced(desk: Desk): number {
  return desk.slice(haltsSlice).halts.length + desk.slice(noticesSlice).notices.length;
}

/** Trades, settlement, halts and notices, of the live desk or of a replay. */
export function tradeViewsFeature(station: Station): void {
  const { registry } = station;
  registry.publishDesk(api.tradesTopic, { view: tradesView, revision });
  registry.publishDesk(api.tradeTopic, { view: tradeView, revision });
  registry.publishDesk(api.awaitedTopic, { view: awaitedView, revision });
  // These two go through every trade or instrument, so a busy market must not set their pace.
  registry.publishDesk(api.settlementsTopic, { view: settlementsView, refreshMs: 1000 });
  registry.publishDesk(api.statisticsTopic, { view: statisticsView, refreshMs: 1000 });
  registry.publishDesk(api.participantsTopic, { view: participantsView, refreshMs: 1000 });
  station.offer(halts.seenNoticesSetting);
  registry.publishDesk(halts.limitsTopic, { view: limitsView, revision: haltOf, refreshMs: 500 });
  registry.publishDesk(halts.haltedTopic, { view: haltedWords, revision: haltedWords });
  registry.publishDesk(halts.noticesTopic, { view: noticesView, revision: announced, refreshMs: 500 });
  registry.serve(api.previewCancellation, (draft, context) => {
    const { name: firm, trader } = station.settings.get(firmSetting);
    return previewCancellation(requireDesk(context), draft, { firm, trader });
  });
}
