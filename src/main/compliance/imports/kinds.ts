// For each kind of file: its columns, its reader, and how to show what was read.
import type { ImportKind, ImportSummary, ImportType } from '../../../shared/compliance/imports/api';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { InstrumentList } from '../../../shared/market/instrument';
import type { QuoteSide } from '../../../shared/market/quote';
import { terminalDate, formatClock, type EpochUs } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import type { Exemption } from '../../../shared/obligations/exemption';
import { allRulebooks } from '../../../shared/rulebook/day-rules';
import { ChangeStore } from '../files/change-store';
import { EXEMPTIONS, readExemptions } from '../files/exemptions';
import { INSTRUMENTS, readInstrumentLists, type ListOptions } from '../files/instrument-lists';
import type { Layout } from '../files/layout';
import { PEERS, readPeers, type Peer } from '../files/peers';
import { POSITIONS, readPositions, type OpeningRow } from '../files/positions';
import { PREVIEW_ROWS } from './preview';
import { readQuoteLog } from '../files/quote-log';
import { writeBlocks } from '../files/sorted-log';
import type { FileRef } from '../files/source';
import { QUOTE_LOG } from '../files/table-log';
import { readVenueReport, VENUE_REPORT, type VenueReportRow } from '../files/venue-report';
import { logDays, type LogDay } from './log-days';
import { openingOf, type ImportScope } from './scope';
import { counted } from '../../../shared/base/words';

export type Content =
  | { type: 'quotes'; days: LogDay[]; sortedFd: number; venues?: string[] | undefined }
  | { type: 'venue-report'; rows: VenueReportRow[] }
  | { type: 'exemptions'; rows: Exemption[] }
  | { type: 'instruments'; lists: InstrumentList[] }
  | { type: 'peers'; rows: Peer[] }
  | { type: 'positions'; rows: OpeningRow[] };

export interface Files {
  input: FileRef;
  /** Takes a log's blocks. */
  sortedFd: number;
  scope: ImportScope;
}

export interface Extent {
  from: IsoDate;
  to: IsoDate;
  rows: number;
}

interface Shown {
  extent: Extent;
  summary: Omit<ImportSummary, 'notes'>;
}

interface Kind {
  type: ImportType;
  layout: Layout<string>;
  /** Its rows tell of what has happened, so none can be in the future. */
  past: boolean;
  read(files: Files, options: ListOptions): { content: Content } & Shown;
}

/** Of a log's progress, the share that is reading; the rest is sorting. */
const READING_SHARE = 0.6;
const NAMED_DATES = 6;

function count(value: number): string {
  return value.toLocaleString('en');
}

/** `dates` are distinct and in order. Enough are named for a swapped day and month to show. */
function someDates(dates: readonly IsoDate[]): string {
  if (dates.length <= NAMED_DATES) return dates.join(', ');
  return `${dates.slice(0, NAMED_DATES - 2).join(', ')} … ${dates.at(-1)}`;
}

function daysFact(dates: readonly IsoDate[]): [string, string] {
  return ['Days', `${count(dates.length)} (${someDates(dates)})`];
}

function shownRows<Row extends { isin?: string | undefined; date: string }>(
  rows: readonly Row[],
  cells: Record<string, (row: Row) => string | undefined>,
): Shown {
  const dates = [...new Set(rows.map(({ date }) => date))].sort();
  const [from, to] = [dates[0], dates.at(-1)];
  if (!from || !to) throw new InputError('the table has no rows that hold');
  const everyInstrument = rows.some(({ isin }) => !isin);
  return {
    extent: { from, to, rows: rows.length },
    summary: {
      facts: [
        ['Rows', count(rows.length)],
        ['Instruments', everyInstrument ? 'all' : count(new Set(rows.map(({ isin }) => isin)).size)],
        daysFact(dates),
      ],
      headings: Object.keys(cells),
      rows: rows.slice(0, PREVIEW_ROWS).map((row) => Object.values(cells).map((cell) => cell(row) ?? '')),
    },
  };
}

function moment(atUs: EpochUs): string {
  return `${terminalDate(atUs)} ${formatClock(atUs)}`;
}

function sideCells(side: QuoteSide | null): string[] {
  return side ? [formatMicros(side.price, 2), formatMicros(side.size)] : ['', ''];
}

