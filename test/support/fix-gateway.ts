// A scripted FIX counterparty: one session of a gateway, which keeps what it sent and can be made to misbehave.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { Framer } from '../../src/main/connectivity/fix/framer';
import type { Dial } from '../../src/main/connectivity/session/transport';
import {
  encodeFix,
  formatFixTime,
  type FixMessage,
  type OptionalField,
} from '../../src/shared/protocol/fix/message';

const ADMIN = ['0', '1', '2', '4', '5', 'A'];

/** `35=S|117=a` as fields. */
export function fieldsOf(text: string): OptionalField[] {
  return text
    .split('|')
    .filter(Boolean)
    .map((it) => [parseInt(it), it.slice(it.indexOf('=') + 1)]);
}

export class Gateway {
  nextOut = 1;
  nextIn = 1;
  /** Everything that arrived, in or out of sequence. */
  readonly received: FixMessage[] = [];
  /** What the terminal did wrong. */
  readonly faults: string[] = [];
  /** Answers to application messages, by type. */
  readonly handlers: Record<string, (message: FixMessage) => void> = {};
  resends: 'all' | 'gapFill' | 'never' = 'all';
  /** While set, what it sends is kept for a resend but lost on the way. */
  losing = false;
  /** While set, what the terminal sends is lost on the way. */
  deaf = false;
  unplugged = false;
  password: string | null = null;
  logonFields = '';
  beginString = 'FIX.4.4';
  stamp = formatFixTime;
  /** Stands in for a store too large to hold. */
  history: ((seq: number) => { text: string; atUs: number } | undefined) | null = null;
  private readonly kept = new Map<number, { text: string; atUs: number }>();
  private peer: { write(text: string): void; close(): void } | null = null;
  private askedUpTo = 0;

  constructor(
    readonly client: string,
    readonly nowUs: () => number,
  ) {}

  ofType(type: string) {
    return this.received.filter((it) => it.type === type);
  }

  /** `text` starts with the type, as in `35=AI|297=0`. */
  send(text: string, atUs = this.nowUs()) {
    const seq = this.nextOut++;
    if (!ADMIN.includes(String(fieldsOf(text)[0]?.[1]))) this.kept.set(seq, { text, atUs });
    if (!this.losing) this.write(text, seq);
  }

  write(text: string, seq: number, firstUs?: number) {
    const [type, ...body] = fieldsOf(text);
    const resent = firstUs === undefined ? '' : `|43=Y|122=${this.stamp(firstUs)}`;
    const header = fieldsOf(`49=VENUE|56=${this.client}|34=${seq}|52=${this.stamp(this.nowUs())}${resent}`);
    this.peer?.write(encodeFix([type, ...header, ...body], this.beginString));
  }

  writeRaw(bytes: string) {
    this.peer?.write(bytes);
  }

  cut() {
    this.peer?.close();
  }

  readonly dial: Dial = (events) => {
    let open = !this.unplugged;
    const close = () => {
      if (open) queueMicrotask(() => events.close('The connection was reset'));
      if (this.peer === peer) this.peer = null;
      open = false;
    };
    const peer = { write: (text: string) => queueMicrotask(() => events.message(text)), close };
    const take = open ? this.accept(peer) : null;
    queueMicrotask(() => (take ? events.open() : events.close('The gateway cannot be reached')));
    return { send: (text) => queueMicrotask(() => open && take?.(text)), close: () => queueMicrotask(close) };
  };

  /** On loopback. */
  async listen(tls?: TlsOptions) {
    const attach = (socket: Socket) => {
      const peer = {
        write: (text: string) => void socket.write(text, 'latin1'),
        close: () => void socket.end(),
      };
      socket.setEncoding('latin1').on('data', this.accept(peer));
      socket.on('error', () => socket.destroy());
      socket.on('close', () => this.peer === peer && (this.peer = null));
    };
    const server = (tls ? createTlsServer(tls, attach) : createServer(attach)).listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    return { port: (server.address() as AddressInfo).port, close: () => void server.close() };
  }

  /** Returns what takes the connection's bytes. */
  accept(peer: NonNullable<Gateway['peer']>) {
    const framer = new Framer();
    return (chunk: string) => {
      for (const framed of this.deaf ? [] : framer.push(chunk)) {
        if ('fault' in framed) this.faults.push(framed.fault);
        else {
          if (framed.message.type === 'A') this.peer = peer;
          this.take(framed.message);
        }
      }
    };
  }

  private take(message: FixMessage) {
    const seq = message.whole(34);
    this.received.push(message);
    if (message.type === 'A' && !this.logOn(message)) return;
    if (seq < this.nextIn) {
      if (message.get(43) !== 'Y') this.faults.push(`MsgSeqNum too low: ${seq}`);
      return;
    }
    if (message.type === '2') this.resend(message.whole(7), message.whole(16) || this.nextOut - 1);
    if (message.type === '5') {
      this.send('35=5');
      this.cut();
    }
    if (seq > this.nextIn) {
      if (this.askedUpTo < this.nextIn) this.send(`35=2|7=${this.nextIn}|16=0`);
      this.askedUpTo = seq;
      return;
    }
    this.nextIn = message.type === '4' ? message.whole(36) : seq + 1;
    if (message.type === '1') this.send(`35=0|112=${message.get(112)}`);
    this.handlers[message.type]?.(message);
  }

