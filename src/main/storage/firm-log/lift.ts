// Format 1 kept facts as events in whichever file was open. Each becomes the same fact wherever it is lifted, so
// lifting twice, or on two copies, gives one.
import {
  FACT_VERSION,
  type Draft,
  type Fact,
  type FactHeader,
  type ImportType,
  type ReviewAct,
} from '../../../shared/audit/firm-log/fact';
import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import { allLimits } from '../../../shared/trading/risk/limit-changes';
import { limitsSetting, type Limits } from '../../../shared/trading/risk/limits';
import { sha256 } from '../journal/chain';
import type { DayReader } from '../journal/reader';

export const LIFTED_KINDS = [
  'ruleChange',
  'exemption',
  'exemptionNote',
  'peerEdits',
  'reportImported',
  'peersImported',
  'logImported',
  'openingPosition',
  'settingChanged',
] as const;

/** The entries of one import follow each other far more closely than this. */
const IMPORT_GAP_US = 10_000_000;
const IMPORT_NOTE = /^Imported from (.+)$/s;

interface Entry {
  position: number;
  event: DeskEvent;
}

/** One file of format 1. */
interface Origin {
  date: IsoDate;
  /** The same in every copy of the file, whether or not it has grown. */
  identity: string;
  /** The trading day that the entry at `position` belongs to. */
  dayAt?(position: number): IsoDate;
  /** Reads an entry again, so that a bulky one need not be kept. */
  reread?(position: number): DeskEvent;
}

/** What an entry brought in from a file. `keys` tell a second import of that file from more of the first. */
interface Imported {
  type: ImportType;
  file: string;
  keys: string[];
  rows: number;
}

function importedBy(event: DeskEvent, note: string | undefined): Imported | null {
  if (event.kind === 'logImported') {
    const rows = Object.values(event.quotes).reduce((count, changes) => count + changes.length, 0);
    return { type: 'quotes', file: event.file, keys: Object.keys(event.quotes), rows };
  }
  if (event.kind === 'reportImported' || event.kind === 'peersImported') {
    const type = event.kind === 'peersImported' ? 'peers' : 'venue-report';
    return { type, file: event.file, keys: [''], rows: event.rows.length };
  }
  const [, file] = IMPORT_NOTE.exec(note ?? '') ?? [];
  if (event.kind !== 'exemption' || !file || !event.id.startsWith('file-')) return null;
  return { type: 'exemptions', file, keys: [event.id], rows: 1 };
}

/** `day` is the trading day on the desk at the time. */
function draftOf(event: DeskEvent, day: IsoDate, note?: string): Draft | null {
  switch (event.kind) {
    case 'ruleChange':
      return { kind: 'ruleChange', from: event.from, body: { change: event.change, reason: event.reason } };
    case 'exemption': {
      const { id, state, exemption } = event;
      return { kind: 'exemption', from: event.date, body: { id, state, exemption, ...(note && { note }) } };
    }
    case 'peerEdits':
      return { kind: 'peerEdits', from: day, body: { peers: event.peers } };
    case 'reportImported':
      return { kind: 'venueReport', from: event.date, body: { rows: event.rows } };
    case 'peersImported':
      return { kind: 'peers', from: event.date, body: { rows: event.rows } };
    case 'logImported': {
      const { untilUs, quotes, rules } = event;
      return { kind: 'quotes', from: event.date, body: { untilUs, quotes, rules } };
    }
    case 'openingPosition': {
      const { isin, nominal, price } = event;
      return { kind: 'openingPosition', from: day, body: { isin, nominal, price } };
    }
    case 'settingChanged':
      if (event.name !== limitsSetting.name) return null;
      return { kind: 'limits', from: day, body: { changes: allLimits(event.value as Limits) } };
    default:
      return null;
  }
}

