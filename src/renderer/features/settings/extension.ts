import { navigate, type Extension } from '../../shell';
import { Appearance, Theme, toggleTheme } from './Appearance';
import { Firm } from './Firm';
import { SettingsScreen } from './SettingsScreen';

export const settingsExtension: Extension = {
  screens: [{ id: 'settings', title: 'Settings', order: 70, review: true, component: SettingsScreen }],
  overlays: [{ id: 'theme', order: 0, component: Theme }],
  settingsSections: [
    { id: 'firm', title: 'Firm', order: 10, review: true, component: Firm },
    { id: 'appearance', title: 'Appearance', order: 90, review: true, component: Appearance },
  ],
  commands: [
    { id: 'settings', title: 'Open the settings', group: 'Window', run: () => navigate('settings') },
    {
      id: 'toggleTheme',
      title: 'Switch between the dark and light themes',
      group: 'Window',
      run: toggleTheme,
    },
  ],
};
