import * as api from '../../../shared/desk/api';
import { cancellationsSlice } from '../../../shared/trading/post-trade/cancellation/slice';
import type { Desk } from '../../../shared/desk/desk';
import { appearanceSetting, layoutSetting, sheetSetting } from '../../../shared/views/workstation-settings';
import { bookView, fillsView, touchView } from '../../../shared/views/book';
import { adviseDraft, previewDraft, previewOrderDraft } from '../../../shared/desk/draft';
import { dayChartSteps, monitorView } from '../../../shared/desk/monitor-view';
import { levelsTopic } from '../../../shared/views/api';
import { levelsView } from '../../../shared/views/levels';
import { ticketView } from '../../../shared/views/quotes';
import { groupsView, instrumentsView, marketView, rowView } from '../../../shared/views/sheet';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { unlessHalted } from '../../../shared/trading/halts/tickets';

const revision = (desk: Desk, isin: string): unknown => desk.state.instruments.get(isin)?.revision;
const book = (desk: Desk, isin: string): unknown => desk.state.instruments.get(isin)?.book;

/** The desk screen's views, of the live desk or of a replay. */
export function deskViewsFeature(station: Station): void {
  const { registry } = station;
  station.offer(appearanceSetting);
  station.offer(layoutSetting);
  station.offer(sheetSetting);
  registry.publish(api.marketTopic, {
    view: ({ desk, client }) => desk && marketView(desk, client.replay !== null),
    refreshMs: 100,
  });
  registry.publishDesk(api.instrumentsTopic, { view: instrumentsView, revision: (desk) => desk.terms });
  registry.publishInSteps(api.groupsTopic, groupsView, 1000);
  registry.publishDesk(api.rowTopic, { view: rowView, revision, refreshMs: 500 });
  registry.publishDesk(api.touchTopic, { view: touchView, refreshMs: 200 });
  registry.publishDesk(levelsTopic, {
    view: (desk, isin) =>
      levelsView(desk, station.facts.limits, isin, station.settings.get(sheetSetting).benchmarks[isin]),
    refreshMs: 500,
  });
  registry.publishDesk(api.bookTopic, { view: bookView, revision: book, refreshMs: 200 });
  registry.publishDesk(api.ticketTopic, { view: ticketView, revision });
  registry.publishDesk(api.monitorTopic, { view: monitorView, revision, refreshMs: 500 });
  registry.publishInSteps(api.dayChartTopic, dayChartSteps, 2000);
  registry.publishDesk(api.fillsTopic, {
    view: fillsView,
    revision: (desk) => desk.slice(cancellationsSlice).revision,
  });
  registry.serve(api.previewQuote, (draft, context) =>
    unlessHalted(previewDraft)(requireDesk(context), draft),
  );
  registry.serve(api.previewOrder, (order, context) =>
    unlessHalted(previewOrderDraft)(requireDesk(context), order),
  );
  registry.serve(api.adviseQuote, (params, context) =>
    adviseDraft(requireDesk(context), params.isin, params.scheme),
  );
}
