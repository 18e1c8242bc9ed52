// Joins each window's page to the view server. A page counts as a working window only while it answers.
import { ipcMain, type WebContents } from 'electron';
import { MAX_RENDERER_MESSAGE_BYTES } from '../../../shared/protocol/channel';
import type { Connection, ViewServer } from '../../core/view-server';
import { CHANNEL } from './channel';
import { isOwnPage } from './page-protocol';

export class WindowBridge {
  private readonly pages = new Map<WebContents, Connection | null>();

  constructor(private readonly views: ViewServer) {
    ipcMain.on(CHANNEL, ({ sender, senderFrame }, text: unknown) => {
      if (!this.pages.has(sender) || senderFrame !== sender.mainFrame || !isOwnPage(senderFrame.url)) {
        return views.badMessage.emit("it did not come from the terminal's own page");
      }
      if (typeof text !== 'string' || text.length > MAX_RENDERER_MESSAGE_BYTES) {
        return views.badMessage.emit(`it is not text of at most ${MAX_RENDERER_MESSAGE_BYTES} characters`);
      }
      this.connectionOf(sender).receive(text);
    });
  }

  add(contents: WebContents): void {
    const disconnect = (): void => {
      this.pages.get(contents)?.close();
      this.pages.set(contents, null);
    };
    this.pages.set(contents, null);
    contents.on('did-navigate', disconnect);
    contents.on('render-process-gone', disconnect);
    contents.on('destroyed', () => {
      disconnect();
      this.pages.delete(contents);
    });
  }

  private connectionOf(contents: WebContents): Connection {
    const send = (text: string): void => (contents.isDestroyed() ? undefined : contents.send(CHANNEL, text));
    const connection = this.pages.get(contents) ?? this.views.connect({ send });
    this.pages.set(contents, connection);
    return connection;
  }
}
