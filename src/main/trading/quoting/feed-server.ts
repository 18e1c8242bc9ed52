// The price feed's socket: loopback only, a token, and limits on clients, size and rate.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError } from '../../../shared/base/errors';
import type { Clock } from '../../base/clock';

const FEED_LIMITS = { clients: 4, messageBytes: 64 * 1024, messagesPerSecond: 100 };
const POLICY_VIOLATION = 1008;

interface FeedServerOptions {
  port: number;
  tokenSha256: string;
  clock: Clock;
  /** Returns how many prices it took, or throws why it took none. */
  take(text: string): number;
  refused(reason: string): void;
}

export interface FeedServer {
  address: string;
  clients(): number;
  close(): Promise<void>;
}

export function sha256(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function entryFault(
  { headers }: IncomingMessage,
  tokenSha256: string,
  clients: number,
): [number, string] | null {
  // Any web page may open a socket to loopback, and only browsers send an origin.
  if (headers.origin !== undefined) return [403, 'a web page may not send prices'];
  const token = /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] ?? '';
  if (!timingSafeEqual(sha256(token), Buffer.from(tokenSha256, 'hex')))
    return [401, 'the token is missing or wrong'];
  return clients >= FEED_LIMITS.clients
    ? [503, `${FEED_LIMITS.clients} clients are connected already`]
    : null;
}

function serve(socket: WebSocket, { clock, take, refused }: FeedServerOptions): void {
  let rate = { second: 0, count: 0 };
  socket.on('error', ({ message }) => refused(message));
  socket.on('message', (data, binary) => {
    if (socket.readyState !== socket.OPEN) return;
    const second = Math.floor(clock.monotonicMs() / 1000);
    rate = { second, count: second === rate.second ? rate.count + 1 : 1 };
    if (rate.count > FEED_LIMITS.messagesPerSecond) {
      const reason = `more than ${FEED_LIMITS.messagesPerSecond} messages in a second`;
      refused(reason);
      return socket.close(POLICY_VIOLATION, reason);
    }
    let answer: object;
    try {
      if (binary) throw new InputError('expected a text message');
      answer = { type: 'accepted', count: take(String(data)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused(error.message);
      answer = { type: 'refused', reason: error.message };
    }
    // A client that never reads its answers must not fill the terminal's memory.
    if (socket.bufferedAmount < FEED_LIMITS.messageBytes) socket.send(JSON.stringify(answer));
  });
}

export function startFeedServer(options: FeedServerOptions): Promise<FeedServer> {
  const server: WebSocketServer = new WebSocketServer({
    host: '127.0.0.1',
    port: options.port,
    maxPayload: FEED_LIMITS.messageBytes,
    verifyClient({ req }, done) {
      const fault = entryFault(req, options.tokenSha256, server.clients.size);
      if (fault) options.refused(fault[1]);
      done(!fault, fault?.[0]);
    },
  });
  server.on('connection', (socket) => serve(socket, options));
  const close = (): Promise<void> => {
    for (const socket of server.clients) socket.terminate();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  return new Promise((resolve, reject) => {
    server.on('error', reject);
    server.on('listening', () => {
      const { port } = server.address() as AddressInfo;
      resolve({ address: `ws://127.0.0.1:${port}`, clients: () => server.clients.size, close });
    });
  });
}
