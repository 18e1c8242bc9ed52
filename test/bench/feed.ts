// The other end of the terminal's WebSocket. It runs in the benchmark's own process, on loopback.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { WebSocketServer, type WebSocket } from 'ws';
import { Signal } from '../../src/main/base/signal';
import type { Command } from '../../src/shared/protocol/commands';
import {
  PROTOCOL_VERSION,
  SILENCE_LIMIT_MS,
  type TerminalMessage,
} from '../../src/shared/protocol/venue-wire';
import type { Market, MarketState } from './market';
import { FIRST_DAY } from './quote-logs';

export const UPDATES_A_SECOND = 5000;
export const UPDATES_A_FRAME = 100;
const FRAME_MS = (1000 * UPDATES_A_FRAME) / UPDATES_A_SECOND;
const MAX_FRAMES_AHEAD = 50;

export class Feed {
  /** The moment, by `performance.now`, at which each command arrives. */
  readonly received = new Signal<{ command: Command; atMs: number }>();
  /** Answers commands and makes the load, once `run` is called. */
  private market: Market | null = null;
  private socket: WebSocket;
  private timer: NodeJS.Timeout;
  private framesAhead = 0;
  private acknowledged = () => {};

  /** A terminal that logs on is told `state`. */
  private constructor(
    private readonly server: WebSocketServer,
    public state: MarketState,
  ) {
    server.on('connection', (socket, request) => {
      // The baseline's messages need only be read.
      if (request.url === '/bare') return;
      this.socket = socket;
      socket.on('message', (data) => this.receive(performance.now(), JSON.parse(String(data))));
    });
  }

  static async open(state: MarketState) {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    return new Feed(server, state);
  }

  get url() {
    return `ws://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Sends a file of frames as fast as the terminal can go on taking them, so that it is never idle. */
  async play(path: string) {
    for await (const frame of createInterface({ input: createReadStream(path, 'latin1') })) {
      while (this.framesAhead >= MAX_FRAMES_AHEAD) await this.nextAcknowledgement();
      this.sendFrame(frame);
    }
  }

  /** Runs the market in real time. The rate follows the clock, whether or not the terminal keeps up. */
  run(market: Market, updatesASecond: number, ownShare = 0) {
    clearInterval(this.timer);
    this.market = market;
    const [startMs, startUs] = [performance.now(), market.nowUs];
    const [frameMs, updates] =
      updatesASecond > 0 ? [FRAME_MS, (updatesASecond * FRAME_MS) / 1000] : [1000, 0];
    let frames = 0;
    this.timer = setInterval(() => {
      while ((frames + 1) * frameMs <= performance.now() - startMs) {
        market.advance(startUs + ++frames * frameMs * 1000, updates, ownShare);
        this.flush();
      }
    }, FRAME_MS / 4);
  }

  flush() {
    this.sendFrame(this.market.frame());
  }

  async close() {
    clearInterval(this.timer);
    for (const socket of this.server.clients) socket.terminate();
    await new Promise((resolve) => this.server.close(resolve));
  }

  private send(message: object) {
    this.socket.send(JSON.stringify(message));
  }

  private sendFrame(text: string) {
    this.framesAhead++;
    this.socket.send(text);
  }

  private nextAcknowledgement() {
    return new Promise<void>((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error('the terminal has stopped answering')),
        SILENCE_LIMIT_MS * 3,
      );
      this.acknowledged = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private receive(atMs: number, message: TerminalMessage) {
    if (message.type === 'logon') this.logOn();
    if (message.type === 'ping') this.beat(message.token);
    if (message.type === 'ack') {
      this.framesAhead--;
      this.acknowledged();
    }
    if (message.type !== 'command') return;
    this.received.emit({ command: message.command, atMs });
    this.answer(message.command);
  }

  /** The empty frame says nothing new. It keeps the link up while no load is sent. */
  private beat(token: number) {
    const { nowUs, lastSeq } = this.state;
    this.send({ type: 'pong', token });
    this.sendFrame(JSON.stringify({ type: 'frame', frame: 1, nowUs, lastSeq, reports: [], market: [] }));
  }

  private logOn() {
    const { nowUs } = this.state;
    const day = { protocol: PROTOCOL_VERSION, stream: 'bench', date: FIRST_DAY, nowUs, simulated: true };
    this.send({ type: 'day', ...day, instruments: [], contact: '' });
    this.send({ type: 'snapshot', ...this.state, phase: 'open' });
  }

  private answer(command: Command) {
    const { market } = this;
    if (command.kind === 'enterQuote') {
      const { isin, quoteId, bid, ask, marketMaking, trader, algorithm, requestId } = command;
      const quote = { isin, quoteId, bid, ask, marketMaking, trader, algorithm };
      market.setQuote({ ...quote, state: 'live' }, undefined, requestId);
    } else if (command.kind === 'pull') {
      const count = market.quotes.size;
      market.removeAll('pulled', command.requestId);
      market.report('pulled', { requestId: command.requestId, count });
    } else {
      throw new Error(`the feed does not answer ${command.kind}`);
    }
    this.flush();
  }
}
