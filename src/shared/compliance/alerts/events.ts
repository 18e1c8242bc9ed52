import type { Reason } from '../../desk/counting';

/** Instruments with the same cause share one alert. */
export type AlertCause =
  Exclude<Reason, 'counts' | 'exempt' | 'outsideWindow' | 'noObligation' | 'otherVenue'> | 'latestStart';

export type AlertEvent =
  // With the id of an alert that is still open, it adds its instruments to that one.
  | {
      kind: 'alert';
      id: number;
      cause: AlertCause;
      title: string;
      items: { isin: string; words: string }[];
      isin?: string;
    }
  | { kind: 'alertsAcknowledged'; ids: number[]; trader: string };
