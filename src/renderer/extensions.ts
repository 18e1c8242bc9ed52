import { settingsExtension } from './settings/extension';
import type { Extension } from './shell/extension';

export const EXTENSIONS: readonly Extension[] = [settingsExtension];
