import { acknowledgeAlerts } from '../../../../shared/compliance/alerts/api';
import { act, showDeskPanel, type Extension } from '../../../shell';
import { AlertSettings } from './AlertSettings';
import { AppetiteSettings } from './AppetiteSettings';
import { AlertCount, AlertsPanel, AlertTools } from './AlertsPanel';
import { AlertButton, Announcer } from './Announcer';
import './alerts.css';

export const alertsExtension: Extension = {
  headerWidgets: [{ id: 'alerts', order: 0, component: AlertButton }],
  overlays: [{ id: 'announcer', order: 0, component: Announcer }],
  deskPanels: [
    {
      id: 'alerts',
      title: 'Alerts',
      area: 'bottom',
      order: 1,
      component: AlertsPanel,
      badge: AlertCount,
      tools: AlertTools,
    },
  ],
  settingsSections: [
    { id: 'appetite', title: 'Risk appetite', order: 18, component: AppetiteSettings },
    { id: 'alerts', title: 'Alerts', order: 20, component: AlertSettings },
  ],
  commands: [
    {
      id: 'showAlerts',
      title: 'Show the alerts',
      group: 'Alerts',
      hotkey: 'alt+l',
      run: () => showDeskPanel('alerts'),
    },
    {
      id: 'acknowledgeAlerts',
      title: 'Acknowledge all alerts',
      group: 'Alerts',
      hotkey: 'alt+k',
      acts: true,
      run: () => act(acknowledgeAlerts, {}),
    },
  ],
};
