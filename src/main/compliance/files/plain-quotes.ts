// Takes a quote log's plain rows from the lexer's values to the store, with no object for a row. A plain row is a
// sound quote or a withdrawal, with nothing to note, on an instrument and day that the log has had before.
// At any other row it stops, and the general reader takes that one. A property test holds the two to the same result.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { priceDirection, type BookSide } from '../../../shared/market/quote';
import { DAY_US } from '../../../shared/market/time';
import { LEVEL_RANGES } from '../../../shared/rulebook/lots';
import type { Column, Columns } from './columns';
import { trimmed, type Cells } from './grid';
import { EMPTY, MAX_TEXTS, NUMBER, TEXT, TIME as TIME_KIND } from './lexed-block';
import type { Shortcut } from './log-rows';
import { settled, trustedDoubt } from './numbers';
import { ASK, BID, fingerprint, MAX_VENUES, QUOTE, quoteNumber, TIME, WIDTH } from './packed-rows';
import { plainSizes, type PlainSizes } from './sizes';
import { TEXTS_A_THREAD } from './text-numbers';

export type SideColumns<Field extends string> = Record<'price' | 'yield' | 'size' | 'hidden', Column<Field>>;
type Named = 'time' | 'date' | 'isin' | 'quoteId' | 'flag' | 'venue' | 'status' | 'side' | 'zone' | 'unit';

/** Where a log's fields are, until its headings come again. */
export type Places<Field extends string> = Record<BookSide, SideColumns<Field>> &
  Record<Named, Column<Field>> & { columns: Columns<Field> };

/** Follows the quotes that have one side. */
export interface Watch {
  /** False while a row that has both sides or none is nothing to it. */
  readonly isAlert: boolean;
  /** False for a row that it has a note on, which it has then not followed. */
  follow(isin: string, quote: string, hasBid: boolean, hasAsk: boolean): boolean;
}

// A route is a lane, with the numbers of the texts that lead to it, in one line of the processor's cache.
const ROUTE_WIDTH = 8;
const ISIN = 0;
const VENUE_TEXT = 1;
const FROM_US = 2;
const TO_US = 3;
const TRACK = 4;
const VENUE = 5;
const DIRECTION = 6;
const ROUTES_A_THREAD = 1 << 15;
const { price: PRICES, yield: YIELDS } = LEVEL_RANGES;
const NO_FINGERPRINT = fingerprint('');

/** Each thread that lexes has its own numbers for the same texts, and half of the routes. */
function routeFor(isin: number, venue: number, day: number): number {
  const slot = (isin + 1021 * day + 12_289 * venue) & (ROUTES_A_THREAD - 1);
  return (slot + (isin & TEXTS_A_THREAD) * (ROUTES_A_THREAD / TEXTS_A_THREAD)) * ROUTE_WIDTH;
}

export class PlainQuotes<Field extends string> {
  private readonly routes = new Float64Array(2 * ROUTES_A_THREAD * ROUTE_WIDTH);
  /** Of the rows that are yet to be counted. */
  private readonly byVenue = new Float64Array(MAX_VENUES + 1);
  private readonly span = Float64Array.of(Infinity, -Infinity);
  /** By the number of a text, and 0 where not yet known: a fingerprint plus 1; 1 for yes and -1 for no. */
  private readonly fingerprints = new Float64Array(MAX_TEXTS);
  private readonly flags = new Int8Array(MAX_TEXTS);
  private readonly bidSizes: PlainSizes;
  private readonly askSizes: PlainSizes;
  private readonly zone: TimeZone;

  /** Undefined where the headings leave no row plain. */
  static under<Field extends string>(
    places: Places<Field>,
    shortcut: Shortcut,
    watch: Watch | undefined,
  ): PlainQuotes<Field> | undefined {
    const { time, isin, quoteId, flag, venue, status, bid, ask, zone, unit } = places;
    const are = (kind: number, columns: Column<Field>[]): boolean =>
      columns.every((it) => it.at < 0 || it.kind === kind);
    const isLexed =
      are(TIME_KIND, [time]) &&
      are(TEXT, [isin, quoteId, flag, venue, status]) &&
      are(
        NUMBER,
        [bid, ask].flatMap((side) => Object.values(side)),
      );
    return isLexed && zone.at < 0 && unit.at < 0 ? new PlainQuotes(places, shortcut, watch) : undefined;
  }

