import { navigate, type Extension } from '../../../shell';
import { PreviewedDraft } from './ChangeDialog';
import { Checklist } from './Checklist';
import './rules.css';
import { WaitingLists } from './WaitingLists';

export const rulesExtension: Extension = {
  settingsSections: [{ id: 'setUp', title: 'Set-up', order: 5, component: Checklist }],
  commands: [
    {
      id: 'setUp',
      title: 'Show the set-up checklist',
      group: 'Obligations',
      run: () => navigate('settings', { section: 'setUp' }),
    },
  ],
  overlays: [
    { id: 'previewedDraft', order: 21, component: PreviewedDraft },
    { id: 'waitingLists', order: 22, component: WaitingLists },
  ],
};