/** The id sorts by file and position, which decides between entries of the same instant. */
function headerOf(
  { date, identity }: Origin,
  position: number,
  times: { venueUs: EpochUs; localUs: EpochUs },
): Omit<FactHeader, 'author' | 'from'> {
  const { venueUs, localUs: recordedUs } = times;
  const mark = sha256(JSON.stringify([identity, position, recordedUs])).slice(0, 10);
  const id = `${date.replaceAll('-', '')}-${String(position).padStart(8, '0')}-${mark}`;
  return {
    id,
    version: FACT_VERSION,
    recordedUs,
    venueUs,
    order: recordedUs,
    partOf: null,
    liftedFrom: date,
  };
}

/** Each entry with the note that follows it. */
function* withNotes(entries: Iterable<Entry>): Generator<Entry & { note?: string }> {
  let held: (Entry & { note?: string }) | undefined;
  for (const entry of entries) {
    const { event } = entry;
    if (event.kind !== 'exemptionNote') {
      if (held) yield held;
      held = { ...entry };
    } else if (held?.event.kind === 'exemption' && held.event.id === event.id) {
      held.note = event.text;
    }
  }
  if (held) yield held;
}

/** Gives the parts of each import, which format 1 did not tie together, a fact of their own. */
class ImportsFound {
  readonly all: Fact<'import'>[] = [];
  private keys = new Set<string>();
  private lastUs = 0;

  idFor(part: Fact, { type, file, keys, rows }: Imported): string {
    const dated = keys.map((key) => `${part.from} ${key}`);
    let whole = this.all.at(-1);
    const goesOn =
      whole?.body.type === type && whole.body.file === file && part.order - this.lastUs < IMPORT_GAP_US;
    if (!whole || !goesOn || dated.some((key) => this.keys.has(key))) {
      const id = sha256(part.id).slice(0, 20);
      whole = { ...part, id, kind: 'import', body: { type, file, to: part.from, rows: 0 } };
      this.all.push(whole);
      this.keys = new Set();
    }
    for (const key of dated) this.keys.add(key);
    this.lastUs = part.order;
    if (part.from < whole.from) whole.from = part.from;
    if (part.from > whole.body.to) whole.body.to = part.from;
    whole.body.rows += rows;
    return whole.id;
  }
}

/** `entries` are in the file's order. */
export function liftEntries(origin: Origin, entries: Iterable<Entry>): Fact[] {
  const facts: Fact[] = [];
  const imports = new ImportsFound();
  let order = 0;
  for (const { position, event, note } of withNotes(entries)) {
    const day = origin.dayAt?.(position) ?? origin.date;
    const draft = draftOf(event, day, note);
    // An event that repeats a fact adds nothing. An exemption's is enough to restore it, should the log be lost.
    if (!draft || (event.fact && event.kind !== 'exemption')) continue;
    order = Math.max(order, event.localUs);
    const { trader: author } = event as EventOf<'exemption'>;
    const fact: Fact = { ...headerOf(origin, position, event), order, author, ...draft };
    if (event.fact) fact.id = event.fact;
    const imported = importedBy(event, note);
    if (imported) fact.partOf = imports.idFor(fact, imported);
    const { reread } = origin;
    if (reread && event.kind === 'logImported')
      Object.defineProperty(fact, 'body', { get: () => draftOf(reread(position), day)?.body });
    facts.push(fact);
  }
  return [...facts, ...imports.all];
}

type ReviewEntry = ReviewAct & { date: IsoDate; officer: string; keys: string[] } & Pick<
    DeskEvent,
    'venueUs' | 'localUs'
  >;

export function originOf({ info }: DayReader): Origin {
  return { date: info.date, identity: info.fingerprint };
}

/** One file of an officer's journal. */
export function liftReview(reader: DayReader): Fact[] {
  return Array.from(reader.events(), ({ position, event }): Fact => {
    const { date, officer, keys, venueUs, localUs, ...act } = event as unknown as ReviewEntry;
    const header = headerOf(originOf(reader), position, { venueUs, localUs });
    // Its digest was of events that the log holds in another form.
    const body = { act: act.kind === 'signOff' ? { ...act, basis: null } : act, keys };
    return { ...header, id: `review-${header.id}`, kind: 'review', author: officer, from: date, body };
  });
}