  private constructor(
    private readonly places: Places<Field>,
    private readonly shortcut: Shortcut,
    private readonly watch: Watch | undefined,
  ) {
    const { columns, bid, ask } = places;
    this.bidSizes = plainSizes(columns, bid.size.field, bid.hidden.at < 0 ? undefined : bid.hidden.field);
    this.askSizes = plainSizes(columns, ask.size.field, ask.hidden.at < 0 ? undefined : ask.hidden.field);
    this.zone = columns.zone ?? 'brussels';
  }

  /** Of the block's lexed lines from `from` up to `to`, returns the first that it has not taken. */
  take(cells: Cells, from: number, to: number, namesIds: boolean): number {
    // Beforehand, since the engine throws away a loop's fast code at the first call that it has not seen.
    this.shortcut.store.makeRoom(to - from);
    return this.takeRows(cells, from, to, namesIds);
  }

  private takeRows(cells: Cells, from: number, to: number, namesIds: boolean): number {
    const { values, lines, texts } = cells;
    const { places, routes, fingerprints, flags, watch, zone, bidSizes, askSizes, byVenue, span } = this;
    const { store } = this.shortcut;
    const rows = store.buffer;
    const { times } = places.columns;
    const doubt = trustedDoubt(places.columns.conventions.mark);
    const timeAt = places.time.at;
    const dateAt = places.date.kind === TEXT ? places.date.at : -1;
    const isinAt = places.isin.at;
    const venueAt = places.venue.at;
    const idAt = places.quoteId.at;
    const flagAt = places.flag.at;
    const { bid: bids, ask: asks } = places;
    for (let index = from; index < to; index++) {
      const base = lines[2 * index + 1] as number;
      const date = dateAt < 0 ? 0 : (values[base + dateAt] as number);
      const atUs = times.instant(values[base + timeAt] as number, date, texts, zone);
      const isin = values[base + isinAt] as number;
      const venue = venueAt < 0 ? 0 : (values[base + venueAt] as number);
      const route = routeFor(isin | 0, venue | 0, (atUs * (1 / DAY_US)) | 0);
      const isRouted =
        routes[route + ISIN] === isin &&
        routes[route + VENUE_TEXT] === venue &&
        atUs >= (routes[route + FROM_US] as number) &&
        atUs < (routes[route + TO_US] as number);
      if (!isRouted && !this.lay(route, texts, isin, venue, atUs)) return index;

      const direction = routes[route + DIRECTION] as number;
      const { above, below } = direction > 0 ? PRICES : YIELDS;
      let bid = values[base + (direction > 0 ? bids.price : bids.yield).at] as number;
      let ask = values[base + (direction > 0 ? asks.price : asks.yield).at] as number;
      let bidSize = values[base + bids.size.at] as number;
      let askSize = values[base + asks.size.at] as number;
      let bidHidden = 0;
      let askHidden = 0;
      const hasBid = bid !== EMPTY || bidSize !== EMPTY;
      const hasAsk = ask !== EMPTY || askSize !== EMPTY;
      if (hasBid) {
        bid = settled(bid, doubt);
        bidSize = bidSizes.read(settled(bidSize, doubt));
        if (bids.hidden.at >= 0)
          bidHidden = bidSizes.readHidden(settled(values[base + bids.hidden.at] as number, doubt));
        if (!(bid > above && bid < below && bidSize > 0 && bidHidden >= 0)) return index;
      } else bid = bidSize = 0;
      if (hasAsk) {
        ask = settled(ask, doubt);
        askSize = askSizes.read(settled(askSize, doubt));
        if (asks.hidden.at >= 0)
          askHidden = askSizes.readHidden(settled(values[base + asks.hidden.at] as number, doubt));
        if (!(ask > above && ask < below && askSize > 0 && askHidden >= 0)) return index;
      } else ask = askSize = 0;
      if (hasBid && hasAsk && (ask - bid) * direction <= 0) return index;

      const flag = flagAt < 0 ? EMPTY : (values[base + flagAt] as number);
      if (
        hasBid || hasAsk
          ? flag === EMPTY && flagAt >= 0
          : this.textIn(cells, base, places.status.at) === 'unobserved'
      )
        return index;
      const sign =
        flag === EMPTY ? 1 : flag > 0 ? (flags[flag | 0] as number) || this.signOf(texts, flag) : 0;
      const id = idAt < 0 ? EMPTY : (values[base + idAt] as number);
      if (sign === 0 || (id === EMPTY) === namesIds) return index;
      let print = id === EMPTY ? NO_FINGERPRINT : id > 0 ? (fingerprints[id | 0] as number) - 1 : -1;
      if (print < 0 && (print = this.fingerprintOf(cells, base, id)) < 0) return index;
      if (watch && (watch.isAlert || hasBid !== hasAsk)) {
        const quote = this.textIn(cells, base, venueAt) + this.textIn(cells, base, idAt);
        if (!watch.follow(this.textIn(cells, base, isinAt), quote, hasBid, hasAsk)) return index;
      }

      const venueNumber = (routes[route + VENUE] as number) | 0;
      byVenue[venueNumber] = (byVenue[venueNumber] as number) + 1;
      if (atUs < (span[0] as number)) span[0] = atUs;
      if (atUs > (span[1] as number)) span[1] = atUs;
      const row = store.newRow((routes[route + TRACK] as number) | 0, atUs) * WIDTH;
      rows[row + TIME] = atUs;
      rows[row + QUOTE] = sign * quoteNumber(print, venueNumber);
      rows[row + BID] = bid;
      rows[row + BID + 1] = bidSize;
      rows[row + BID + 2] = bidHidden;
      rows[row + ASK] = ask;
      rows[row + ASK + 1] = askSize;
      rows[row + ASK + 2] = askHidden;
    }
    return to;
  }

