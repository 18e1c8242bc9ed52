import type { Extension } from '../../../shell';
import { PreviewedDraft } from './ChangeDialog';
import './rules.css';
import { WaitingLists } from './WaitingLists';

export const rulesExtension: Extension = {
  overlays: [
    { id: 'previewedDraft', order: 21, component: PreviewedDraft },
    { id: 'waitingLists', order: 22, component: WaitingLists },
  ],
};
