import { attendanceExtension } from './attendance/AttendanceSettings';
import { haltsExtension } from './halts/extension';
import { replayExtension } from './replay/extension';
import { settingsExtension } from './settings/extension';
import { tradesExtension } from './trades/extension';
import type { Extension } from './shell/extension';

export const EXTENSIONS: readonly Extension[] = [
  attendanceExtension,
  haltsExtension,
  replayExtension,
  settingsExtension,
  tradesExtension,
];
