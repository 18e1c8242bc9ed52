// A FIX gateway in front of the practice venue. It stays logged on there, whatever becomes of the terminal's link.
import { every, type Clock } from '../../../src/main/base/clock';
import { COUNTERPARTY } from '../../../src/main/hosts/practice/rig';
import { PARTICIPANT } from '../../../src/main/hosts/practice/first-start';
import { formatMicros, toMicros } from '../../../src/shared/market/units';
import { formatFixTime, parseFix, type FixMessage } from '../../../src/shared/protocol/fix/message';
import type { BookUpdate } from '../../../src/shared/protocol/market-data';
import type { QuoteState, Report, ReportOf } from '../../../src/shared/protocol/reports';
import { PROTOCOL_VERSION, type VenueMessage } from '../../../src/shared/protocol/venue-wire';
import type { Connection, Peer, Venue } from '../../../src/venue/venue';
import { Gateway } from '../../support/fix-gateway';

const AUTHOR = { trader: 'FIX1', algorithm: null, capacity: 'ownAccount' };

/** In microseconds, so that quoted time can be compared exactly. */
const stamp = (atUs: number) => formatFixTime(atUs) + String(atUs % 1000).padStart(3, '0');

function sideOf(message: FixMessage, priceTag: number, sizeTag: number) {
  const price = message.get(priceTag);
  return price ? { price, size: formatMicros(message.whole(sizeTag)) } : null;
}

function sidesText({ bid, ask, marketMaking }: QuoteState) {
  const parts = [
    bid && `132=${bid.price}|134=${toMicros(bid.size)}`,
    ask && `133=${ask.price}|135=${toMicros(ask.size)}`,
  ];
  return [...parts, marketMaking && '5003=Y'].filter(Boolean).join('|');
}

export class FixFront {
  cancelsOnDisconnect = true;
  readonly trading = new Gateway('FIRM', () => this.nowUs);
  private readonly marketData = new Gateway('FIRMMD', () => this.nowUs);
  private readonly far: Connection;
  /** Set while it sends what happened at another time than the venue's present. */
  private sendingUs: number | null = null;
  private commands = 0;
  private lastSeq = 0;
  private lastFill = { side: 'buy', size: '0' };
  private tradingPeer: Peer | null = null;
  /** The terminal's message behind each command, by the id under which the venue got it. */
  private readonly asked = new Map<string, FixMessage>();
  private readonly quotes = new Map<string, { name: string; state: QuoteState }>();
  private readonly orderEndings = new Map<string, string>();
  private readonly trades: string[] = [];
  private readonly books = new Map<string, BookUpdate>();

  constructor(
    private readonly venue: Venue,
    clock: Clock,
  ) {
    this.trading.stamp = this.marketData.stamp = stamp;
    this.far = venue.connect({ send: (text) => this.hear(JSON.parse(text)), close: () => {} });
    const logon = { protocol: PROTOCOL_VERSION, participant: PARTICIPANT, secret: COUNTERPARTY.secret };
    this.say({ type: 'logon', ...logon, resume: null, cancelOnDisconnect: false });
    every(clock, 1000, () => this.say({ type: 'ping', token: 0 }));
    Object.assign(this.trading.handlers, {
      S: (message: FixMessage) => this.quote(message),
      Z: (message: FixMessage) => this.cancel(message),
      D: (message: FixMessage) => this.order(message),
      H: (message: FixMessage) => this.orderStatus(message),
      a: (message: FixMessage) => this.listQuotes(message),
      AD: (message: FixMessage) => this.listTrades(message),
    });
    this.marketData.handlers.V = (request) => request.get(263) === '1' && this.sendBook(request.need(48));
  }

  get nowUs() {
    return this.sendingUs ?? this.venue.nowUs;
  }

  connect(peer: Peer): Connection {
    let take: ((text: string) => void) | null = null;
    return {
      receive: (text) => {
        const message = parseFix(text);
        if (!take && message.type !== 'A') return;
        const isTrading = message.get(49) === this.trading.client;
        if (!take && isTrading) this.tradingPeer = peer;
        take ??= (isTrading ? this.trading : this.marketData).accept({ write: peer.send, close: peer.close });
        take(text);
      },
      closed: () => {
        if (peer !== this.tradingPeer) return;
        this.tradingPeer = null;
        if (this.cancelsOnDisconnect) this.command({ kind: 'pull' });
      },
    };
  }

  sendAt(text: string, atUs: number) {
    this.sendingUs = atUs;
    this.trading.send(text);
    this.sendingUs = null;
  }

  resetNumbers() {
    this.trading.startAfresh();
    this.trading.send('35=A|98=0|108=30|141=Y');
  }

  private say(message: object) {
    this.far.receive(JSON.stringify(message));
  }

  private command(command: object, message?: FixMessage) {
    const seq = ++this.commands;
    if (message) this.asked.set(`R${seq}`, message);
    this.say({ type: 'command', seq, command: { ...command, ...AUTHOR, requestId: `R${seq}` } });
  }

  private quote(message: FixMessage) {
    const sides = { bid: sideOf(message, 132, 134), ask: sideOf(message, 133, 135) };
    const quote = { isin: message.need(48), quoteId: 'FIX', marketMaking: message.get(5003) === 'Y' };
    this.command({ kind: 'enterQuote', ...quote, ...sides, asOfSeq: this.lastSeq }, message);
  }

