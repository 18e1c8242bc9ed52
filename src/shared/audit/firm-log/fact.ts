// What outlives a day. A fact states a change, never a copy of the result, and only a later fact can take it back.
// Stored facts must open in every later version: add kinds and fields, but never change one.
import { z } from 'zod';
import { peerEditsSchema } from '../../compliance/conduct/edits';
import type { LoggedChange } from '../../compliance/imports/events';
import { ruleChangeSchema } from '../../compliance/rule-changes/events';
import { dateSchema, type IsoDate } from '../../market/dates';
import { isinSchema } from '../../market/instrument';
import type { EpochUs } from '../../market/time';
import { decimalSchema } from '../../market/units';
import { exemptionSchema } from '../../obligations/exemption';
import { venueFiguresSchema } from '../../protocol/reports';
import { dayRulesSchema } from '../../rulebook/day-rules';
import { upgradedChange, upgradedRules } from '../../rulebook/format-one';
import { feeTermsSchema } from '../../trading/costs/fees';
import { certificateSchema } from '../../trading/quoting/settings';
import { FIRM_ROLES } from './people';
import { OWNER_FACTS } from '../../trading/owners/facts';
import { SCHEDULE_FACTS } from '../../trading/quoting/schedule';
import { appetiteSchema } from '../../obligations/forecast/appetite';

/** From version 2, rulebooks are in format 2. */
export const FACT_VERSION = 2;

export const IMPORT_TYPES = [
  'quotes',
  'peers',
  'venue-report',
  'exemptions',
  'instruments',
  'rulebook',
  'positions',
] as const;
export type ImportType = (typeof IMPORT_TYPES)[number];

/** The ids of the review's items that had no case, and of those whose case was open. */
const leftOpenSchema = z.object({ items: z.array(z.string()), cases: z.array(z.string()) });
export type LeftOpen = z.infer<typeof leftOpenSchema>;

/** What a compliance officer writes about the day `from`. */
const reviewActSchema = z.discriminatedUnion('kind', [
  // `entry` ties it to one entry of the day.
  z.object({ kind: z.literal('note'), text: z.string(), entry: z.int().nullable() }),
  // `basis` is a digest of the day's heads and facts as they stood. One lifted from format 1 has none.
  z.object({
    kind: z.literal('signOff'),
    text: z.string(),
    heads: z.array(z.string()),
    basis: z.string().nullable(),
    open: leftOpenSchema.optional(),
  }),
  // One step of the case about a review's `item`, with only what that step changes.
  z.object({
    kind: z.literal('case'),
    item: z.string(),
    text: z.string(),
    title: z.string().optional(),
    state: z.enum(['open', 'closed']).optional(),
    owner: z.string().optional(),
    cause: z.string().optional(),
  }),
  z.object({ kind: z.literal('marketDataReleased'), to: dateSchema, text: z.string(), what: z.string() }),
]);
export type ReviewAct = z.infer<typeof reviewActSchema>;
export type CaseAct = Extract<ReviewAct, { kind: 'case' }>;

/** The system account of whoever acted. */
const account = z.string().optional();

