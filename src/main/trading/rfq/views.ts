import * as api from '../../../shared/trading/rfq/api';
import type { Desk } from '../../../shared/desk/desk';
import { endedViews } from '../../../shared/trading/rfq/ended-views';
import {
  dealerPricesView,
  marketView,
  openViews,
  shownRequests,
  waits,
} from '../../../shared/trading/rfq/open-views';
import { requestsSlice } from '../../../shared/trading/rfq/slice';
import type { Station } from '../../core/station';

/** The book and the time move without raising the desk's revision. */
const refreshMs = 500;

export function requestViewsFeature(station: Station): void {
  const { registry } = station;
  const revision = (desk: Desk): number => desk.revision;
  registry.publishDesk(api.requestsTopic, {
    view: (desk) => ({ open: openViews(desk), ended: endedViews(desk) }),
    revision,
    refreshMs,
  });
  registry.publishDesk(api.waitingRequestsTopic, {
    view: (desk) => ({ count: shownRequests(desk).filter(waits).length }),
    revision,
    refreshMs,
  });
  registry.publishDesk(api.dealerPricesTopic, { view: dealerPricesView, revision, refreshMs });
  registry.publishDesk(api.requestMarketTopic, {
    view: (desk, isin) => (desk.terms.has(isin) ? marketView(desk, isin) : null),
    refreshMs,
  });
  registry.publishDesk(api.requestSentTopic, {
    view(desk, requestId) {
      const { unanswered, failures } = desk.slice(requestsSlice);
      const failure = failures.findLast(({ command }) => command.requestId === requestId);
      return { pending: unanswered.has(requestId), failure: failure?.reason ?? null };
    },
    revision,
  });
}
