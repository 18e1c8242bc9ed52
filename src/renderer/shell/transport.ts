// The two ways to the core: Electron's preload bridge, or a WebSocket to the browser host.
import { PING, type Bridge, type RendererMessage } from '../../shared/protocol/channel';

declare global {
  interface Window {
    bestfive?: Bridge;
  }
}

export interface TransportListener {
  opened(send: (text: string) => void): void;
  received(text: string): void;
  closed(): void;
}

export type Transport = (listener: TransportListener) => void;

const RETRY_MS = 500;
const TOKEN_KEY = 'bestfive.token';

function pageToken(): string {
  const given = new URLSearchParams(location.search).get('token');
  if (given) sessionStorage.setItem(TOKEN_KEY, given);
  return given ?? sessionStorage.getItem(TOKEN_KEY) ?? '';
}

function connectSocket(listener: TransportListener): void {
  const socket = new WebSocket(`ws://${location.host}/bridge?token=${encodeURIComponent(pageToken())}`);
  socket.onopen = () => listener.opened((text) => socket.send(text));
  socket.onmessage = (event: MessageEvent<string>) => listener.received(event.data);
  socket.onclose = () => {
    listener.closed();
    setTimeout(() => connectSocket(listener), RETRY_MS);
  };
}

/** Answers the core's pings, which a frozen page cannot do. */
function answeringPings(listener: TransportListener): TransportListener {
  let sayAlive = (): void => {};
  return {
    ...listener,
    opened(send) {
      sayAlive = () => send(JSON.stringify({ type: 'alive' } satisfies RendererMessage));
      sayAlive();
      listener.opened(send);
    },
    received: (text) => (text === PING ? sayAlive() : listener.received(text)),
  };
}

export function connectToHost(client: TransportListener): void {
  const listener = answeringPings(client);
  const bridge = window.bestfive;
  if (!bridge) return connectSocket(listener);
  bridge.onMessage((text) => listener.received(text));
  listener.opened((text) => bridge.send(text));
}
