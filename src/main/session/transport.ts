import { WebSocket, type ClientOptions } from 'ws';
import { MAX_VENUE_MESSAGE_BYTES, SILENCE_LIMIT_MS } from '../../shared/protocol/venue-wire';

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
    });
    let reason = 'The venue closed the connection';
    socket.on('open', events.open);
    socket.on('message', (data) => events.message(String(data)));
    socket.on('error', (error) => (reason = error.message));
    socket.on('close', () => events.close(reason));
    return {
      send: (text) => socket.send(text),
      close() {
        socket.close();
        // A silent peer never answers the closing handshake.
        setTimeout(() => socket.terminate(), 500).unref();
      },
    };
  };
}
