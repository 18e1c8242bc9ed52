// A venue with terminals that speak the wire protocol. Every message to them is checked against its schema.
import { terminalInstant } from '../../src/shared/market/time';
import type { BookUpdate } from '../../src/shared/protocol/market-data';
import type { Report, ReportOf } from '../../src/shared/protocol/reports';
import {
  PROTOCOL_VERSION,
  venueMessageSchema,
  type VenueMessage,
} from '../../src/shared/protocol/venue-wire';
import { Venue, type VenueOptions } from '../../src/venue/venue';
import { libraryOf } from '../support/library';

export const OLO = 'BE0000352618';
export const RFG = 'FI4000507231';
/** Quoted in yield. */
export const BILL = 'BE0312782544';
export const STRIP = 'BE0008515760';
export const DKB = 'DK0009924102';

export const FIRMS = ['ALPHA', 'BRAVO', 'CHARLIE'];

/** `'10 @ 96.20'`, with `' + 20'` for hidden size and `' to 96.25'` for a striker's limit. */
function side(text: string | null) {
  if (!text) return null;
  const [, size, price, hiddenSize, strikerLimit] = /^(\S+) @ (\S+)(?: \+ (\S+))?(?: to (\S+))?$/.exec(text);
  return { price, size, hiddenSize, strikerLimit };
}

export class Terminal {
  readonly texts: string[] = [];
  readonly messages: VenueMessage[] = [];
  readonly reports: Report[] = [];
  readonly books = new Map<string, BookUpdate>();
  readonly connection;
  isin = OLO;
  acks = true;
  closed = false;
  private commands = 0;
  private static requests = 0;

  constructor(
    venue: Venue,
    readonly participant: string,
  ) {
    this.connection = venue.connect({ send: (text) => this.hear(text), close: () => (this.closed = true) });
  }

  logOn(fields: object = {}) {
    const { participant } = this;
    const credentials = { participant, secret: `secret of ${participant}` };
    this.send({
      type: 'logon',
      protocol: PROTOCOL_VERSION,
      ...credentials,
      resume: null,
      cancelOnDisconnect: true,
      ...fields,
    });
    return this;
  }

  send(message: object) {
    this.connection.receive(JSON.stringify(message));
  }

  control(control: object) {
    this.send({ type: 'practice', control });
  }

  /** Returns the reports that it brought, and why it was rejected. */
  command(fields: object) {
    const before = this.reports.length;
    const requestId = `R${++Terminal.requests}`;
    const author = { trader: `${this.participant}-T`, algorithm: null, capacity: 'ownAccount' };
    this.send({ type: 'command', seq: ++this.commands, command: { requestId, ...author, ...fields } });
    const reports = this.reports.slice(before);
    return { requestId, reports, rejection: reports.find((it) => it.kind === 'rejected')?.reason ?? null };
  }

  quote(bid: string | null, ask: string | null, fields: object = {}) {
    const quote = { isin: this.isin, quoteId: 'Q1', bid: side(bid), ask: side(ask), marketMaking: true };
    return this.command({ kind: 'enterQuote', ...quote, asOfSeq: this.reports.at(-1)?.seq ?? 0, ...fields });
  }

  /** `'buy 10 @ 96.20'`. */
  order(text: string, orderType = 'fillAndKill') {
    const [side, size, , limit] = text.split(' ');
    const kind = orderType.startsWith('mid') ? 'sendMidOrder' : 'sendOrder';
    return this.command({ kind, isin: this.isin, orderType, side, size, limit });
  }

  reportsOf<Kind extends Report['kind']>(kind: Kind) {
    return this.reports.filter((it): it is ReportOf<Kind> => it.kind === kind);
  }

  messagesOf<Type extends VenueMessage['type']>(type: Type) {
    return this.messages.filter((it): it is Extract<VenueMessage, { type: Type }> => it.type === type);
  }

  get fills() {
    return this.reportsOf('fill').map((fill) => `${fill.side} ${fill.size} @ ${fill.price}`);
  }

  get book() {
    const { bids = [], asks = [] } = this.books.get(this.isin) ?? {};
    const words = (levels: typeof bids) => levels.map(([price, size]) => `${size} @ ${price}`);
    return { bids: words(bids), asks: words(asks) };
  }

  get position() {
    return { stream: this.messagesOf('day').at(-1).stream, lastSeq: this.reports.at(-1)?.seq ?? 0 };
  }

  private hear(text: string) {
    const message = venueMessageSchema.parse(JSON.parse(text));
    this.texts.push(text);
    this.messages.push(message);
    if (message.type !== 'frame') return;
    this.reports.push(...message.reports);
    for (const data of message.market) if (data.kind === 'book') this.books.set(data.isin, data);
    if (this.acks) this.send({ type: 'ack', frame: message.frame });
  }
}

/** By default an open market in one bond, with nobody else in it. */
export function marketOf({ isins = [OLO], ...options }: Partial<VenueOptions> & { isins?: string[] } = {}) {
  const clock = { nowMs: 0 };
  const venue = new Venue({
    seed: 1,
    date: '2022-03-15',
    library: libraryOf(isins),
    participants: FIRMS.map((participant) => ({ participant, secret: `secret of ${participant}` })),
    startAt: '08:15',
    colleague: false,
    scenario: { populated: false, activity: 0.1 },
    monotonicMs: () => clock.nowMs,
    ...options,
  });
  const connect = (participant: string) =>
    Object.assign(new Terminal(venue, participant), { isin: isins[0] });
  return {
    venue,
    connect,
    logOn: (participant = 'ALPHA', fields: object = {}) => connect(participant).logOn(fields),
    runTo: (time: string) => venue.advanceTo(terminalInstant(venue.date, time)),
    /** Lets monotonic time pass, ticking as the server does. */
    pass(elapsedMs: number, each = () => {}) {
      for (const untilMs = clock.nowMs + elapsedMs; clock.nowMs < untilMs;) {
        clock.nowMs += 20;
        venue.tick();
        each();
      }
    },
  };
}

/** The same, with all three firms logged on. */
export function threeFirms(options: Parameters<typeof marketOf>[0] = {}) {
  const market = marketOf(options);
  return {
    ...market,
    alpha: market.logOn('ALPHA'),
    bravo: market.logOn('BRAVO'),
    charlie: market.logOn('CHARLIE'),
  };
}
