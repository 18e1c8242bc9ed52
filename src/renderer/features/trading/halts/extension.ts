import { showDeskPanel, type Extension } from '../../../shell';
import { DrillsButton, DrillsDialog, drillsOpen } from './Drills';
import { HaltMark, Limits } from './Limits';
import './halts.css';
import { NoticeBanner, NoticeCount, Notices } from './Notices';

export const haltsExtension: Extension = {
  deskPanels: [
    { id: 'breakers', title: 'Breakers', order: 40, area: 'side', component: Limits },
    { id: 'notices', title: 'Notices', order: 40, area: 'bottom', component: Notices, badge: NoticeCount },
  ],
  rowMarks: [{ id: 'halt', order: 10, component: HaltMark }],
  banners: [{ id: 'notices', order: 30, component: NoticeBanner }],
  headerWidgets: [{ id: 'drills', order: 40, component: DrillsButton }],
  overlays: [{ id: 'drills', order: 40, component: DrillsDialog }],
  commands: [
    {
      id: 'halts.limits',
      title: 'Show the circuit-breaker limits',
      group: 'Desk',
      run: () => showDeskPanel('breakers'),
    },
    {
      id: 'halts.notices',
      title: 'Show halts and notices',
      group: 'Desk',
      run: () => showDeskPanel('notices'),
    },
    {
      id: 'halts.drills',
      title: 'Start a drill',
      group: 'Practice',
      needs: 'services',
      run: () => drillsOpen.set(true),
    },
  ],
};
