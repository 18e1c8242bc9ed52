import { z } from 'zod';
import { fileOptionsSchema, type FileProblem } from './options';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import { method, topic } from '../../protocol/channel';

const IMPORT_KINDS = ['quoteLog', 'venueReport', 'exemptions', 'instruments', 'peers', 'positions'] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

export const IMPORT_TITLES = {
  quotes: 'Quote log',
  peers: 'Peers',
  'venue-report': 'Venue report',
  exemptions: 'Exemptions',
  instruments: 'Instrument list',
  rulebook: 'Rulebook',
  positions: 'Positions',
} as const;
export type ImportType = keyof typeof IMPORT_TITLES;

/** Small enough that no chunk holds up a quote. */
export const IMPORT_CHUNK_BYTES = 256 * 1024;
export const MAX_IMPORT_BYTES = 20_000_000_000;

/** The start of a file as it stands. */
export type FilePreview =
  | { format: 'fix'; lines: string[] }
  | {
      format: 'table';
      /** Such as `separated by semicolons`. */
      layout: string;
      sheet: string | null;
      sheets: string[];
      headings: string[];
      rows: string[][];
      /** `column` counts from 0. */
      fields: { name: string; required: boolean; column: number | null }[];
    };

/** What the whole file was understood to say. */
export interface ImportSummary {
  facts: [name: string, value: string][];
  headings: string[];
  /** The first few. */
  rows: string[][];
  notes: string[];
}

export type ImportState =
  | { phase: 'uploading' }
  | { phase: 'checking'; share: number }
  | { phase: 'refused'; problem: FileProblem }
  | { phase: 'ready' | 'applying'; summary: ImportSummary };

export type ImportView = ImportState & { preview: FilePreview | null };

/** Keyed by the import's id. */
export const importTopic = topic<ImportView>('import');

const id = z.string().max(40);

const fileSchema = z.object({ name: z.string().min(1).max(300), bytes: z.int().nonnegative() });
export type FilePart = z.infer<typeof fileSchema>;

/** Several files are sent one after another as one, and `parts` says where each ends. */
export const beginImport = method(
  'beginImport',
  fileSchema.extend({ kind: z.enum(IMPORT_KINDS), parts: z.array(fileSchema).min(1).max(4000).optional() }),
).returns<string>();

export const sendImportChunk = method(
  'sendImportChunk',
  z.object({ id, offset: z.int().nonnegative(), base64: z.string().max(IMPORT_CHUNK_BYTES * 2) }),
);

/** Reads the whole file under these options, and changes nothing. It answers when the check has ended. */
export const checkImport = method('checkImport', z.object({ id, options: fileOptionsSchema }));

/** Answers with a sentence that says what was done. */
export const confirmImport = method('confirmImport', z.object({ id })).returns<string>();

export const discardImport = method('discardImport', z.object({ id }));

export interface ImportOnRecord {
  id: string;
  type: ImportType;
  file: string;
  /** Null for what an earlier version imported. */
  sha256: string | null;
  /** The first and last day that it is about. For a list or a rulebook, the days on which it starts. */
  from: IsoDate;
  to: IsoDate;
  rows: number;
  author: string;
  recordedUs: EpochUs;
  withdrawn: { author: string; recordedUs: EpochUs; reason: string } | null;
  /** Only with the firm's database: why a list or a rulebook is not in force, or that a withdrawal waits. */
  held?: string;
}

/** Newest first, the withdrawn ones too. */
export const importsTopic = topic<ImportOnRecord[]>('imports');

export const withdrawalReasonSchema = z.string().trim().min(1, 'say why, for the record').max(500);

export const withdrawImport = method(
  'withdrawImport',
  z.object({ id: z.string().max(100), reason: withdrawalReasonSchema }),
);
