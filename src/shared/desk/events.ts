// Everything that the journal holds. Stored days must open in every later version: add, but never change.
import type { CapEstimate } from '../forecast/types';
import type { IsoDate } from '../market/dates';
import type { Phase } from '../market/phases';
import type { Command } from '../protocol/commands';
import type { MarketData } from '../protocol/market-data';
import type { QuoteState, Report } from '../protocol/reports';
import type { DayRules } from '../rulebook/day-rules';
import type { Stamp } from './stamp';

export type Mode = 'practice' | 'live';

/** What a session learns from its venue, in the venue's order. */
export type VenueEvent =
  | (Report & { stream: string })
  | MarketData
  // The venue vouches that the terminal has every report before `venueUs`.
  | { kind: 'confirmed'; venueUs: number }
  // The venue's own list of the firm's quotes. `gap`: reports since the last confirmation are lost for good.
  | {
      kind: 'snapshot';
      venueUs: number;
      stream: string;
      lastSeq: number;
      phase: Phase;
      quotes: QuoteState[];
      gap: boolean;
    };

/** What the terminal itself does or decides. */
export type LocalEvent =
  | { kind: 'dayOpened'; date: IsoDate; mode: Mode; participant: string; rules: DayRules; engine: string }
  | { kind: 'started'; engine: string }
  | { kind: 'link'; state: 'up' | 'down'; reason: string }
  | Command
  // A command that the terminal's own checks stopped.
  | { kind: 'refused'; isin: string; quoteId?: string; trader: string; reason: string }
  // A recorded command that never left, or that the venue never answered.
  | { kind: 'abandoned'; requestId: string; reason: string }
  | { kind: 'badMessage'; from: 'venue' | 'renderer'; reason: string }
  | { kind: 'recording'; state: 'failed' | 'resumed'; reason: string }
  | { kind: 'estimate'; isin: string; estimate: CapEstimate; engine: string };

export type DeskEvent = (VenueEvent | LocalEvent) & Omit<Stamp, 'kind'>;
export type EventOf<Kind extends DeskEvent['kind']> = Extract<DeskEvent, { kind: Kind }>;
