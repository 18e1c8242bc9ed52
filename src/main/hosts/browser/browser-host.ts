// Serves the terminal to a browser on this machine. Any web page can aim requests at loopback, so the page and
// its socket need the token, and every request must name this server as its Host and, if it has one, its Origin.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { MAX_RENDERER_MESSAGE_BYTES } from '../../../shared/protocol/channel';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { ViewServer } from '../../core/view-server';
import { loadPageFiles, type PageFile } from '../workstation/page-files';

const LOOPBACK = '127.0.0.1';
const CONGESTED_BYTES = 1024 * 1024;

export interface BrowserHost {
  /** With its token. */
  url: string;
  close(): Promise<void>;
}

function targetOf(request: IncomingMessage): { path: string; token: string } {
  const [path = '', query] = (request.url ?? '').split('?');
  return { path, token: new URLSearchParams(query).get('token') ?? '' };
}

function refusal(request: IncomingMessage, token: string): string | null {
  const { host, origin } = request.headers;
  const own = [LOOPBACK, 'localhost'].map((name) => `${name}:${request.socket.localPort}`);
  if (!host || !own.includes(host)) return 'This terminal answers only on its own loopback address.';
  if (origin !== undefined && origin !== `http://${host}`)
    return 'This terminal does not answer other sites.';
  const target = targetOf(request);
  // Scripts, styles and fonts are the same for everyone, and a page cannot add the token to their addresses.
  if (target.path.startsWith('/assets/')) return null;
  const [given, wanted] = [Buffer.from(target.token), Buffer.from(token)];
  if (given.length === wanted.length && timingSafeEqual(given, wanted)) return null;
  return 'Open the whole address that Bestfive printed when it started, with its token.';
}

function attach(socket: WebSocket, views: ViewServer): void {
  const connection = views.connect({
    send: (text) => socket.send(text),
    congested: () => socket.bufferedAmount > CONGESTED_BYTES,
  });
  socket.on('message', (data) => connection.receive(String(data)));
  socket.on('error', (error) => views.badMessage.emit(error.message));
  socket.on('close', () => connection.close());
}

export async function serveBrowser(
  views: ViewServer,
  port = 0,
  files: Map<string, PageFile> = loadPageFiles(),
): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_RENDERER_MESSAGE_BYTES });

  const server = createServer((request, response) => {
    const refused = refusal(request, token);
    const file = files.get(targetOf(request).path);
    if (!refused && file) response.writeHead(200, file.headers).end(file.body);
    else
      response.writeHead(refused ? 403 : 404, { 'content-type': 'text/plain' }).end(refused ?? 'Not found.');
  });
  server.on('upgrade', (request, socket, head) => {
    if (targetOf(request).path === '/bridge' && !refusal(request, token)) {
      return sockets.handleUpgrade(request, socket, head, (accepted) => attach(accepted, views));
    }
    socket.on('error', () => socket.destroy());
    socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      `port ${port} ${taken ? 'is in use' : `cannot be used (${messageOf(error)})`}. Choose another with --port`,
    );
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      sockets.clients.forEach((socket) => socket.terminate());
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
