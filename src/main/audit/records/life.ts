// The entries that belong with one entry: all that happened to its quote, or to its order and that order's trades.
import type { EntryPlace, Life } from '../../../shared/audit/records/api';
import type { DeskEvent, Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { dayPath } from '../../storage/journal/folder';
import type { DayReader, Entry } from '../../storage/journal/reader';
import { withDay } from '../../storage/records/reading';
import { hitOf } from './search';

const EITHER_SIDE = 250;
const MAX_IDS = 25;
const MAX_JSON_LENGTH = 20_000;
/** A field that names something: `requestId`, `orderId`, `tradeId`, `id` and their like. */
const ID_FIELD = /^id$|Id$/;

type IdName = 'quoteId' | 'isin' | 'orderId' | 'tradeId' | 'requestId';

function idsOf(event: DeskEvent): string[] {
  // A pull names each quote that it removes, and must not draw in all their lives.
  return Object.entries(event).flatMap(([name, value]) =>
    ID_FIELD.test(name) && name !== 'quoteId' && typeof value === 'string' ? [value] : [],
  );
}

/** Follows each id, and the ids of what it finds. */
function linkedTo(reader: DayReader, start: Entry): Entry[] {
  const entries = new Map([[start.position, start]]);
  const ids = new Set(idsOf(start.event));
  for (const id of ids) {
    for (const entry of reader.events({ text: id, bulk: false })) {
      const own = idsOf(entry.event);
      if (!own.includes(id)) continue;
      entries.set(entry.position, entry);
      for (const other of own) if (ids.size < MAX_IDS) ids.add(other);
    }
  }
  return [...entries.values()];
}

function lifeEntries(reader: DayReader, start: Entry): { title: string; entries: Entry[] } {
  const { quoteId, isin, orderId, tradeId, requestId } = start.event as Partial<Record<IdName, string>>;
  const linked = linkedTo(reader, start);
  if (quoteId && isin) {
    const ofQuote = [...reader.events({ ref: quoteId, isin, bulk: false })];
    const entries = new Map([...ofQuote, ...linked].map((entry) => [entry.position, entry]));
    return { title: `Quote ${quoteId}`, entries: [...entries.values()] };
  }
  const names = { Order: orderId, Trade: tradeId, Request: requestId, Entry: String(start.position) };
  const title =
    Object.entries(names)
      .find(([, id]) => id)
      ?.join(' ') ?? '';
  return { title, entries: linked };
}

export function lifeOf({ folder, date, position }: EntryPlace, mode: Mode): Life {
  return withDay(dayPath(folder, mode, date), (reader) => {
    const [start] = reader.events({ afterPosition: position - 1, toPosition: position });
    if (!start) throw new InputError(`${date} has no entry ${position}`);
    const { title, entries } = lifeEntries(reader, start);
    entries.sort((a, b) => a.position - b.position);
    const at = entries.findIndex((entry) => entry.position === position);
    const earlier = Math.max(0, at - EITHER_SIDE);
    const hits = entries.slice(earlier, at + EITHER_SIDE + 1).map((entry) => hitOf(entry, folder, date));
    const json = JSON.stringify(start.event, null, 2);
    const shown = json.length > MAX_JSON_LENGTH ? `${json.slice(0, MAX_JSON_LENGTH)}\n…` : json;
    return { title, json: shown, hits, earlier, later: entries.length - earlier - hits.length };
  });
}
