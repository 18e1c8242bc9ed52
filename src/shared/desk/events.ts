// Everything that the journal holds. Stored days must open in every later version: add freely, but change a
// kind only with an upgrader in versions.ts.
import type { CapEstimate, Carried } from '../obligations/forecast/types';
import type { IsoDate } from '../market/dates';
import type { Phase } from '../market/phases';
import type { EpochUs } from '../market/time';
import type { Exemption } from '../obligations/exemption';
import type { Command } from '../protocol/commands';
import type { MarketData } from '../protocol/market-data';
import type { QuoteState, Report, ReportOf, VenueFigures } from '../protocol/reports';
import type { DayRules } from '../rulebook/day-rules';
import type { SetAsideEvent } from './set-aside';
import type { Stamp } from './stamp';
import type { Appetite } from '../obligations/forecast/appetite';

export type Mode = 'practice' | 'live';

/** The FIX message behind a report. */
export interface Origin {
  /** One session's run of sequence numbers. */
  sequence: string;
  /** The first message to ask for, should the records end with this report. */
  nextSeq: number;
  /** For a quote: the name that its fills will bear. */
  name?: string;
}

export type ListedTrade = Pick<ReportOf<'fill'>, 'tradeId' | 'isin' | 'side' | 'price' | 'size'>;

/** What a session learns from its venue, in the venue's order. */
export type VenueEvent =
  // `recovered`: the report itself was lost, and the fill comes from the venue's list of trades.
  | (Report & { stream: string; origin?: Origin; recovered?: boolean })
  | MarketData
  // The venue vouches that the terminal has every report before `venueUs`.
  | { kind: 'confirmed'; venueUs: EpochUs }
  // Reports since the last confirmation are lost for good. Nothing counts until the next snapshot.
  | { kind: 'gap'; venueUs: EpochUs; reason: string }
  // The venue's own list of the firm's quotes.
  | {
      kind: 'snapshot';
      venueUs: EpochUs;
      stream: string;
      lastSeq: number;
      phase: Phase;
      quotes: QuoteState[];
      /** The venue gave no list, so these are only the quotes reported since the last gap. */
      partial?: boolean;
      /** The venue's list of the firm's trades from `fromUs` on. */
      trades?: { fromUs: EpochUs; list: ListedTrade[] };
    };

export type ExemptionState = 'proposed' | 'notified' | 'accepted' | 'declined' | 'withdrawn';

/** A fact names the day that it concerns, which may be earlier than the file that holds it. */
export type Fact =
  | {
      kind: 'exemption';
      id: string;
      date: IsoDate;
      state: ExemptionState;
      exemption: Exemption;
      trader: string;
    }
  | { kind: 'reportImported'; date: IsoDate; rows: VenueFigures[]; file: string; trader: string }
  // Takes every import off the desk, since one was withdrawn. Those that stand follow it.
  | { kind: 'importsCleared'; date: IsoDate; facts: string[] };

/** Filled in by `app/feature-events.ts`, since the fold does not know its features. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FeatureEvents {}

/** What the terminal itself does or decides. */
export type LocalEvent =
  | Command
  | Fact
  | FeatureEvents[keyof FeatureEvents]
  | {
      kind: 'dayOpened';
      mode: Mode;
      participant: string;
      contact: string;
      rules: DayRules;
      engine: string;
      venueName?: string;
    }
  | { kind: 'rulesChanged'; rules: DayRules; reason: string }
  // The first release recorded no `before`.
  | { kind: 'settingChanged'; name: string; value: unknown; before?: unknown; trader: string }
  | { kind: 'appetite'; appetite: Appetite; trader: string }
  | { kind: 'started'; engine: string }
  // A logon names the venue again, since the connection may be changed during a day.
  | { kind: 'link'; state: 'up' | 'down'; reason: string; venueName?: string }
  // A command that the terminal's own checks stopped.
  | {
      kind: 'refused';
      isin?: string;
      quoteId?: string;
      trader: string;
      algorithm: string | null;
      reason: string;
    }
  // A command that the venue has not answered in time.
  | { kind: 'overdue'; requestId: string }
  // A recorded command that never left, or that the venue turned out not to have received.
  | { kind: 'abandoned'; requestId: string; reason: string }
  | SetAsideEvent
  | { kind: 'badMessage'; from: string; reason: string }
  | { kind: 'recording'; state: 'failed' | 'resumed'; reason: string }
  // `market` is the typical other maker's spread at the time.
  | { kind: 'estimate'; isin: string; estimate: CapEstimate | null; market: number | null; engine: string }
  // By ISIN and then by scheme.
  | { kind: 'monthCarried'; carried: Record<string, Record<string, Carried>> };

/** `fact` is the id of the firm log's fact that the event repeats. */
export type DeskEvent = (VenueEvent | LocalEvent) & Omit<Stamp, 'kind'> & { fact?: string };
export type EventOf<Kind extends DeskEvent['kind']> = Extract<DeskEvent, { kind: Kind }>;
