import { navigate, type Extension } from '../shell';
import { SettingsScreen } from './SettingsScreen';

export const settingsExtension: Extension = {
  screens: [{ id: 'settings', title: 'Settings', order: 70, review: true, component: SettingsScreen }],
  commands: [{ id: 'settings', title: 'Open the settings', run: () => navigate('settings') }],
};
