// The Obligations screen's topics and methods. `revision` in a query only makes the screen ask again.
import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import { exemptionSchema } from '../../obligations/exemption';
import type { ObligationVerdict } from '../../obligations/results';
import { peerEditsSchema } from '../conduct/edits';
import type { Ladder } from '../conduct/escalation';
import type { ExemptionCase } from '../exemptions/exemptions';
import type { OrderToTrade, OrderToTradeLimits } from '../conduct/order-to-trade';
import type { MarketEdits } from '../conduct/quarter-edits';
import type { Rebate } from './rebate';
import type { Reconciliation } from '../reconciliation/reconciliation';
import type { DatedCells, SchemeToDate, SubjectToDate } from './to-date';
import type { EscalationRules } from '../../rulebook/conduct';
import { method, topic } from '../../protocol/channel';
import type { TrackRecord } from '../../obligations/forecast/track-record';

export interface PeriodsStatus {
  /** Changes whenever something is recorded that changes a past figure or a rule, and as a replay moves. */
  revision: number;
  /** The day on the desk, else the last on record. */
  date: IsoDate;
  /** The months that can be shown, newest first. */
  months: string[];
  /** Exemptions of which the venue has not been told. */
  toNotify: number;
  /** Instruments on which today's report differs from us; null until it comes. */
  differences: number | null;
  /** Instruments over the order-to-trade limit today. */
  overLimit: number;
  staleRules: number;
}
export const periodsStatusTopic = topic<PeriodsStatus>('periodsStatus');

const revision = z.number().optional();
const monthQuery = z.object({ month: z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/), revision });
const dayQuery = z.object({ date: dateSchema, revision });

export type SchemeSummary = Omit<SchemeToDate, 'instruments' | 'groups'>;

export interface GroupRow extends SubjectToDate {
  /** The hours that its instruments owe in all, where the scheme goes by total time. */
  owedSeconds: { certain: number; atWorst: number };
}

export interface PeriodsView {
  month: string;
  quarter: string;
  /** The month's working days. */
  dates: IsoDate[];
  schemes: SchemeSummary[];
  /** The scheme that the rest is under. */
  shown: SchemeSummary | null;
  groups: GroupRow[];
  /** With the month's cells alone. */
  instruments: SubjectToDate[];
  /** The whole quarter of the group or instrument that `scope` names, else of the first group. */
  calendar: {
    scope: string;
    title: string;
    isin: string | null;
    cells: DatedCells;
    laterDates: IsoDate[];
  } | null;
  blankDates: IsoDate[];
  warnings: string[];
}
export const periodsToDate = method(
  'periodsToDate',
  monthQuery.extend({ scheme: z.string().max(300).optional(), scope: z.string().max(100).optional() }),
).returns<PeriodsView>();

/** For the quarter that holds `month`. */
export const rebateOutlook = method('rebateOutlook', monthQuery).returns<Rebate>();

export interface EditsView {
  quarter: string;
  /** Null where the rulebook does not judge edits. */
  factor: string | null;
  markets: MarketEdits[];
  daysWithoutEdits: number;
}
export const editsToDate = method('editsToDate', monthQuery).returns<EditsView>();
export const recordPeerEdits = method('recordPeerEdits', peerEditsSchema);

export interface EscalationView {
  /** Null where the rulebook has no ladder. */
  rules: EscalationRules | null;
  /** From the first on record, oldest first. A month in progress is here only once it cannot be made. */
  months: { month: string; verdict: ObligationVerdict }[];
  ladder: { certain: Ladder; atWorst: Ladder } | null;
}
export const escalationToDate = method('escalationToDate', z.object({ revision })).returns<EscalationView>();

export interface OrderToTradeView {
  limits: OrderToTradeLimits;
  /** Null where the rulebook has no such ratio. */
  rows: (OrderToTrade & { isin: string; description: string })[] | null;
}
export const orderToTradeOn = method('orderToTradeOn', dayQuery).returns<OrderToTradeView>();

export interface ReportedDay {
  date: IsoDate;
  differences: number;
}
/** The days of the quarter that have a venue report, newest first. */
export const reportedDays = method('reportedDays', monthQuery).returns<ReportedDay[]>();
export const reconcileDay = method('reconcileDay', dayQuery).returns<Reconciliation | null>();

/** `estimates` are those of `date`. */
export type TrackRecordView = TrackRecord & { date: IsoDate };
/** Without a date that is in it, the newest day's estimates come. Null where there is no record yet. */
export const estimateRecord = method(
  'estimateRecord',
  z.object({ revision, date: dateSchema.optional() }),
).returns<TrackRecordView | null>();

export interface ExemptionView extends ExemptionCase {
  description: string | null;
  draftNotice: string;
}
export const exemptionsTopic = topic<ExemptionView[]>('exemptions');
export const proposeExemption = method(
  'proposeExemption',
  exemptionSchema.extend({ reason: z.string().trim().min(1, 'say what happened').max(1000) }),
).returns<{ id: string }>();
export const moveExemption = method(
  'moveExemption',
  z.object({
    id: z.string().max(200),
    date: dateSchema,
    state: z.enum(['proposed', 'notified', 'accepted', 'declined', 'withdrawn']),
    /** The notice as sent, or the venue's answer. */
    note: z.string().trim().max(10_000),
  }),
);
