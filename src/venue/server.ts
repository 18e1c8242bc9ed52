// The venue on a WebSocket, with the timer that moves its clock.
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError, messageOf } from '../shared/base/errors';
import { MAX_TERMINAL_MESSAGE_BYTES } from '../shared/protocol/venue-wire';
import type { Venue } from './venue';

const TICK_MS = 20;
const MOST_CONNECTIONS = 200;
/** A terminal this far behind is cut off; it logs on again and asks for the rest. */
const MOST_BUFFERED_BYTES = 256 * 1024 * 1024;
const CLOSING_GRACE_MS = 1000;

export interface ServeOptions {
  /** 0 takes a free one. */
  port: number;
  host?: string;
  /** PEM. */
  tls?: { cert: string; key: string };
  /** Allows secrets to cross a network unencrypted. */
  allowPlainText?: boolean;
}

export interface VenueServer {
  url: string;
  close(): Promise<void>;
}

/** Why the venue must not listen this way, or null. */
export function exposureFault({
  host = '127.0.0.1',
  tls,
  allowPlainText,
}: Omit<ServeOptions, 'port'>): string | null {
  const loopback = host === 'localhost' || host === '::1' || /^127(\.\d{1,3}){3}$/.test(host);
  if (loopback || tls || allowPlainText) return null;
  return `${host} is not loopback, so secrets would cross the network in plain text; give --tls-cert and --tls-key, or --allow-plain-text`;
}

function attach(venue: Venue, socket: WebSocket): void {
  const connection = venue.connect({
    send(text) {
      if (socket.bufferedAmount > MOST_BUFFERED_BYTES) socket.terminate();
      else socket.send(text);
    },
    close() {
      socket.close();
      setTimeout(() => socket.terminate(), CLOSING_GRACE_MS).unref();
    },
  });
  socket.on('message', (data) => connection.receive(String(data)));
  // The library closes the socket after an error, such as an oversized message; the quotes need not wait for that.
  socket.on('error', connection.closed);
  socket.on('close', connection.closed);
}

export async function serveVenue(venue: Venue, options: ServeOptions): Promise<VenueServer> {
  const { port, host = '127.0.0.1', tls } = options;
  const fault = exposureFault(options);
  if (fault) throw new InputError(fault);

  const upgradeOnly: RequestListener = (_request, response) => response.writeHead(426).end();
  let server: ReturnType<typeof createServer>;
  try {
    server = tls ? createTlsServer(tls, upgradeOnly) : createServer(upgradeOnly);
    server.maxConnections = MOST_CONNECTIONS;
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new InputError(`the venue cannot listen on ${host}:${port}: ${messageOf(error)}`, { cause: error });
  }
  const sockets = new WebSocketServer({
    server,
    maxPayload: MAX_TERMINAL_MESSAGE_BYTES,
    // Only a web page sends an origin, and none has business here.
    verifyClient: ({ origin }: { origin?: string }) => origin === undefined,
  });
  // A tick goes only half a minute ahead of the acks, so by the timer alone a day would take over 20 s to run out.
  let soon: NodeJS.Immediate | undefined;
  const tickIfEager = (): void => {
    if (venue.eager) soon ??= setImmediate(tick);
  };
  const tick = (): void => {
    clearImmediate(soon);
    soon = undefined;
    venue.tick();
    tickIfEager();
  };
  sockets.on('connection', (socket) => {
    attach(venue, socket);
    socket.on('message', tickIfEager);
  });
  const timer = setInterval(tick, TICK_MS);

  return {
    url: `${tls ? 'wss' : 'ws'}://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      clearInterval(timer);
      const ended = Array.from(
        sockets.clients,
        (socket) => new Promise((resolve) => socket.once('close', resolve)),
      );
      for (const socket of sockets.clients) socket.terminate();
      sockets.close();
      server.closeAllConnections();
      await Promise.all([...ended, new Promise((resolve) => server.close(resolve))]);
      clearImmediate(soon);
    },
  };
}
