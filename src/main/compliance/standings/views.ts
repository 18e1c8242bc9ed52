import * as api from '../../../shared/compliance/standings/api';
import type { Desk } from '../../../shared/desk/desk';
import { addDays, quarterOf, type IsoDate } from '../../../shared/market/dates';
import { activitySlice } from '../../../shared/compliance/conduct/activity';
import { draftNotice, exemptionCases } from '../../../shared/compliance/exemptions/exemptions';
import { orderToTrade, orderToTradeSetting } from '../../../shared/compliance/conduct/order-to-trade';
import { activityOf } from '../../../shared/compliance/conduct/quarter-edits';
import { countDifferences } from '../../../shared/compliance/reconciliation/reconciliation';
import { periodsView } from '../../../shared/compliance/standings/view';
import { stalenessNotices } from '../../../shared/compliance/rule-changes/staleness';
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { Context } from '../../core/registry';
import type { Station } from '../../core/station';
import type { History } from '../history/history';
import { asOfEachWindow, type AsOf } from '../history/as-of';
import { editsOf, escalationOf, monthsBetween, quarterToDate, rebateToDate, conductRule } from './to-date';
import { dayEvidenceOf } from '../../../shared/desk/evidence';
import { widestWindow } from '../../../shared/obligations/obligation';

const lastDifferences = new WeakMap<Desk, { basis: string; count: number }>();

/** The status asks every two seconds, and after the close the answer changes only with an event. */
function differencesOn(desk: Desk | null): number | null {
  if (!desk?.state.venueReported) return null;
  const { nowUs } = desk.state;
  const open = [...desk.terms.values()].some(({ obligations }) => nowUs < widestWindow(obligations).toUs);
  const basis = `${desk.revision} ${open && nowUs}`;
  const known = lastDifferences.get(desk);
  if (known?.basis === basis) return known.count;
  const count = countDifferences(dayEvidenceOf(desk));
  lastDifferences.set(desk, { basis, count });
  return count;
}

function overLimitToday({ desk, station: { settings } }: AsOf): number {
  const counts = desk?.state.rules.rulebooks.find((it) => it.orderCounts)?.orderCounts;
  if (!desk || !counts) return 0;
  const limits = settings.get(orderToTradeSetting);
  return [...desk.slice(activitySlice).byIsin.values()].filter(
    (it) => orderToTrade(it, counts, limits).overLimit,
  ).length;
}

function statusOf(asOf: AsOf): api.PeriodsStatus | null {
  const { history, desk, revision } = asOf;
  const { date, firstDate } = history;
  if (!date) return null;
  return {
    revision,
    date,
    months: monthsBetween(quarterOf(firstDate ?? date).first, date).reverse(),
    toNotify: exemptionCases(asOf.facts.of('exemption')).filter(({ state }) => state === 'proposed').length,
    differences: differencesOn(desk),
    overLimit: overLimitToday(asOf),
    staleRules: desk ? stalenessNotices(desk.state.rules, asOf.facts.ruleChanges).length : 0,
  };
}

function exemptionViews(asOf: AsOf): api.ExemptionView[] {
  const { desk } = asOf;
  const { settings, trader } = asOf.station;
  const sender = { firm: settings.get(firmSetting).name, participant: desk?.state.participant ?? '', trader };
  return exemptionCases(asOf.facts.of('exemption')).map((it) => {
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

async function trackRecordView(
  { history, desk }: AsOf,
  wanted?: IsoDate,
): Promise<api.TrackRecordView | null> {
  const today = history.requireDate();
  // A replay must not show a report that had not come yet.
  const through = desk?.date === today && !desk.state.venueReported ? addDays(today, -1) : today;
  const record = await history.kept('trackRecord', through, through);
  const date = (record?.days.find((day) => day.date === wanted) ?? record?.days[0])?.date;
  return record && date
    ? { ...record, date, estimates: record.estimates.filter((it) => it.date === date) }
    : null;
}

/** The month, the quarter, reconciliation and exemptions, live, in a replay or in a review of the records. */
export function periodsViewsFeature(station: Station, { history }: { history: History }): void {
  const { registry } = station;
  const asOfWindow = asOfEachWindow(station, history);
  // A replay's clock moves every frame, so its views go by `refreshMs`.
  const revision = (): number => history.revision;
  const at = ({ client }: Context): AsOf => asOfWindow(client);
  station.offer(orderToTradeSetting);

  registry.publish(api.periodsStatusTopic, {
    view: (context) => statusOf(at(context)),
    revision,
    refreshMs: 2000,
  });
  registry.publish(api.exemptionsTopic, {
    view: (context) => exemptionViews(at(context)),
    revision,
    refreshMs: 2000,
  });
  registry.serve(api.periodsToDate, async ({ month, scheme, scope }, context) => {
    const { past, today } = await quarterToDate(at(context), month);
    const view = await station.turns.run(periodsView(past.book, today, month, { scheme, scope }));
    return { ...view, warnings: past.warnings };
  });
  registry.serve(api.rebateOutlook, async ({ month }, context) =>
    rebateToDate(at(context), await quarterToDate(at(context), month)),
  );
  registry.serve(api.editsToDate, async ({ month }, context) =>
    editsOf(at(context), await quarterToDate(at(context), month)),
  );
  registry.serve(api.escalationToDate, (_, context) => escalationOf(at(context)));
  registry.serve(api.reconcileDay, ({ date }, context) => at(context).history.read('reconciliation', date));
  registry.serve(api.estimateRecord, ({ date }, context) => trackRecordView(at(context), date));
  registry.serve(api.reportedDays, async ({ month }, context) => {
    const { past, desk } = await quarterToDate(at(context), month);
    const differences = differencesOn(desk);
    return desk && differences !== null ? [{ date: desk.date, differences }, ...past.reports] : past.reports;
  });
  registry.serve(api.orderToTradeOn, async ({ date }, context): Promise<api.OrderToTradeView> => {
    const asOf = at(context);
    const { desk } = asOf;
    const activity = desk?.date === date ? activityOf(desk) : await asOf.history.kept('activity', date, date);
    const counts = conductRule(asOf, date, 'orderCounts');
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