export const FACT_BODIES = {
  /** Closes an import of the days `from` to `to`. Its parts count only while it stands. */
  import: z.object({
    type: z.enum(IMPORT_TYPES),
    file: z.string(),
    to: dateSchema,
    rows: z.int().nonnegative(),
    sha256: z.string().optional(),
    /** How the user said that the file should be read. */
    options: z.record(z.string(), z.unknown()).optional(),
    account,
  }),
  /** A log that is complete up to `untilUs` for the instruments in `quotes`. A large day comes in several. */
  quotes: z.object({
    untilUs: z.number(),
    // The log's reader has checked each row, and a day can have a million.
    quotes: z.record(z.string(), z.custom<LoggedChange[]>(Array.isArray)),
    /** Those that it speaks for; all unless given. */
    venues: z.array(z.string()).optional(),
    /** Format 1 stored the day's rules with its log. */
    rules: dayRulesSchema.optional(),
  }),
  venueReport: z.object({
    rows: z.array(venueFiguresSchema),
    /** Only in the practice market's simulated past, which has no day files: the book's readings, packed. */
    bookCaps: z
      .array(
        z.object({ isin: z.string(), scheme: z.string(), readings: z.array(z.array(z.number())).optional() }),
      )
      .optional(),
  }),
  /** The other makers' spreads, from which the day's caps follow. */
  peers: z.object({
    rows: z.array(
      z.object({
        isin: z.string(),
        scheme: z.string().optional(),
        participant: z.string(),
        spread: z.string(),
      }),
    ),
  }),
  /** One step of the exemption `id`, with the notice as sent or the venue's answer. */
  exemption: z.object({
    id: z.string(),
    state: z.enum(['proposed', 'notified', 'accepted', 'declined', 'withdrawn']),
    exemption: exemptionSchema,
    note: z.string().optional(),
  }),
  /** `from` is the first day that was still open to it. A rulebook or a list has its own start date besides. */
  ruleChange: z.object({ change: ruleChangeSchema, reason: z.string(), account }),
  /** The country registered with the venue. */
  country: z.object({ country: z.string().nullable(), reason: z.string().optional(), account }),
  /** The firm's appetite for risk. It moves forecasts and alerts, and no compliance figure. */
  appetite: appetiteSchema,
  peerEdits: z.object({ peers: peerEditsSchema }),
  /** One group's fees and rebate, for trades from the day `from` on. */
  fees: feeTermsSchema,
  /** Only the limits that changed, by their path, such as `EUR.maxSize`. Null removes an instrument's own. */
  limits: z.object({
    changes: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
    reason: z.string().optional(),
    /** It holds before the firm's database has answered, though only where it is the tighter. */
    tightens: z.literal(true).optional(),
    account,
  }),
  certificate: certificateSchema.extend({ account }),
  /** Replaces the position at the start of the day. `nominal` is in millions and `price` is clean. */
  openingPosition: z.object({ isin: isinSchema, nominal: decimalSchema, price: decimalSchema }),
  ...OWNER_FACTS,
  ...SCHEDULE_FACTS,
  /** `keys` are the fingerprints of the records concerned, so that one officer can review several firms. */
  review: z.object({ act: reviewActSchema, keys: z.array(z.string()), account }),
  withdrawal: z.object({ fact: z.string(), reason: z.string(), account }),
  /** Asks for one command to pass the limits. `terms` tells that command from any other. */
  override: z.object({
    terms: z.string(),
    what: z.string(),
    limits: z.array(z.string()),
    reason: z.string(),
    account,
  }),
  /** Its author sent a quote or an order on the day `from`, and so cannot sign that day off. */
  traded: z.object({}),
  /** The database's word on a fact that `login` sent. Where it was approved or rejected, the author did that. */
  decision: z.object({
    fact: z.string(),
    outcome: z.enum(['accepted', 'approved', 'rejected', 'refused']),
    login: z.string(),
    note: z.string(),
  }),
  /** From the first of these on, the folder belongs to the firm's database with this id. It is never sent. */
  connected: z.object({ database: z.string(), login: z.string(), roles: z.array(z.enum(FIRM_ROLES)) }),
  /** Sealed days, each with its head, and files of an officer's journal, that no start need open again. */
  lifted: z.object({ days: z.record(dateSchema, z.string()), reviews: z.array(dateSchema) }),
  /** The log was lost or damaged, and went on without what led to the heads in `lost`. */
  restarted: z.object({ lost: z.array(z.string()), cause: z.string() }),
};

export type FactKind = keyof typeof FACT_BODIES;
export type Body<Kind extends FactKind> = z.infer<(typeof FACT_BODIES)[Kind]>;

/** Their bodies stay on disk until they are asked for. */
export const BULKY_KINDS: ReadonlySet<string> = new Set<FactKind>(['quotes', 'venueReport', 'peers']);

/** What can be learnt about one day, and changes its figures. */
export const DAY_KINDS = ['exemption', 'quotes', 'venueReport', 'peers'] as const;

/** Who records a fact, and when. */
export interface Author {
  author: string;
  recordedUs: EpochUs;
  /** The market's time, where it has its own, by which a replay tells what was known. */
  venueUs?: EpochUs;
  /** Goes into the body of the kinds that have a place for it. */
  account?: string;
}

export interface FactHeader extends Required<Omit<Author, 'account'>> {
  /** Unique across workstations. */
  id: string;
  version: number;
  /** The time recorded, but above that of every fact its author had, so that a clock set back reorders nothing. */
  order: number;
  /** The date from which it holds, or the one day that it concerns. */
  from: IsoDate;
  /** The id of its import. */
  partOf: string | null;
  /** The date of the day file that it was first recorded in. */
  liftedFrom: IsoDate | null;
}

export type Fact<Kind extends FactKind = FactKind> = {
  [One in Kind]: FactHeader & { kind: One; readonly body: Body<One> };
}[Kind];

export type Draft<Kind extends FactKind = FactKind> = {
  [One in Kind]: { kind: One; from: IsoDate; body: Body<One>; id?: string };
}[Kind];

/** The body of a stored fact, as this version knows it. */
export function upgradedBody(kind: string, body: Record<string, unknown>): unknown {
  if (kind === 'ruleChange') return { ...body, change: upgradedChange(body.change) };
  return kind === 'quotes' && body.rules ? { ...body, rules: upgradedRules(body.rules) } : body;
}

/** A copy that can go to another thread without a bulky body being read. */
export function withoutBulk(fact: Fact): Fact {
  if (!BULKY_KINDS.has(fact.kind)) return fact;
  const names = Object.keys(fact).filter((name) => name !== 'body') as (keyof FactHeader)[];
  return Object.fromEntries(names.map((name) => [name, fact[name]])) as unknown as Fact;
}
