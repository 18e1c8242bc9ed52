// Which of a log's rows count, where it names the venue of each.
import { venueKey } from '../../../shared/market/quote';
import { FileError } from './file-error';
import type { LogPlace } from './log-rows';
import { MAX_VENUES } from './packed-rows';
import { note, type Source } from './source';
import { getOrCreate } from '../../../shared/base/collections';
import { counted } from '../../../shared/base/words';

interface LogVenue {
  /** Undefined for the rows that name none. */
  name: string | undefined;
  counts: boolean;
  rows: number;
}

export class LogVenues {
  private readonly byKey = new Map<string, LogVenue>();
  /** As they are written. */
  private readonly byText = new Map<string, LogVenue>();
  private unnamed: LogVenue | undefined;
  private readonly byIsin = new Map<string, LogVenue>();
  private sharesInstrument = false;
  /** FIX names an instrument's segment where it names the venue, and one venue's segments differ. */
  namesSegments = false;

  constructor(private readonly picked: readonly string[] = []) {}

  /** `text` is undefined where the log has no place for a venue, and empty for an empty cell. */
  of(isin: string, text: string | undefined, place: LogPlace): LogVenue {
    const venue =
      text === undefined
        ? (this.unnamed ??= this.find(text, place))
        : (this.byText.get(text) ?? this.findWritten(text, place));
    venue.rows++;
    if (this.namesSegments && venue.name) this.noteSegment(isin, venue);
    return venue;
  }

  /** Undefined until a row has had it. */
  known(text: string | undefined): LogVenue | undefined {
    return text === undefined ? this.unnamed : this.byText.get(text);
  }

  /** The venues that the log speaks for, or undefined where it does not tell. */
  get names(): string[] | undefined {
    if (this.picked.length > 0) return [...this.picked];
    const [only] = this.byKey.values();
    return only?.name && !this.namesSegments ? [only.name] : undefined;
  }

  finish(source: Pick<Source, 'name' | 'options'>): void {
    const all = [...this.byKey.values()];
    const named = (venues: LogVenue[]): string =>
      venues.map(({ name, rows }) => `${name ?? 'none named'} (${counted(rows, 'row')})`).join(', ');
    const refuse = (cause: string): never => {
      throw new FileError(source.name, { cause, settledBy: 'venues' });
    };
    if (this.picked.length === 0) {
      if (!all[1]) return;
      if (!this.namesSegments || this.sharesInstrument)
        refuse(`the log has quotes on several venues: ${named(all)}`);
      note(source, `counted as segments of one venue: ${named(all)}`);
      return;
    }
    if (all.every(({ name }) => name === undefined) && all.some(({ counts }) => counts)) return;
    const absent = this.picked.filter((name) => !this.byKey.has(venueKey(name))).join(', ');
    const others = all.filter(({ counts }) => !counts);
    if (all.length > 0 && others.length === all.length)
      refuse(`no row is of ${absent}; the log's venues are ${named(all)}`);
    if (absent) note(source, `no row is of ${absent}`);
    if (others.length > 0) note(source, `left out as other venues: ${named(others)}`);
  }

  private noteSegment(isin: string, venue: LogVenue): void {
    if (getOrCreate(this.byIsin, isin, () => venue) !== venue) this.sharesInstrument = true;
  }

  private findWritten(text: string, place: LogPlace): LogVenue {
    const venue = this.find(text, place);
    if (this.byText.size <= MAX_VENUES) this.byText.set(text, venue);
    return venue;
  }

  private find(text: string | undefined, place: LogPlace): LogVenue {
    const { picked, byKey } = this;
    // A log that names no venue is of the one that the user names.
    const written = text ?? (picked.length === 1 ? picked[0] : undefined);
    const key = venueKey(written ?? '');
    let venue = byKey.get(key);
    if (venue) return venue;
    if (byKey.size === MAX_VENUES) {
      throw place.fault('isin', `the venue column has more than ${MAX_VENUES} names`, 'columns');
    }
    const chosen = picked.find((name) => venueKey(name) === key);
    const counts = picked.length === 0 || text === undefined || chosen !== undefined;
    byKey.set(key, (venue = { name: (chosen ?? written) || undefined, counts, rows: 0 }));
    return venue;
  }
}
