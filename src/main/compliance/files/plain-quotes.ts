// Takes a quote log's plain rows from the lexer's values to the store, with no object for a row. A plain row is a
// sound two-way quote or a withdrawal, with nothing to note, on an instrument and day that the log has had before.
// At any other row it stops, and the general reader takes that one. A property test holds the two to the same result.
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { priceDirection, type BookSide } from '../../../shared/market/quote';
import { DAY_US } from '../../../shared/market/time';
import { LEVEL_RANGES } from '../../../shared/rulebook/lots';
import type { Column, Columns } from './columns';
import { trimmed, type Cells } from './grid';
import { EMPTY, MAX_TEXTS, NUMBER, TEXT, TIME as TIME_KIND } from './lexed-block';
import type { Lane } from './lane';
import type { LogSink } from './log-rows';
import { settled } from './numbers';
import { ASK, BID, fingerprint, QUOTE, quoteNumber, TIME, WIDTH } from './packed-rows';
import { plainSizes, type PlainSizes } from './sizes';

export type SideColumns<Field extends string> = Record<'price' | 'yield' | 'size' | 'hidden', Column<Field>>;
type Named = 'time' | 'date' | 'isin' | 'quoteId' | 'flag' | 'venue' | 'status' | 'side' | 'zone' | 'unit';

/** Where a log's fields are, until its headings come again. */
export type Places<Field extends string> = Record<BookSide, SideColumns<Field>> &
  Record<Named, Column<Field>> & { columns: Columns<Field> };

/** Of the quotes that last had one side. */
export interface Watch {
  readonly watched: number;
  forget(isin: string, venue: string, quoteId: string): void;
}

/** The rows whose ISIN and venue are these texts, in the lane's day. */
interface Route {
  isin: number;
  venue: number;
  lane: Lane;
  bidAt: number;
  askAt: number;
  above: number;
  below: number;
  direction: number;
}

const ROUTES = 1 << 15;
const NO_FINGERPRINT = fingerprint('');

export class PlainQuotes<Field extends string> {
  private readonly routes: (Route | undefined)[] = new Array<undefined>(ROUTES).fill(undefined);
  /** By the number of a text, and 0 where not yet known: a fingerprint plus 1; 1 for yes and -1 for no. */
  private readonly fingerprints = new Float64Array(MAX_TEXTS);
  private readonly flags = new Int8Array(MAX_TEXTS);
  private readonly bidSizes: PlainSizes;
  private readonly askSizes: PlainSizes;
  private readonly zone: TimeZone;

  /** Undefined where the headings leave no row plain. */
  static under<Field extends string>(
    places: Places<Field>,
    sink: LogSink,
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
    return isLexed && zone.at < 0 && unit.at < 0 ? new PlainQuotes(places, sink, watch) : undefined;
  }

  private constructor(
    private readonly places: Places<Field>,
    private readonly sink: LogSink,
    private readonly watch: Watch | undefined,
  ) {
    const { columns, bid, ask } = places;
    this.bidSizes = plainSizes(columns, bid.size.field, bid.hidden.at < 0 ? undefined : bid.hidden.field);
    this.askSizes = plainSizes(columns, ask.size.field, ask.hidden.at < 0 ? undefined : ask.hidden.field);
    this.zone = columns.zone ?? 'brussels';
  }

