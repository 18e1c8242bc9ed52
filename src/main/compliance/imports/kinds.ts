// For each kind of import: its columns, its reader, and how to show what was read.
import type { ImportKind, ImportSummary } from '../../../shared/compliance/imports/api';
import { InputError } from '../../../shared/base/errors';
import type { InstrumentList } from '../../../shared/market/instrument';
import type { QuoteSide } from '../../../shared/market/quote';
import { brusselsDate, formatClock, type EpochUs } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import type { Exemption } from '../../../shared/obligations/exemption';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import { ChangeStore } from '../files/change-store';
import { EXEMPTIONS, readExemptions } from '../files/exemptions';
import { INSTRUMENTS, readInstrumentLists } from '../files/instrument-lists';
import type { Layout } from '../files/layout';
import { PEERS, readPeers, type Peer } from '../files/peers';
import { PREVIEW_ROWS } from './preview';
import { readQuoteLog } from '../files/quote-log';
import { writeBlocks, type Block, type LogFacts } from '../files/sorted-log';
import type { ReadOptions } from '../files/source';
import { QUOTE_LOG } from '../files/table-log';
import { readVenueReport, VENUE_REPORT, type VenueReportRow } from '../files/venue-report';

export interface Contents {
  quoteLog: LogFacts & { blocks: Block[] };
  venueReport: VenueReportRow[];
  exemptions: Exemption[];
  instruments: InstrumentList[];
  peers: Peer[];
}

export interface Files {
  fd: number;
  /** Takes a log's blocks. */
  sortedFd: number;
  library: RuleLibrary;
}

type Shown = Omit<ImportSummary, 'notes'>;

interface Kind<Content> {
  layout: Layout<string>;
  read(files: Files, options: ReadOptions): { content: Content } & Shown;
}

/** Of a log's progress, the share that is reading; the rest is sorting. */
const READING_SHARE = 0.6;

function count(value: number): string {
  return value.toLocaleString('en');
}

function shownRows<Row extends { isin?: string | undefined; date: string }>(
  rows: readonly Row[],
  cells: Record<string, (row: Row) => string | undefined>,
): Shown {
  const dates = rows.map(({ date }) => date).sort();
  if (dates.length === 0) throw new InputError('the table has no rows');
  const everyInstrument = rows.some(({ isin }) => !isin);
  return {
    facts: [
      ['Rows', count(rows.length)],
      ['Instruments', everyInstrument ? 'all' : count(new Set(rows.map(({ isin }) => isin)).size)],
      ['Dates', dates[0] === dates.at(-1) ? String(dates[0]) : `${dates[0]} to ${dates.at(-1)}`],
    ],
    headings: Object.keys(cells),
    rows: rows.slice(0, PREVIEW_ROWS).map((row) => Object.values(cells).map((cell) => cell(row) ?? '')),
  };
}

function moment(atUs: EpochUs): string {
  return `${brusselsDate(atUs)} ${formatClock(atUs)}`;
}

function sideCells(side: QuoteSide | null): string[] {
  return side ? [formatMicros(side.price, 2), formatMicros(side.size)] : ['', ''];
}

function readLog(
  { fd, sortedFd, library }: Files,
  options: ReadOptions,
): ReturnType<Kind<Contents['quoteLog']>['read']> {
  const store = new ChangeStore();
  const first: string[][] = [];
  try {
    const onProgress = (share: number): void => options.onProgress?.(share * READING_SHARE);
    const { rows, span } = readQuoteLog(fd, library, { ...options, onProgress }, (date, isin, change) => {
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
    });
    if (!span || rows === 0) throw new InputError('the log has no quotes on any known instrument');
    let sorted = 0;
    const blocks = writeBlocks(store, sortedFd, (changes) => {
      sorted += changes;
      options.onProgress?.(READING_SHARE + ((1 - READING_SHARE) * sorted) / rows);
    });
    return {
      content: { ...span, from: brusselsDate(span.fromUs), to: brusselsDate(span.toUs), rows, blocks },
      facts: [
        ['Quote changes', count(rows)],
        ['Instruments', count(new Set(blocks.map(({ isin }) => isin)).size)],
        ['First', moment(span.fromUs)],
        ['Last', moment(span.toUs)],
      ],
      headings: ['Brussels time', 'ISIN', 'Quote', 'Bid', 'Size, m', 'Ask', 'Size, m', 'Market making'],
      rows: first,
    };
  } finally {
    store.close();
  }
}

export const KINDS: { [Name in ImportKind]: Kind<Contents[Name]> } = {
  quoteLog: { layout: QUOTE_LOG, read: readLog },
  venueReport: {
    layout: VENUE_REPORT,
    read({ fd }, options) {
      const content = readVenueReport(fd, options);
      const shown = shownRows(content, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin,
        'Commitments cap': (row) => row.commitmentsCap,
        'Strategy cap': (row) => row.strategyCap,
        'Quoted seconds': (row) => row.quotedSeconds,
        Spread: (row) => row.bestSpread,
        'Size, m': (row) => row.bestSize,
        Ratio: (row) => row.ratio,
      });
      return { content, ...shown };
    },
  },
  exemptions: {
    layout: EXEMPTIONS,
    read({ fd }, options) {
      const content = readExemptions(fd, options);
      const shown = shownRows(content, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin ?? 'every instrument',
        From: (row) => row.from ?? "the window's start",
        To: (row) => row.to ?? "the window's end",
        Reason: (row) => row.reason,
      });
      return { content, ...shown };
    },
  },
  instruments: {
    layout: INSTRUMENTS,
    read({ fd }, options) {
      const content = readInstrumentLists(fd, options);
      const rows = content.flatMap((list) => list.instruments.map((it) => ({ ...it, date: list.validFrom })));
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
      return { content, ...shown };
    },
  },
  peers: {
    layout: PEERS,
    read({ fd }, options) {
      const content = readPeers(fd, options);
      const shown = shownRows(content, {
        Date: (row) => row.date,
        ISIN: (row) => row.isin,
        Participant: (row) => row.participant,
        Spread: (row) => row.spread,
      });
      return { content, ...shown };
    },
  },
};
