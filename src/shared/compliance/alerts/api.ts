import { z } from 'zod';
import type { Alert } from './slice';
import { setting } from '../../protocol/setting';
import { method, topic } from '../../protocol/channel';

export const alertsSetting = setting(
  'alerts',
  z.object({
    notifications: z.boolean().default(true),
    sound: z.boolean().default(false),
    /** How long before a latest start its alert comes. */
    leadMinutes: z.int().min(2).max(240).default(15),
  }),
);

export interface AlertView extends Omit<Alert, 'items'> {
  /** `holds` is null once the alert is acknowledged. */
  items: { isin: string; description: string; words: string; holds: boolean | null }[];
}
/** Of the day on screen: the open ones, then the latest acknowledged ones. */
export const alertsTopic = topic<AlertView[]>('alerts');

/** Of the live desk, even in a window that shows a replay. */
export const alertSignalTopic = topic<{
  open: number;
  serial: string;
  title: string;
  body: string;
  /** The newest open alert whose cause still holds, for the instruments of which it does. */
  pressing: string | null;
}>('alertSignal');

export const acknowledgeAlerts = method(
  'acknowledgeAlerts',
  z.object({ ids: z.array(z.int()).max(100).optional() }),
);