  /** Of the block's lexed lines from `from` up to `to`, returns the first that it has not taken. */
  take(cells: Cells, from: number, to: number, namesIds: boolean): number {
    const { values, lines, texts } = cells;
    const { places, routes, fingerprints, flags, watch, zone, bidSizes, askSizes } = this;
    const { times, conventions } = places.columns;
    const timeAt = places.time.at;
    const dateAt = places.date.kind === TEXT ? places.date.at : -1;
    const isinAt = places.isin.at;
    const venueAt = places.venue.at;
    const idAt = places.quoteId.at;
    const flagAt = places.flag.at;
    const bidSizeAt = places.bid.size.at;
    const askSizeAt = places.ask.size.at;
    const bidHiddenAt = places.bid.hidden.at;
    const askHiddenAt = places.ask.hidden.at;
    let index = from;
    for (; index < to; index++) {
      const base = lines[2 * index + 1] as number;
      const date = dateAt < 0 ? 0 : (values[base + dateAt] as number);
      const atUs = times.instant(values[base + timeAt] as number, date, texts, zone);
      const isin = values[base + isinAt] as number;
      const venue = venueAt < 0 ? 0 : (values[base + venueAt] as number);
      const slot = ((isin | 0) + 1021 * ((atUs / DAY_US) | 0) + 12_289 * (venue | 0)) & (ROUTES - 1);
      let route = routes[slot];
      if (
        !route ||
        route.isin !== isin ||
        route.venue !== venue ||
        !(atUs >= route.lane.fromUs && atUs < route.lane.toUs)
      ) {
        if (!(route = this.routeOf(texts, isin, venue, atUs))) break;
        routes[slot] = route;
      }

      let bid = values[base + route.bidAt] as number;
      let ask = values[base + route.askAt] as number;
      let bidSize = values[base + bidSizeAt] as number;
      let askSize = values[base + askSizeAt] as number;
      let bidHidden = 0;
      let askHidden = 0;
      const flag = flagAt < 0 ? EMPTY : (values[base + flagAt] as number);
      if (bid === EMPTY && ask === EMPTY && bidSize === EMPTY && askSize === EMPTY) {
        if (places.status.at >= 0 && cells.textOf(base, places.status.at)?.trim() === 'unobserved') break;
        bid = ask = bidSize = askSize = 0;
      } else {
        const { mark } = conventions;
        bid = settled(bid, mark);
        ask = settled(ask, mark);
        bidSize = bidSizes.read(settled(bidSize, mark));
        askSize = askSizes.read(settled(askSize, mark));
        if (bidHiddenAt >= 0)
          bidHidden = bidSizes.readHidden(settled(values[base + bidHiddenAt] as number, mark));
        if (askHiddenAt >= 0)
          askHidden = askSizes.readHidden(settled(values[base + askHiddenAt] as number, mark));
        const { above, below } = route;
        if (!(bid > above && bid < below && ask > above && ask < below && (ask - bid) * route.direction > 0))
          break;
        if (
          !(bidSize > 0 && askSize > 0 && bidHidden >= 0 && askHidden >= 0) ||
          (flag === EMPTY && flagAt >= 0)
        )
          break;
      }

      const sign =
        flag === EMPTY ? 1 : flag > 0 ? (flags[flag | 0] as number) || this.signOf(texts, flag) : 0;
      const id = idAt < 0 ? EMPTY : (values[base + idAt] as number);
      if (sign === 0 || (id === EMPTY) === namesIds) break;
      let print = id === EMPTY ? NO_FINGERPRINT : id > 0 ? (fingerprints[id | 0] as number) - 1 : -1;
      if (print < 0 && (print = this.fingerprintOf(cells, base, id)) < 0) break;
      const { lane } = route;
      if (watch && watch.watched > 0)
        watch.forget(lane.isin, this.textIn(cells, base, venueAt), this.textIn(cells, base, idAt));

      const row = lane.newRow(atUs) * WIDTH;
      const rows = lane.store.buffer;
      rows[row + TIME] = atUs;
      rows[row + QUOTE] = sign * quoteNumber(print, lane.venueNumber);
      rows[row + BID] = bid;
      rows[row + BID + 1] = bidSize;
      rows[row + BID + 2] = bidHidden;
      rows[row + ASK] = ask;
      rows[row + ASK + 1] = askSize;
      rows[row + ASK + 2] = askHidden;
    }
    return index;
  }

  private textIn(cells: Cells, base: number, column: number): string {
    return column < 0 ? '' : trimmed(cells.textOf(base, column) ?? '');
  }

  private routeOf(texts: readonly string[], isin: number, venue: number, atUs: number): Route | undefined {
    const { bid, ask } = this.places;
    const isinText = texts[isin];
    const venueText = venue === EMPTY ? '' : texts[venue];
    if (isinText === undefined || venueText === undefined || Number.isNaN(atUs)) return undefined;
    const lane = this.sink.laneFor(trimmed(isinText), atUs, venue === 0 ? undefined : trimmed(venueText));
    if (!lane) return undefined;
    const { quotedIn } = lane;
    if (quotedIn === 'price' && (bid.price.holdsYields || ask.price.holdsYields)) return undefined;
    const { above, below } = LEVEL_RANGES[quotedIn];
    const direction = priceDirection(quotedIn);
    return { isin, venue, lane, bidAt: bid[quotedIn].at, askAt: ask[quotedIn].at, above, below, direction };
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