  /** Call it once, after the last `take`. */
  finish(): void {
    this.shortcut.count(this.span[0] as number, this.span[1] as number, this.byVenue);
  }

  private textIn(cells: Cells, base: number, column: number): string {
    return column < 0 ? '' : trimmed(cells.textOf(base, column) ?? '');
  }

  /** False where the row has no lane. */
  private lay(route: number, texts: readonly string[], isin: number, venue: number, atUs: number): boolean {
    const { bid, ask } = this.places;
    const isinText = texts[isin];
    const venueText = venue === EMPTY ? '' : texts[venue];
    if (isinText === undefined || venueText === undefined || Number.isNaN(atUs)) return false;
    const lane = this.shortcut.laneFor(trimmed(isinText), atUs, venue === 0 ? undefined : trimmed(venueText));
    if (!lane || (lane.quotedIn === 'price' && (bid.price.holdsYields || ask.price.holdsYields)))
      return false;
    this.routes.set(
      [isin, venue, lane.fromUs, lane.toUs, lane.track, lane.venue, priceDirection(lane.quotedIn)],
      route,
    );
    return true;
  }

  /** 0 until the general reader has met this spelling. */
  private signOf(texts: readonly string[], flag: number): number {
    const isYes = this.places.columns.flags.get(trimmed(texts[flag] as string));
    return (this.flags[flag] = isYes === undefined ? 0 : isYes ? 1 : -1);
  }

  /** -1 for a cell that is blank or not plain. */
  private fingerprintOf(cells: Cells, base: number, id: number): number {
    const text = this.textIn(cells, base, this.places.quoteId.at);
    const print = text === '' ? -1 : fingerprint(text);
    if (id > 0) this.fingerprints[id] = print + 1;
    return print;
  }
}
