// One instrument's book, as a feed describes it: entries by id, by position or by price.
import { groupBy, sum } from '../../base/collections';
import { InputError } from '../../base/errors';
import { BOOK_SIDES, priceDirection, type BookSide, type QuotedIn } from '../../market/quote';
import { formatMicros, type Micros } from '../../market/units';
import { BOOK_DEPTH, type Levels } from '../market-data';
import type { Dialect } from './dialect';
import { readLevel, readSize } from './fields';
import type { FixMessage } from './message';

const MAX_ENTRIES = 200;
/** By MDEntryType (269). */
export const ENTRY_SIDES: Record<string, BookSide | undefined> = { 0: 'bid', 1: 'ask' };
/** MDUpdateAction (279). */
const [NEW, CHANGE, DELETE, DELETE_THRU, DELETE_FROM, OVERLAY] = ['0', '1', '2', '3', '4', '5'];
/** QuoteCondition (276): closed, or not firm. */
const NOT_FIRM = /(^| )[BI]( |$)/;

interface Entry {
  id: string | undefined;
  /** MDEntryOriginator (282) or MDMkt (275), where the feed shows each maker's best. */
  maker: string | undefined;
  price: Micros;
  size: Micros;
  firm: boolean;
}

function isFirm(fields: FixMessage, before = true): boolean {
  const [condition, type] = [fields.get(276), fields.get(1070)];
  if (condition === undefined && type === undefined) return before;
  return !NOT_FIRM.test(condition ?? '') && type !== '0' && type !== '3';
}

/** From 0, by MDEntryPositionNo (290) or MDPriceLevel (1023). */
function positionOf(fields: FixMessage): number | undefined {
  const tag = [290, 1023].find((it) => fields.get(it) !== undefined);
  return tag === undefined ? undefined : Math.max(fields.whole(tag) - 1, 0);
}

export class Book {
  /** Each side, the best first. */
  private readonly sides: Record<BookSide, Entry[]> = { bid: [], ask: [] };

  constructor(
    private readonly quotedIn: QuotedIn,
    private readonly dialect: Dialect,
  ) {}

  sideOf(id: string | undefined): BookSide | undefined {
    return id === undefined
      ? undefined
      : BOOK_SIDES.find((side) => this.sides[side].some((it) => it.id === id));
  }

  clear(): void {
    for (const side of BOOK_SIDES) this.sides[side] = [];
  }

  /** An entry of a snapshot has no MDUpdateAction (279), and adds to whatever is at its price. */
  apply(fields: FixMessage, side: BookSide): void {
    const entries = this.sides[side];
    const action = fields.get(279);
    const position = positionOf(fields);
    if (action === DELETE_THRU)
      return void entries.splice(0, position === undefined ? Infinity : position + 1);
    if (action === DELETE_FROM) return void entries.splice(position ?? 0);
    if (action !== undefined && ![NEW, CHANGE, DELETE, OVERLAY].includes(action))
      throw new InputError(`tag 279 is ${action.slice(0, 10)}, which is no MDUpdateAction`);

    const old = action === undefined ? undefined : this.target(fields, entries, action, position);
    if (old) entries.splice(entries.indexOf(old), 1);
    if (action === DELETE) return;
    const size = old && fields.get(271) === undefined ? old.size : readSize(fields, 271, this.dialect);
    if (size === 0) return;
    const entry: Entry = {
      id: fields.get(278) ?? old?.id,
      maker: fields.get(282) ?? fields.get(275) ?? old?.maker,
      price: this.priceOf(fields) ?? old?.price ?? this.levelOf(fields),
      size,
      firm: isFirm(fields, old?.firm),
    };
    const direction = priceDirection(this.quotedIn) * (side === 'bid' ? -1 : 1);
    const behind = entries.findIndex(({ price }) => (price - entry.price) * direction > 0);
    // Positions shift as entries come and go, so the feed's order is kept even among equal prices.
    entries.splice(
      (fields.get(290) ?? !entry.id) && position !== undefined
        ? position
        : behind < 0
          ? entries.length
          : behind,
      0,
      entry,
    );
    if (entries.length > MAX_ENTRIES) throw new InputError(`the book has over ${MAX_ENTRIES} entries a side`);
  }

  /** The best five firm prices. Call it once a message has been applied whole. */
  levels(side: BookSide): Levels {
    const direction = priceDirection(this.quotedIn) * (side === 'bid' ? -1 : 1);
    const byPrice = (entries: Entry[]): [Micros, Entry[]][] =>
      [...groupBy(entries, ({ price }) => price)].sort(([a], [b]) => (a - b) * direction);
    // A feed by price level sends no deletion for a level that is pushed out of the best five.
    const beyond = new Set(
      byPrice(this.sides[side])
        .slice(BOOK_DEPTH)
        .flatMap(([, at]) => at),
    );
    this.sides[side] = this.sides[side].filter((it) => !beyond.has(it) || (it.id ?? it.maker) !== undefined);
    return byPrice(this.sides[side].filter(({ firm }) => firm))
      .slice(0, BOOK_DEPTH)
      .map(([price, at]) => [formatMicros(price), formatMicros(sum(at, (it) => it.size))]);
  }

  levelOf(fields: FixMessage): Micros {
    const { quotedIn } = this;
    return readLevel(fields, 270, { quotedIn, unstated: quotedIn }, this.dialect);
  }

  private priceOf(fields: FixMessage): Micros | undefined {
    const isStated =
      (fields.get(270) ?? (this.quotedIn === 'yield' ? fields.get(236) : undefined)) !== undefined;
    return isStated ? this.levelOf(fields) : undefined;
  }

  /** The entry that an increment changes, replaces or deletes. */
  private target(
    fields: FixMessage,
    entries: Entry[],
    action: string,
    position: number | undefined,
  ): Entry | undefined {
    const [id, refId, maker] = [fields.get(278), fields.get(280), fields.get(282) ?? fields.get(275)];
    // On a new entry, MDEntryRefID (280) only says which instrument is meant.
    const name = action === NEW ? id : (refId ?? id);
    if (name !== undefined && !(action === OVERLAY && position !== undefined)) {
      const named = entries.find((it) => it.id === name);
      if (named || action !== CHANGE || (refId === undefined && !entries.some((it) => !it.id))) return named;
      throw new InputError('it changes an entry (278, 280) that is not in the book');
    }
    const price = this.priceOf(fields);
    if (position === undefined && fields.get(282) !== undefined)
      return entries.find((it) => it.maker === maker);
    const atPrice = entries.find((it) => it.price === price && it.maker === (maker ?? it.maker));
    if (position === undefined) {
      if (price === undefined)
        throw new InputError('an entry has no id (278), position (290) or price (270)');
      // With only a price to go by, a change that finds none cannot say which level it replaces.
      if (!atPrice && action === CHANGE && entries.length > 0)
        throw new InputError('it changes a price that is not in the book, and gives no id or position');
      return atPrice;
    }
    if (action === NEW) {
      if (position > entries.length)
        throw new InputError(`it adds position ${position + 1} to a side of ${entries.length}`);
      return undefined;
    }
    const held = entries[position];
    if (action === DELETE && held && price !== undefined && price !== held.price)
      throw new InputError(`it deletes position ${position + 1} at another price than the book has there`);
    if (!held && action === CHANGE)
      throw new InputError(`it changes position ${position + 1}, which is empty`);
    return held;
  }
}
