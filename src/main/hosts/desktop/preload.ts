import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from '../../../shared/protocol/channel';
import { CHANNEL, MENU_CHANNEL } from './channel';

// This script is compiled with Node's types, but runs beside a page.
declare const window: { dispatchEvent(event: object): void };
declare const CustomEvent: new (type: string, init: { detail: string }) => object;

const bridge: Bridge = {
  send: (text) => ipcRenderer.send(CHANNEL, text),
  onMessage: (listener) => void ipcRenderer.on(CHANNEL, (_, text: string) => listener(text)),
};

contextBridge.exposeInMainWorld('bestfive', bridge);
ipcRenderer.on(MENU_CHANNEL, (_, id: string) =>
  window.dispatchEvent(new CustomEvent(MENU_CHANNEL, { detail: id })),
);
