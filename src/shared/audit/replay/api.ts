import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import { isinSchema } from '../../market/instrument';
import type { Span } from '../../market/spans';
import { epochUsSchema, type EpochUs } from '../../market/time';
import type { SchemeDay } from '../../obligations/results';
import { readingsSchema, type Readings } from '../../rulebook/readings';
import type { ForecastVerdict } from '../../compliance/verdicts/verdict';
import { method, NO_PARAMS, topic } from '../../protocol/channel';

export const REPLAY_SPEEDS = [0.5, 1, 2, 5, 10, 30, 100, 300, 1000] as const;

export interface ReplayDay {
  date: IsoDate;
  folder: string;
  sealed: boolean;
  entries: number;
}

export interface ReplayView extends Pick<ReplayDay, 'date' | 'folder'> {
  span: Span;
  atUs: EpochUs;
  /** Of the last event shown. */
  position: number;
  /** The day's end is shown with later facts and every workstation, which change what the trader saw. */
  hindsight: boolean;
  playing: boolean;
  speed: number;
  /** The event that the last step landed on, in words. */
  stepped: string | null;
  /** Why playing stopped by itself. */
  fault: string | null;
}
/** Null while this window shows no replay. */
export const replayTopic = topic<ReplayView>('replay');

export interface ReplayMark {
  kind: 'fill' | 'alert';
  atUs: EpochUs;
  position: number;
  isin: string | null;
  words: string;
}

export interface Timeline {
  marks: ReplayMark[];
  /** For each obligated instrument, the share of each `bucketUs` from `fromUs` on in which its quote did not count. */
  lost: { fromUs: EpochUs; bucketUs: number; shares: Record<string, number[]> };
}

/** A verdict on record that today's code would not have given. It holds until that instrument's next. */
export interface Revision extends Span {
  isin: string;
  description: string;
  engine: string;
  seen: ForecastVerdict;
  today: ForecastVerdict | null;
}

export interface WhatIf {
  readings: Readings;
  rows: { recorded: SchemeDay; supposed: SchemeDay }[];
}

export const replayDays = method('replayDays', NO_PARAMS).returns<ReplayDay[]>();
export const openReplay = method(
  'openReplay',
  z.object({
    date: dateSchema,
    folder: z.string().max(4096).optional(),
    atUs: epochUsSchema.optional(),
    position: z.int().positive().optional(),
  }),
);
export const closeReplay = method('closeReplay', NO_PARAMS);
export const controlReplay = method(
  'controlReplay',
  z.discriminatedUnion('action', [
    z.object({ action: z.literal('play'), playing: z.boolean() }),
    z.object({ action: z.literal('speed'), speed: z.number().min(0.5).max(1000) }),
    z.object({ action: z.literal('seek'), atUs: epochUsSchema }),
    z.object({ action: z.literal('seekEntry'), position: z.int().positive() }),
    // By the terminal's clock, as typed.
    z.object({ action: z.literal('goTo'), time: z.string().max(20) }),
    z.object({
      action: z.literal('step'),
      by: z.union([z.literal(1), z.literal(-1)]),
      marketData: z.boolean(),
    }),
  ]),
);
export type ReplayControl = z.infer<typeof controlReplay.params>;

/** These three concern the day being replayed; naming it makes the page ask again when it changes. */
const replayed = z.object({ date: dateSchema, folder: z.string().max(4096) });
export const replayTimeline = method('replayTimeline', replayed).returns<Timeline>();
export const replayRevisions = method('replayRevisions', replayed).returns<Revision[]>();

const suppositionSchema = z.object({
  readings: readingsSchema.nullable(),
  /** Every known cap is moved by this many percent. */
  capChangePct: z.number().min(-100).max(1000),

  /** As typed, by scheme; an empty one is left alone. */

  caps: z.object({ isin: isinSchema, typed: z.record(z.string().max(100), z.string().max(40)) }).nullable(),
});
export type Supposition = z.infer<typeof suppositionSchema>;
export const replayWhatIf = method(
  'replayWhatIf',
  replayed.extend(suppositionSchema.shape),
).returns<WhatIf>();
