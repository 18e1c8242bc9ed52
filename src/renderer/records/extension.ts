import type { Extension } from '../shell';
import { RecordsScreen } from './RecordsScreen';
import { RecordsSettings } from './RecordsSettings';

export const recordsExtension: Extension = {
  screens: [{ id: 'records', title: 'Records', order: 50, review: true, component: RecordsScreen }],
  settingsSections: [
    { id: 'records', title: 'Records', order: 80, review: true, component: RecordsSettings },
  ],
};
