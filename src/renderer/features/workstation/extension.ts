import { navigate, type Extension } from '../../shell';
import { Guide, guideStep } from './Guide';
import { Palette, paletteOpen } from './Palette';
import { Shortcuts, shortcutsOpen } from './Shortcuts';
import { openWindow } from './windows';
import './workstation.css';

function showGuide(): void {
  navigate('desk');
  guideStep.set(0);
}

export const workstationExtension: Extension = {
  banners: [{ id: 'guide', order: 1000, component: Guide }],
  overlays: [
    { id: 'palette', order: 1000, component: Palette },
    { id: 'shortcuts', order: 1000, component: Shortcuts },
  ],
  commands: [
    {
      id: 'palette',
      title: 'Find a command or an instrument',
      group: 'Window',
      hotkey: 'mod+k',
      run: () => paletteOpen.set(true),
    },
    {
      id: 'shortcuts',
      title: 'Show the keyboard shortcuts',
      group: 'Window',
      hotkey: 'f1',
      run: () => shortcutsOpen.set(true),
    },
    { id: 'newWindow', title: 'Open another window', group: 'Window', run: openWindow },
    { id: 'guide', title: 'Show the guide', group: 'Window', run: showGuide },
  ],
};
