import type { Slice } from '../../desk/slice';
import type { EpochUs } from '../../market/time';
import type { AlertCause } from './events';

export interface Alert {
  id: number;
  cause: AlertCause;
  title: string;
  raisedUs: EpochUs;
  updatedUs: EpochUs;
  /** What was wrong, by ISIN. */
  items: Map<string, string>;
  acknowledged: { trader: string; atUs: EpochUs } | null;
}

interface Alerts {
  /** An alert's id is its place here, from 1. */
  all: Alert[];
  /** Rises whenever there is something new to tell the trader. */
  serial: number;
  latestId: number;
}

export function openAlerts({ all }: Alerts): Alert[] {
  return all.filter((alert) => !alert.acknowledged);
}

export const alertsSlice: Slice<Alerts> = {
  name: 'alerts',
  initial: () => ({ all: [], serial: 0, latestId: 0 }),
  apply(alerts, event) {
    if (event.kind === 'alert') {
      const { id, cause, title, venueUs } = event;
      const alert = (alerts.all[id - 1] ??= {
        id,
        cause,
        title,
        raisedUs: venueUs,
        updatedUs: venueUs,
        items: new Map(),
        acknowledged: null,
      });
      alert.title = title;
      alert.updatedUs = venueUs;
      for (const { isin, words } of event.items) alert.items.set(isin, words);
      alerts.serial++;
      alerts.latestId = id;
    } else if (event.kind === 'alertsAcknowledged') {
      for (const alert of openAlerts(alerts)) {
        if (event.ids.includes(alert.id)) alert.acknowledged = { trader: event.trader, atUs: event.venueUs };
      }
    }
  },
};