  private cancel(message: FixMessage) {
    const isins = message.group(295).map((entry) => entry.need(48));
    const answers = isins.map((isin) => `48=${isin}|297=${this.quotes.has(isin) ? 1 : 9}`);
    for (const isin of isins.length > 0 ? isins : [...this.quotes.keys()]) this.quotes.delete(isin);
    this.command({ kind: 'pull', isins: isins.length > 0 ? isins : undefined });
    for (const answer of isins.length > 0 ? answers : ['297=4'])
      this.trading.send(`35=AI|117=${message.get(117)}|${answer}`);
  }

  private order(message: FixMessage) {
    const order = {
      isin: message.need(48),
      side: message.get(54) === '1' ? 'buy' : 'sell',
      orderType: 'fillAndKill',
    };
    this.command(
      { kind: 'sendOrder', ...order, limit: message.need(44), size: formatMicros(message.whole(38)) },
      message,
    );
  }

  private orderStatus(request: FixMessage) {
    const ending = this.orderEndings.get(request.need(11)) ?? '39=8|58=Unknown order';
    this.trading.send(`35=8|150=I|11=${request.get(11)}|48=${request.get(48)}|${ending}`);
  }

  private listQuotes(request: FixMessage) {
    const head = `35=AI|649=${request.get(649)}`;
    if (this.quotes.size === 0) this.trading.send(`${head}|117=none|297=9`);
    for (const [isin, { name, state }] of this.quotes)
      this.trading.send(`${head}|117=${name}|297=8|48=${isin}|${sidesText(state)}`);
  }

  private listTrades(request: FixMessage) {
    const head = `568=${request.get(568)}|748=${this.trades.length}`;
    this.trading.send(`35=AQ|${head}|749=0|750=0`);
    for (const trade of this.trades) this.trading.send(`35=AE|${head}|${trade}`);
  }

  private hear(message: VenueMessage) {
    if (message.type === 'refused' || message.type === 'logout')
      throw new Error(`the venue says: ${message.reason}`);
    if (message.type !== 'frame') return;
    for (const report of message.reports) {
      this.lastSeq = report.seq;
      const text = this.translated(report);
      if (text) this.sendAt(`${text}|60=${stamp(report.venueUs)}`, report.venueUs);
    }
    const books = message.market.filter((it) => it.kind === 'book');
    for (const book of books) this.books.set(book.isin, book);
    for (const isin of new Set(books.map((book) => book.isin))) this.sendBook(isin);
  }

  private sendBook(isin: string) {
    const { bids = [], asks = [] } = this.books.get(isin) ?? {};
    const entries = [bids, asks].flatMap((levels, type) =>
      levels.map(([price, size]) => `|269=${type}|270=${price}|271=${toMicros(size)}`),
    );
    this.marketData.send(`35=W|48=${isin}|268=${entries.length}${entries.join('')}`);
  }

  private translated(report: Report): string | null {
    const asked = 'requestId' in report ? this.asked.get(report.requestId ?? '') : undefined;
    if (report.kind === 'quote') return this.quoteChange(report, asked);
    if (report.kind === 'fill') return this.fill(report);
    if (!asked || (report.kind !== 'rejected' && report.kind !== 'orderDone')) return null;
    if (asked.type === 'S') return `35=AI|117=${asked.get(117)}|48=${asked.get(48)}|297=5`;
    const ending = report.kind === 'rejected' ? '39=8' : `39=4|14=${toMicros(report.filled)}`;
    this.orderEndings.set(asked.need(11), ending);
    return `35=8|150=${ending[3]}|11=${asked.get(11)}|48=${asked.get(48)}|${ending}`;
  }

  private quoteChange(state: ReportOf<'quote'>, asked: FixMessage | undefined) {
    const { isin, cause } = state;
    const name = asked?.get(117) ?? this.quotes.get(isin)?.name;
    if (!name) return null;
    const before = this.quotes.get(isin)?.state;
    if (state.state === 'live') this.quotes.set(isin, { name, state });
    else this.quotes.delete(isin);
    if (cause === 'filled') {
      // The terminal works out what a fill leaves, but must be told where the venue removes a rest under its lot.
      const side = this.lastFill.side === 'buy' ? 'bid' : 'ask';
      const rest = toMicros(before?.[side]?.size ?? '0') - toMicros(this.lastFill.size);
      const removed = rest > 0 && !(state.state === 'live' && state[side]);
      return removed ? `35=8|150=4|39=4|11=${name}|48=${isin}|54=${side === 'bid' ? 1 : 2}` : null;
    }
    return `35=AI|117=${name}|48=${isin}|297=${state.state === 'live' ? 0 : 6}`;
  }

  private fill({ tradeId, isin, side, price, size, passive, orderId, venueUs }: ReportOf<'fill'>) {
    const name = orderId ? this.asked.get(orderId)?.get(11) : this.quotes.get(isin)?.name;
    const trade = `17=${tradeId}|11=${name}|48=${isin}|54=${side === 'buy' ? 1 : 2}|32=${toMicros(size)}|31=${price}|851=${passive ? 1 : 2}`;
    this.lastFill = { side, size };
    this.trades.push(`${trade}|60=${stamp(venueUs)}`);
    return `35=8|150=F|39=1|${trade}`;
  }
}
