import { stillHolds, titleOf } from '../../../shared/compliance/alerts/causes';
import { alertsSlice, openAlerts, type Alert } from '../../../shared/compliance/alerts/slice';
import * as api from '../../../shared/compliance/alerts/api';
import type { Desk } from '../../../shared/desk/desk';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';

const ACKNOWLEDGED_SHOWN = 20;

function viewOf(desk: Desk, alert: Alert): api.AlertView {
  const items = Array.from(alert.items, ([isin, words]) => ({
    isin,
    words,
    description: desk.describe(isin),
    holds: alert.acknowledged ? null : stillHolds(desk, isin, alert.cause),
  }));
  return { ...alert, items };
}

function openByNewest(desk: Desk): Alert[] {
  return openAlerts(desk.slice(alertsSlice)).sort((a, b) => b.updatedUs - a.updatedUs);
}

function pressingTitle(desk: Desk): string | null {
  for (const { cause, items } of openByNewest(desk)) {
    const isins = [...items.keys()].filter((isin) => stillHolds(desk, isin, cause));
    if (isins.length > 0) return titleOf(desk, cause, isins);
  }
  return null;
}

function alertsView(desk: Desk): api.AlertView[] {
  const alerts = desk.slice(alertsSlice);
  const acknowledged = alerts.all
    .filter((alert) => alert.acknowledged)
    .slice(-ACKNOWLEDGED_SHOWN)
    .reverse();
  return [...openByNewest(desk), ...acknowledged].map((alert) => viewOf(desk, alert));
}

function revisionOf(desk: Desk): string {
  const alerts = desk.slice(alertsSlice);
  return `${desk.date} ${alerts.serial} ${openAlerts(alerts).length}`;
}

export function alertsViewFeature(station: Station): void {
  station.registry.publishDesk(api.alertsTopic, { view: alertsView, revision: revisionOf, refreshMs: 1000 });
}

export function alertSignalFeature(core: Core): void {
  core.offer(api.alertsSetting);
  core.registry.publish(api.alertSignalTopic, {
    revision: () => core.desk && revisionOf(core.desk),
    refreshMs: 1000,
    view() {
      if (!core.desk) return null;
      const alerts = core.desk.slice(alertsSlice);
      const latest = alerts.all[alerts.latestId - 1];
      const body = [...(latest?.items.values() ?? [])].at(-1) ?? '';
      return {
        open: openAlerts(alerts).length,
        serial: `${core.desk.date} ${alerts.serial}`,
        title: latest?.title ?? '',
        body,
        pressing: pressingTitle(core.desk),
      };
    },
  });
  core.registry.act(api.acknowledgeAlerts, (wanted, context) => {
    const open = openAlerts(requireDesk(context).slice(alertsSlice)).map(({ id }) => id);
    const ids = open.filter((id) => wanted.ids?.includes(id) ?? true);
    if (ids.length > 0) core.recorder.record({ kind: 'alertsAcknowledged', ids, trader: core.trader });
  });
}
