import type { ExemptionState } from '../../desk/events';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { DayRules } from '../../rulebook/day-rules';
import type { PeerEdits } from '../conduct/edits';
import type { PeerFigure } from '../../obligations/reported';

type LoggedSide = [price: Micros, size: Micros, hiddenSize?: Micros] | null;

/** One row of an imported log. A list rather than an object, because a day can have a million. */
export type LoggedChange = [
  atUs: EpochUs,
  quoteId: string,
  marketMaking: boolean,
  bid: LoggedSide,
  ask: LoggedSide,
  venue?: string,
  undetermined?: true,
];

/** Another maker's best-hours spread, in the scheme's unit. */
export interface PeerSpread extends PeerFigure {
  isin: string;
  participant: string;
}

export type PeriodsEvent =
  // A log that is complete up to `untilUs` for the instruments in `quotes`. A large day comes in several.
  | {
      kind: 'logImported';
      /** The date again, by which the journal finds a day's logs without reading them. */
      id: IsoDate;
      date: IsoDate;
      file: string;
      trader: string;
      untilUs: EpochUs;
      /** For a day that the terminal has no records of. */
      rules: DayRules;
      quotes: Record<string, LoggedChange[]>;
      /** Those that it speaks for; all unless given. */
      venues?: string[] | undefined;
    }
  // What went with a step of an exemption: the notice as sent, or the venue's answer.
  | { kind: 'exemptionNote'; id: string; date: IsoDate; state: ExemptionState; text: string; trader: string }
  // The other makers' spreads on one day, from which its caps follow.
  | { kind: 'peersImported'; date: IsoDate; rows: PeerSpread[]; file: string; trader: string }
  | { kind: 'peerEdits'; peers: PeerEdits; trader: string };
