// What the database is given of a day file: enough to build the day's evidence and its review, and no market data.
// It holds no tally, so every figure is worked out from the intervals by the Bestfive that reports.
import { CONTROL_ENTRY_KINDS } from '../../../shared/audit/review/entry-controls';
import { FOLD_VERSION } from '../../../shared/desk/desk';
import type { RecordedQuoting } from '../../../shared/desk/firm-quoting';
import type { Span } from '../../../shared/market/spans';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import { readHeader, type FileHeader } from '../index/headers';
import { sha256, startOfChain } from '../journal/chain';
import type { Entry } from '../journal/reader';
import type { StoredSeal } from '../journal/seal';
import { withDay } from '../records/reading';
import { restoreDesk } from '../records/snapshots';
import { FileSource } from '../records/sources';
import { obligationsSummary, type SummaryPart } from '../records/summary';
import { toPieces } from './pieces';

/** Of `HeldQuoting`, its summaries and the pieces. What was taken is never sent again, so a change needs an upgrader. */
export const QUOTING_FORMAT = 1;
/** The entries that a report from the database can read. */
export const HELD_KINDS: readonly string[] = ['dayOpened', 'venueReport', ...CONTROL_ENTRY_KINDS];
const TRADE_KINDS = ['fill', 'phoneTrade', 'phoneTradeWithdrawn', 'confirmation', 'tradeCancelled'];

export interface HeldQuoting {
  format: number;
  /** The version of the fold that found the intervals. */
  fold: number;
  /** The digests of the day's rules and of its intervals. */
  rules: string;
  pieces: string[];
  setAside: readonly string[];
  /** One that is not here was not observed at all. */
  instruments: Map<string, { unobserved: readonly Span[]; halts: readonly Span[] }>;
  summaries: Record<string, unknown>;
}

export interface Quoted {
  quoting: HeldQuoting;
  /** By digest. */
  pieces: Map<string, Buffer>;
}

export interface DayExtract {
  header: FileHeader;
  /** The hash that the file's chain starts from. */
  chain: string;
  replaces: string | null;
  seal: StoredSeal | null;
  /** Each in the version that it was written in. */
  entries: Entry[];
  /** Null for a file that so far holds only what came after the last seal. */
  quoted: Quoted | null;
}

export function quotedOf(
  rules: DayRules,
  instruments: [string, RecordedQuoting][],
  rest: Pick<HeldQuoting, 'setAside' | 'summaries'>,
): Quoted {
  const pieces = new Map<string, Buffer>();
  const keep = (piece: Buffer): string => {
    const digest = sha256(piece);
    pieces.set(digest, piece);
    return digest;
  };
  function* changes(): Parameters<typeof toPieces>[0] {
    for (const [isin, quoting] of instruments) yield [isin, quoting.changes()];
  }
  const quoting: HeldQuoting = {
    format: QUOTING_FORMAT,
    fold: FOLD_VERSION,
    rules: keep(Buffer.from(JSON.stringify(rules))),
    pieces: toPieces(changes()).map(keep),
    instruments: new Map(
      instruments.map(([isin, it]) => [isin, { unobserved: it.unobserved, halts: it.halts() }]),
    ),
    ...rest,
  };
  return { quoting, pieces };
}

/** Of one moment of a file that may be growing. It proves nothing: the caller verifies the file up to its head. */
export function extractDay(
  path: string,
  summaries: readonly SummaryPart<unknown>[],
  progress?: () => void,
): DayExtract {
  const { desk, ...extract } = withDay(path, (reader) =>
    reader.atOneMoment(() => {
      const { header, seal } = reader.stored;
      const entries = reader.events({ kinds: [...HELD_KINDS, ...TRADE_KINDS], bulk: false, asStored: true });
      return {
        header: readHeader(reader),
        chain: startOfChain(header).head,
        replaces: header.replaces,
        seal,
        entries: [...entries],
        desk: restoreDesk(reader, { progress })?.desk,
      };
    }),
  );
  if (!desk) return { ...extract, quoted: null };
  const file = { ...extract.header, date: desk.date, path, folder: '', tradingDay: true };
  const source = new FileSource(file, obligationsSummary.of(desk), desk);
  const isins = new Set([...desk.terms.keys(), ...desk.state.instruments.keys()]);
  const quoted = quotedOf(
    source.rules,
    [...isins].sort().map((isin) => [isin, source.quoting(isin)]),
    {
      setAside: source.setAside,
      summaries: Object.fromEntries(summaries.map((part) => [part.name, part.of(desk)])),
    },
  );
  return { ...extract, quoted };
}
