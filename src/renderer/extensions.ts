import { alertsExtension } from './alerts/extension';
import { attendanceExtension } from './attendance/AttendanceSettings';
import { controlsExtension } from './controls/extension';
import { deskExtension } from './desk/extension';
import { haltsExtension } from './halts/extension';
import { linksExtension } from './links/extension';
import { obligationsExtension } from './obligations/extension';
import { ordersExtension } from './orders/extension';
import { positionsExtension } from './positions/extension';
import { prioritiesExtension } from './priorities/Priorities';
import { quotingExtension } from './quoting/extension';
import { recordsExtension } from './records/extension';
import { replayExtension } from './replay/extension';
import { requestsExtension } from './requests/extension';
import { rulesExtension } from './rules/extension';
import { settingsExtension } from './settings/extension';
import { tradesExtension } from './trades/extension';
import { whyExtension } from './why/WhyDialog';
import { workstationExtension } from './workstation/extension';
import type { Extension } from './shell/extension';

export const EXTENSIONS: readonly Extension[] = [
  alertsExtension,
  attendanceExtension,
  controlsExtension,
  deskExtension,
  haltsExtension,
  linksExtension,
  obligationsExtension,
  ordersExtension,
  positionsExtension,
  prioritiesExtension,
  quotingExtension,
  recordsExtension,
  replayExtension,
  requestsExtension,
  rulesExtension,
  settingsExtension,
  tradesExtension,
  whyExtension,
  workstationExtension,
];
