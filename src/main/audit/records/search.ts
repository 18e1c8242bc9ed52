import type { Hit, Search, SearchPage } from '../../../shared/audit/records/api';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalInstant } from '../../../shared/market/time';
import { describeEntry } from '../../../shared/audit/records/entry-words';
import { isMarketMaking } from '../../../shared/audit/records/flow';
import type { Progress } from '../../base/job';
import { DamagedJournalError } from '../../storage/journal/errors';
import type { Filter } from '../../storage/journal/filter';
import { listDays } from '../../storage/journal/folder';
import type { Entry } from '../../storage/journal/reader';
import { withDay } from '../../storage/records/reading';

const PAGE = 500;

export function hitOf({ position, event }: Entry, folder: string, date: IsoDate): Hit {
  const { kind, venueUs, localUs } = event;
  const fields = event as Partial<Hit>;
  const { isin = null, trader = null, algorithm = null } = fields;
  const marketMaking = isMarketMaking(kind, fields.marketMaking);
  const words = describeEntry(event);
  return { date, folder, position, venueUs, localUs, kind, isin, trader, algorithm, marketMaking, words };
}

function filterOn(date: IsoDate, { isin, trader, kind, marketMaking, text, fromTime }: Search): Filter {
  const fromUs = fromTime ? terminalInstant(date, fromTime) : undefined;
  return { isin, trader, marketMaking, text, fromUs, kinds: kind ? [kind] : undefined };
}

/** The list whose next hit is the earliest. Each workstation's own order is kept. */
function earliest(lists: Hit[][]): number {
  const times = lists.map(([first]) => first?.venueUs ?? Infinity);
  return times.indexOf(Math.min(...times));
}

/** Oldest first, with several workstations' entries in the order of the venue's clock. */
export function searchFolders(
  folders: readonly string[],
  mode: Mode,
  search: Search,
  progress?: Progress,
): SearchPage {
  const paths = folders.map(
    (folder) => new Map(listDays(folder, mode).map(({ date, path }) => [date, path])),
  );
  const dates = [...new Set(paths.flatMap((days) => [...days.keys()]))]
    .filter((date) => date >= (search.after?.date ?? search.from) && date <= search.to)
    .sort();
  const hits: Hit[] = [];
  const warnings: string[] = [];

  function found(index: number, date: IsoDate, afterPosition = 0): Hit[] {
    const path = paths[index]?.get(date);
    const query = { ...filterOn(date, search), afterPosition, limit: PAGE + 1 - hits.length };
    try {
      const entries = path ? withDay(path, (reader) => reader.search(query)) : [];
      return entries.map((entry) => hitOf(entry, folders[index] ?? '', date));
    } catch (error) {
      if (!(error instanceof DamagedJournalError)) throw error;
      warnings.push(`${error.message}. It was not searched.`);
      return [];
    }
  }

  for (const [done, date] of dates.entries()) {
    progress?.(done, dates.length);
    const positions = folders.map(
      (_, index) => (date === search.after?.date && search.after.positions[index]) || 0,
    );
    const lists = folders.map((_, index) => found(index, date, positions[index]));
    while (lists.some((list) => list.length > 0)) {
      if (hits.length === PAGE) return { hits, next: { date, positions }, warnings };
      const index = earliest(lists);
      const hit = lists[index]?.shift() as Hit;
      positions[index] = hit.position;
      hits.push(hit);
    }
  }
  return { hits, next: null, warnings };
}
