import { attendanceExtension } from './attendance/AttendanceSettings';
import { replayExtension } from './replay/extension';
import { settingsExtension } from './settings/extension';
import type { Extension } from './shell/extension';

export const EXTENSIONS: readonly Extension[] = [attendanceExtension, replayExtension, settingsExtension];
