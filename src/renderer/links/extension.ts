import type { Extension } from '../shell';
import { Connections } from './Connections';
import { DifferencesBanner } from './Health';

export const linksExtension: Extension = {
  settingsSections: [{ id: 'connections', order: 20, title: 'Connections', component: Connections }],
  banners: [{ id: 'differences', order: 40, component: DifferencesBanner }],
};