function readLog({ input, sortedFd, scope }: Files, options: ListOptions): ReturnType<Kind['read']> {
  const store = new ChangeStore();
  const first: string[][] = [];
  try {
    const onProgress = (share: number): void => options.onProgress?.(share * READING_SHARE);
    const { rows, span, venues } = readQuoteLog(
      input,
      scope.library,
      { ...options, onProgress },
      (date, isin, change) => {
        store.add(date, isin, change);
        if (first.length === PREVIEW_ROWS) return;
        const { atUs, quoteId, bid, ask, marketMaking } = change;
        first.push([
          moment(atUs),
          isin,
          quoteId,
          ...sideCells(bid),
          ...sideCells(ask),
          marketMaking ? 'yes' : 'no',
        ]);
      },
      store,
    );
    if (!span || rows === 0) throw new InputError('the log has no quotes on any known instrument');
    let sorted = 0;
    const blocks = writeBlocks(store, sortedFd, (changes) => {
      sorted += changes;
      options.onProgress?.(READING_SHARE + ((1 - READING_SHARE) * sorted) / rows);
    });
    const days = logDays(blocks, span, scope);
    const empty = days.filter((day) => day.blocks.length === 0).map(({ date }) => date);
    if (empty.length > 0) {
      options.onNote?.(
        `${counted(empty.length, 'working day')} without rows will count as not quoted, where the terminal did ` +
          `not observe otherwise: ${someDates(empty)}.`,
      );
    }
    return {
      content: { type: 'quotes', days, sortedFd, venues },
      extent: { from: terminalDate(span.fromUs), to: terminalDate(span.toUs), rows },
      summary: {
        facts: [
          ['Quote changes', count(rows)],
          ['Instruments', count(new Set(blocks.map(({ isin }) => isin)).size)],
          ...(venues ? [['Venues', venues.join(', ')] as [string, string]] : []),
          ['First', moment(span.fromUs)],
          ['Last', moment(span.toUs)],
          daysFact(days.filter((day) => day.blocks.length > 0).map(({ date }) => date)),
          ['Working days without rows', count(empty.length)],
        ],
        headings: ['Brussels time', 'ISIN', 'Quote', 'Bid', 'Size, m', 'Ask', 'Size, m', 'Market making'],
        rows: first,
      },
    };
  } finally {
    store.close();
  }
}

export const KINDS: Record<ImportKind, Kind> = {
  quoteLog: { type: 'quotes', layout: QUOTE_LOG, past: true, read: readLog },
  venueReport: {
    type: 'venue-report',
    layout: VENUE_REPORT,
    past: true,
    read({ input }, options) {
      const rows = readVenueReport(input, options);
      const shown = shownRows(rows, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin,
        ...(rows.some((row) => row.scheme) && { Scheme: (row) => row.scheme }),
        ...(rows.some((row) => row.cap) && { Cap: (row) => row.cap }),
        ...(rows.some((row) => row.commitmentsCap ?? row.strategyCap) && {
          'Commitments cap': (row) => row.commitmentsCap,
          'Strategy cap': (row) => row.strategyCap,
        }),
        'Quoted seconds': (row) => row.quotedSeconds,
        Spread: (row) => row.bestSpread,
        'Size, m': (row) => row.bestSize,
        Ratio: (row) => row.ratio,
      });
      return { content: { type: 'venue-report', rows }, ...shown };
    },
  },
  exemptions: {
    type: 'exemptions',
    layout: EXEMPTIONS,
    past: false,
    read({ input }, options) {
      const rows = readExemptions(input, { ...options, refuseUnknown: true });
      const shown = shownRows(rows, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin ?? 'every instrument',
        From: (row) => row.from ?? "the window's start",
        To: (row) => row.to ?? "the window's end",
        Reason: (row) => row.reason,
      });
      return { content: { type: 'exemptions', rows }, ...shown };
    },
  },
  instruments: {
    type: 'instruments',
    layout: INSTRUMENTS,
    past: false,
    read({ input, scope }, options) {
      const lists = readInstrumentLists(input, { ...options, rulebooks: allRulebooks(scope.library) });
      const rows = lists.flatMap((list) => list.instruments.map((it) => ({ ...it, date: list.validFrom })));
      const shown = shownRows(rows, {
        'Valid from': (row) => row.date,
        ISIN: (row) => row.isin,
        Description: (row) => row.description,
        Class: (row) => row.class,
        'Coupon, %': (row) => row.coupon,
        Maturity: (row) => row.maturity,
        'Weight, %': (row) => row.weightPct,
        'Minimum size, m': (row) => row.minSize,
      });
      return { content: { type: 'instruments', lists }, ...shown };
    },
  },
  peers: {
    type: 'peers',
    layout: PEERS,
    past: true,
    read({ input }, options) {
      const rows = readPeers(input, options);
      const shown = shownRows(rows, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin,
        ...(rows.some((row) => row.scheme) && { Scheme: (row) => row.scheme ?? 'any other' }),
        Participant: (row) => row.participant,
        Spread: (row) => row.spread,
      });
      return { content: { type: 'peers', rows }, ...shown };
    },
  },
  positions: {
    type: 'positions',
    layout: POSITIONS,
    past: false,
    read({ input, scope }, options) {
      const opening = openingOf(scope);
      const rows = readPositions(input, options, opening);
      const shown = shownRows(rows, {
        ISIN: (row) => row.isin,
        Bond: (row) => opening.instruments.find(({ isin }) => isin === row.isin)?.description,
        'Nominal, m': (row) => row.nominal,
        'Average price': (row) => row.price,
      });
      const short = rows.filter(({ nominal }) => Number(nominal) < 0).length;
      shown.summary.facts.push(['Short', count(short)]);
      options.onNote?.(
        `These replace the positions at the start of ${opening.date}, and that day's trades are added to them. ` +
          'A bond that is not in the file keeps its position.',
      );
      return { content: { type: 'positions', rows }, ...shown };
    },
  },
};