  private logOn(logon: FixMessage) {
    this.askedUpTo = 0;
    if (logon.get(141) === 'Y') this.startAfresh();
    const wrong = this.password !== null && logon.get(554) !== this.password;
    const fault = wrong
      ? `Wrong password ${logon.get(554)}`
      : logon.whole(34) < this.nextIn && 'MsgSeqNum too low';
    this.send(fault ? `35=5|58=${fault}` : `35=A|98=0|108=30|${this.logonFields}`);
    if (fault) this.cut();
    return !fault;
  }

  startAfresh() {
    this.nextIn = this.nextOut = 1;
    this.kept.clear();
  }

  resend(fromSeq: number, toSeq: number) {
    if (this.resends === 'never') return;
    let skipFrom = fromSeq;
    const fill = (newSeq: number) =>
      newSeq > skipFrom && this.write(`35=4|123=Y|36=${newSeq}`, skipFrom, this.nowUs());
    for (let seq = fromSeq; seq <= toSeq && this.resends === 'all'; seq++) {
      const kept = this.kept.get(seq) ?? this.history?.(seq);
      if (!kept) continue;
      fill(seq);
      this.write(kept.text, seq, kept.atUs);
      skipFrom = seq + 1;
    }
    fill(toSeq + 1);
  }
}

const QUOTE_TAGS = [48, 132, 133, 134, 135, 632, 634];

/** A trading session that accepts quotes, cancels them and lists them and its trades. */
export class TradingGateway extends Gateway {
  /** By ISIN. */
  readonly quotes = new Map<string, { name: string; fields: Map<number, string> }>();
  readonly trades: string[] = [];

  constructor(nowUs: () => number) {
    super('FIRM', nowUs);
    Object.assign(this.handlers, {
      S: (quote: FixMessage) => {
        this.rest(quote, quote.need(117));
        this.send(`35=AI|117=${quote.get(117)}|48=${quote.get(48)}|297=0`);
      },
      i: (mass: FixMessage) => {
        for (const entry of mass.group(295)) this.rest(entry, entry.need(299));
        this.send(`35=b|117=${mass.get(117)}|297=0`);
      },
      Z: (cancel: FixMessage) => {
        const isins = cancel.group(295).map((it) => it.need(48));
        if (isins.length === 0) this.quotes.clear();
        if (isins.length === 0) this.send(`35=AI|117=${cancel.get(117)}|297=4`);
        for (const isin of isins)
          this.send(`35=AI|117=${cancel.get(117)}|48=${isin}|297=${this.quotes.delete(isin) ? 1 : 9}`);
      },
      a: (request: FixMessage) => {
        const head = `35=AI|649=${request.get(649)}`;
        if (this.quotes.size === 0) this.send(`${head}|117=none|297=9`);
        for (const { name, fields } of this.quotes.values()) {
          this.send(`${head}|117=${name}|297=8|${[...fields].map((it) => it.join('=')).join('|')}`);
        }
      },
      AD: (request: FixMessage) => {
        const head = `568=${request.get(568)}|748=${this.trades.length}`;
        this.send(`35=AQ|${head}|749=0|750=0`);
        for (const trade of this.trades) this.send(`35=AE|${head}|${trade}`);
      },
    });
  }

  /** Another participant sells into the firm's bid. */
  hitBid(isin: string, millions: number) {
    const quote = this.quotes.get(isin);
    if (!quote) throw new Error(`no quote on ${isin}`);
    const { name, fields } = quote;
    fields.set(134, String(Number(fields.get(134)) - millions * 1e6));
    const price = fields.has(132) ? `31=${fields.get(132)}` : `31=100|236=${fields.get(632)}`;
    const trade = `17=E${this.trades.length + 1}|11=${name}|48=${isin}|54=1|32=${millions * 1e6}|${price}|60=${formatFixTime(this.nowUs())}`;
    this.trades.push(trade);
    this.send(`35=8|150=F|39=1|${trade}`);
  }

  private rest(entry: FixMessage, name: string) {
    this.quotes.set(entry.need(48), {
      name,
      fields: new Map(entry.fields.filter(([tag]) => QUOTE_TAGS.includes(tag))),
    });
  }
}

/** A drop copy's status report of another system's quote. */
export function copiedQuote(
  name: string,
  trader: string,
  isin = 'BE0000352618',
  sides = '132=95|133=95.1|134=15000000|135=15000000',
) {
  return `35=AI|128=ALGO|117=${name}|453=1|448=${trader}|447=D|452=12|48=${isin}|${sides}|297=0`;
}
