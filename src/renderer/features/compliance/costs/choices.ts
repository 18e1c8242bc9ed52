import type { IsoDate } from '../../../../shared/market/dates';
import type { HorizonMinutes } from '../../../../shared/trading/costs/slice';
import { navigate } from '../../../shell';
import { Store } from '../../../ui';

export const TABS = ['obligations', 'today', 'markOuts', 'fees'] as const;
export type TabId = (typeof TABS)[number];

export interface TabProps {
  month: string;
  /** The day on the desk, else the last on record. */
  date: IsoDate;
  minutes: HorizonMinutes;
  revision: number;
}

export const chosenMinutes = new Store<HorizonMinutes>(5);

export function showTab(tab: TabId): void {
  navigate('costs', { tab });
}
