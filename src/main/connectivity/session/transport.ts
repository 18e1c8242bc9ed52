import { connect, isIP } from 'node:net';
import { connect as connectTls, type SecureContextOptions } from 'node:tls';
import { WebSocket, type ClientOptions } from 'ws';
import { MAX_VENUE_MESSAGE_BYTES, SILENCE_LIMIT_MS } from '../../../shared/protocol/venue-wire';
import { socketWords } from '../../base/socket-words';

/** A silent peer never answers the closing handshake. */
const CLOSING_GRACE_MS = 500;
/** A peer that has left this much unread is not reading. */
const MAX_UNSENT_BYTES = 8 * 1024 * 1024;

export interface TransportEvents {
  open(): void;
  message(text: string): void;
  /** Comes once, also where the connection never opened. */
  close(reason: string): void;
}

export interface Transport {
  send(text: string): void;
  /** Sends what is already written first. */
  close(): void;
}

/** Opens one connection. No event comes before it has returned. */
export type Dial = (events: TransportEvents) => Transport;

export function dialWebSocket(url: string, options: ClientOptions = {}): Dial {
  return (events) => {
    const socket = new WebSocket(url, {
      maxPayload: MAX_VENUE_MESSAGE_BYTES,
      handshakeTimeout: SILENCE_LIMIT_MS,
      ...options,
      // Stated, so that no environment variable can turn the check of certificates off.
      rejectUnauthorized: true,
    });
    let reason = 'The venue closed the connection';
    socket.on('open', events.open);
    socket.on('message', (data) => events.message(String(data)));
    socket.on('error', (error) => (reason = socketWords(error)));
    socket.on('close', () => events.close(reason));
    return {
      send: (text) => socket.send(text),
      close() {
        socket.close();
        setTimeout(() => socket.terminate(), CLOSING_GRACE_MS).unref();
      },
    };
  };
}

/** A byte stream, one character a byte. With `tls`, it opens only once the peer's certificate has passed. */
export function dialSocket(host: string, port: number, tls: SecureContextOptions | null): Dial {
  return (events) => {
    const servername = isIP(host) ? undefined : host;
    const socket = tls
      ? connectTls({ ...tls, host, port, servername, rejectUnauthorized: true }, events.open)
      : connect({ host, port }, events.open);
    let reason = 'The venue closed the connection';
    socket.setNoDelay(true).setEncoding('latin1');
    socket.on('data', (chunk) => events.message(String(chunk)));
    socket.on('error', (error) => (reason = socketWords(error)));
    socket.on('close', () => events.close(reason));
    return {
      send(text) {
        if (socket.writableLength > MAX_UNSENT_BYTES)
          socket.destroy(new Error('The venue has stopped reading'));
        else if (socket.writable) socket.write(text, 'latin1');
      },
      close() {
        socket.end();
        setTimeout(() => socket.destroy(), CLOSING_GRACE_MS).unref();
      },
    };
  };
}
