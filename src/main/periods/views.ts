import * as api from '../../shared/api/periods';
import type { Desk } from '../../shared/desk/desk';
import { figuresOf } from '../../shared/desk/monitor';
import { quarterOf } from '../../shared/market/dates';
import { activitySlice } from '../../shared/periods/activity';
import { draftNotice, exemptionCases } from '../../shared/periods/exemptions';
import { orderToTrade, orderToTradeSetting } from '../../shared/periods/order-to-trade';
import { activityOf } from '../../shared/periods/quarter-edits';
import { countDifferences } from '../../shared/periods/reconciliation';
import { periodsView } from '../../shared/periods/view';
import { issuedLists, stalenessNotices } from '../../shared/rules/staleness';
import { firmSetting } from '../../shared/settings/firm';
import type { Station } from '../core/station';
import { historyOf } from './history';
import { editsOf, escalationOf, monthsBetween, quarterToDate, rebateToDate, rulebookOf } from './to-date';

function differencesOn(desk: Desk | null): number | null {
  if (!desk?.state.venueReported) return null;
  const scored = [...desk.terms.values()].flatMap(({ obligation }) =>
    obligation ? [{ obligation, ours: figuresOf(desk, obligation) }] : [],
  );
  const report = [...desk.state.instruments].flatMap(([isin, { venue }]) =>
    venue ? [[isin, venue] as const] : [],
  );
  return countDifferences(scored, new Map(report));
}

function overLimitToday({ desk, settings }: Station): number {
  const counts = desk?.state.rules.rulebook.orderCounts;
  if (!desk || !counts) return 0;
  const limits = settings.get(orderToTradeSetting);
  return [...desk.slice(activitySlice).byIsin.values()].filter(
    (it) => orderToTrade(it, counts, limits).overLimit,
  ).length;
}

function statusOf(station: Station): api.PeriodsStatus | null {
  const history = historyOf(station);
  const { date, firstDate, revision } = history;
  if (!date) return null;
  const { desk } = station;
  return {
    revision,
    date,
    months: monthsBetween(quarterOf(firstDate ?? date).first, date).reverse(),
    toNotify: exemptionCases(history.factsOf('exemption')).filter(({ state }) => state === 'proposed').length,
    differences: differencesOn(desk),
    overLimit: overLimitToday(station),
    staleRules: desk
      ? stalenessNotices(desk.state.rules, issuedLists(history.factsOf('ruleChange'))).length
      : 0,
  };
}

function exemptionViews(station: Station): api.ExemptionView[] {
  const { desk, settings, trader } = station;
  const sender = { firm: settings.get(firmSetting).name, participant: desk?.state.participant ?? '', trader };
  return exemptionCases(historyOf(station).factsOf('exemption', 'exemptionNote')).map((it) => {
    const description = desk?.state.rules.instruments.find(
      ({ isin }) => isin === it.exemption.isin,
    )?.description;
    return {
      ...it,
      description: description ?? null,
      draftNotice: draftNotice(it.exemption, sender, description),
    };
  });
}

/** The month, the quarter, reconciliation and exemptions, live or in a review of the records. */
export function periodsViewsFeature(station: Station): void {
  const { registry } = station;
  const history = historyOf(station);
  const revision = (): number => history.revision;
  station.offer(orderToTradeSetting);

  registry.publish(api.periodsStatusTopic, { view: () => statusOf(station), revision, refreshMs: 2000 });
  registry.publish(api.exemptionsTopic, { view: () => exemptionViews(station), revision });
  registry.serve(api.periodsToDate, async ({ month, scope }) => {
    const { past, today } = await quarterToDate(station, month);
    return { ...periodsView(past.book, today, month, scope), warnings: past.warnings };
  });
  registry.serve(api.rebateOutlook, async ({ month }) =>
    rebateToDate(station, await quarterToDate(station, month)),
  );
  registry.serve(api.editsToDate, async ({ month }) => editsOf(station, await quarterToDate(station, month)));
  registry.serve(api.escalationToDate, () => escalationOf(station));
  registry.serve(api.reconcileDay, ({ date }) => history.read('reconciliation', date));
  registry.serve(api.reportedDays, async ({ month }) => {
    const { past, desk } = await quarterToDate(station, month);
    const differences = differencesOn(desk);
    return desk && differences !== null ? [{ date: desk.date, differences }, ...past.reports] : past.reports;
  });
  registry.serve(api.orderToTradeOn, async ({ date }): Promise<api.OrderToTradeView> => {
    const { desk } = station;
    const activity = desk?.date === date ? activityOf(desk) : await history.kept('activity', date, date);
    const counts = rulebookOf(station, date).orderCounts;
    const limits = station.settings.get(orderToTradeSetting);
    if (!counts) return { limits, rows: null };
    const rows = (activity ?? []).map((it) => ({
      isin: it.isin,
      description: it.description,
      ...orderToTrade(it, counts, limits),
    }));
    return { limits, rows };
  });
}
