import type { Extension } from '../../../shell';
import { Connections } from './Connections';
import { DifferencesBanner } from './Health';
import { WatchOnlyBadge } from './WatchOnlyBadge';

export const linksExtension: Extension = {
  settingsSections: [{ id: 'connections', order: 20, title: 'Connections', component: Connections }],
  headerWidgets: [{ id: 'watchOnly', order: 90, component: WatchOnlyBadge }],
  banners: [{ id: 'differences', order: 40, component: DifferencesBanner }],
};
