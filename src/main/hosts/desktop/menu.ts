import { BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import { SYSTEM_PULL_HOTKEY } from '../../../shared/protocol/channel';
import { MENU_CHANNEL } from './channel';

export const PULL_ACCELERATOR = SYSTEM_PULL_HOTKEY.replace('mod', 'CommandOrControl');

interface MenuActions {
  pullAll(): void;
  newWindow(): void;
  reviewRecords(): void;
  backToTrading(): void;
}

function pageCommand(label: string, id: string): MenuItemConstructorOptions {
  return {
    id,
    label,
    click: () =>
      (BrowserWindow.getFocusedWindow() ?? BrowserWindow.getAllWindows()[0])?.webContents.send(
        MENU_CHANNEL,
        id,
      ),
  };
}

export function installMenu(actions: MenuActions): void {
  const separator = { type: 'separator' } as const;
  const template: MenuItemConstructorOptions[] = [
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { id: 'newWindow', label: 'New window', click: actions.newWindow },
        { id: 'review', label: 'Review a folder of records…', click: actions.reviewRecords },
        { id: 'trade', label: 'Back to trading', click: actions.backToTrading },
        separator,
        pageCommand('Settings', 'settings'),
        separator,
        { role: 'close' },
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Quotes',
      submenu: [
        { id: 'pullAll', label: 'Pull all quotes', accelerator: PULL_ACCELERATOR, click: actions.pullAll },
      ],
    },
    {
      label: '&View',
      submenu: [
        pageCommand('Command palette', 'palette'),
        pageCommand('Dark or light', 'toggleTheme'),
        pageCommand('Reset the layout', 'resetLayout'),
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        separator,
        { role: 'reload' },
      ],
    },
    {
      label: '&Help',
      submenu: [pageCommand('Guide', 'guide'), pageCommand('Shortcuts', 'shortcuts'), { role: 'about' }],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
