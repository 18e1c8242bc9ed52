import type { Extension } from '../../../shell';
import { RecordsScreen } from './RecordsScreen';
import { RecordsSettings } from './RecordsSettings';
import { Reviewed } from './Reviewed';

export const recordsExtension: Extension = {
  screens: [
    {
      id: 'records',
      title: 'Records',
      order: 50,
      review: true,
      officersFirst: true,
      component: RecordsScreen,
    },
  ],
  headerWidgets: [{ id: 'reviewed', order: 0, component: Reviewed }],
  settingsSections: [
    { id: 'records', title: 'Records', order: 80, review: true, component: RecordsSettings },
  ],
};
