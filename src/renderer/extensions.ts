import { alertsExtension } from './features/compliance/alerts/extension';
import { attendanceExtension } from './features/trading/risk/AttendanceSettings';
import { controlsExtension } from './features/trading/risk/extension';
import { deskExtension } from './features/desk/extension';
import { haltsExtension } from './features/trading/halts/extension';
import { linksExtension } from './features/trading/links/extension';
import { costsExtension } from './features/compliance/costs/extension';
import { notificationsExtension } from './features/audit/notifications/NotificationSettings';
import { obligationsExtension } from './features/compliance/standings/extension';
import { ordersExtension } from './features/trading/orders/extension';
import { peopleExtension } from './features/audit/people/extension';
import { positionsExtension } from './features/trading/positions/extension';
import { prioritiesExtension } from './features/compliance/explain/Priorities';
import { quotingExtension } from './features/trading/quoting/extension';
import { recordsExtension } from './features/audit/records/extension';
import { replayExtension } from './features/audit/replay/extension';
import { requestsExtension } from './features/trading/rfq/extension';
import { rulesExtension } from './features/compliance/rule-changes/extension';
import { settingsExtension } from './features/settings/extension';
import { supervisionExtension } from './features/compliance/supervision/SupervisionScreen';
import { tradesExtension } from './features/trading/post-trade/extension';
import { whyExtension } from './features/compliance/explain/WhyDialog';
import { workstationExtension } from './features/workstation/extension';
import type { Extension } from './shell/extension';

export const EXTENSIONS: readonly Extension[] = [
  alertsExtension,
  attendanceExtension,
  controlsExtension,
  costsExtension,
  deskExtension,
  haltsExtension,
  linksExtension,
  notificationsExtension,
  obligationsExtension,
  ordersExtension,
  peopleExtension,
  positionsExtension,
  prioritiesExtension,
  quotingExtension,
  recordsExtension,
  replayExtension,
  requestsExtension,
  rulesExtension,
  settingsExtension,
  supervisionExtension,
  tradesExtension,
  whyExtension,
  workstationExtension,
];
