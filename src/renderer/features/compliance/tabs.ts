import { navigate } from '../../shell';
import { Store } from '../../ui';

export const TABS = [
  'periods',
  'reconciliation',
  'estimate',
  'exemptions',
  'conduct',
  'rules',
  'imports',
] as const;
export type TabId = (typeof TABS)[number];

export function showTab(tab: TabId): void {
  navigate('obligations', { tab });
}

/** Null follows the day on the desk. */
export const chosenMonth = new Store<string | null>(null);

/** What each tab is given. */
export interface TabProps {
  month: string;
  /** The day on the desk, else the last on record. */
  date: string;
  revision: number;
}
