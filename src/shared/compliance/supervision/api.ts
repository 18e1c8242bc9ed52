// The supervisor's screen.
import { z } from 'zod';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { OutlookState } from '../../obligations/forecast/types';
import { method, NO_PARAMS, topic } from '../../protocol/channel';
import type { InstrumentStatus, WorkstationStatus } from './status';

/** A workstation reports every second. */
export const SILENT_AFTER_MS = 10_000;

/** `waiting` is for the link to the venue, and `sent` for the venue's answer. `cannot`: it has no link that pulls. */
export interface PullAnswer {
  state: 'waiting' | 'sent' | 'confirmed' | 'failed' | 'cannot';
  /** How many the venue removed. */
  quotes: number;
  words: string;
}

/** With no answer: `asked` of one that is reporting, `unreached` of one that is not, `lapsed` once it is too late. */
export type PullOutcome = PullAnswer['state'] | 'asked' | 'unreached' | 'lapsed' | 'notRunning';

export interface WorkstationView {
  id: string;
  name: string;
  login: string;
  presence: 'reporting' | 'silent' | 'closed';
  /** Zero while it is reporting. */
  silentSeconds: number;
  /** As last reported. Null where that cannot be read. */
  status: WorkstationStatus | null;
  pull: (Omit<PullAnswer, 'state'> & { outcome: PullOutcome }) | null;
}

export interface FirmInstrument extends InstrumentStatus {
  /** The workstation whose figures these are. */
  seenBy: string;
  /** That workstation is silent, closed or off the venue, so they may have changed. */
  stale: boolean;
}

export interface FirmGroup {
  group: string;
  instruments: number;
  countingNow: number;
  stale: number;
  states: Partial<Record<OutlookState, number>>;
}

export interface FirmAlert {
  title: string;
  atUs: EpochUs;
  workstations: string[];
  stale: boolean;
}

export interface FirmPull {
  by: string;
  atUs: EpochUs;
  /** Until it lapses; zero after that. */
  secondsLeft: number;
  confirmed: number;
  /** Workstations that should have confirmed, and have not. */
  unconfirmed: number;
  quotes: number;
}

export interface SupervisionView {
  workstations: WorkstationView[];
  date: IsoDate | null;
  groups: FirmGroup[];
  /** The worst first. */
  instruments: FirmInstrument[];
  alerts: FirmAlert[];
  /** The latest of the past day. */
  pull: FirmPull | null;
  /** Why the database is not being read, and for how long. All the rest is then as old. */
  fault: { words: string; seconds: number | null } | null;
}

/** Null until the database has answered or failed. */
export const supervisionTopic = topic<SupervisionView>('supervision');

export const pullFirm = method('pullFirm', NO_PARAMS);
export const removeWorkstation = method('removeWorkstation', z.object({ id: z.string().max(100) }));
