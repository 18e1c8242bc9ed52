// Limits, halts, the venue's notices, and drills.
import { z } from 'zod';
import type { Limit } from '../../rulebook/circuit-breakers';
import type { Halt } from './slice';
import { isinSchema } from '../../market/instrument';
import type { QuotedIn } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import { drillSchema } from '../../protocol/drills';
import { method, topic } from '../../protocol/channel';
import { setting } from '../../protocol/setting';

export interface HaltView extends Halt {
  description: string;
  /** The type, in words. */
  title: string;
  /** What it does to the obligations. */
  effect: string;
  /** Once it has ended, the firm's quotes that it suspended and that are still so. */
  quotesToResume: string[];
}

export interface LimitView extends Pick<Limit, 'type' | 'against'> {
  /** As the instrument is quoted. A trade at `low` or `high` passes. */
  reference: string;
  low: string;
  high: string;
  threshold: string;
}

export interface LimitsView {
  quotedIn: QuotedIn;
  limits: LimitView[];
  /** Why a limit is missing, or halts nothing. */
  notes: string[];
  halt: HaltView | null;
}
/** The key of this and the next topic is an ISIN. */
export const limitsTopic = topic<LimitsView>('limits');
/** The running halt in a few words; null without one. */
export const haltedTopic = topic<string>('halted');

export interface NoticeView {
  noticeId: string;
  atUs: EpochUs;
  title: string;
  text: string;
  effect: string;
}

export interface NoticesView {
  /** Both newest first. */
  halts: HaltView[];
  notices: NoticeView[];
  suspended: boolean;
  messagesPerSecond: number | null;
}
export const noticesTopic = topic<NoticesView>('notices');

export const startDrill = method('startDrill', z.object({ drill: drillSchema, isin: isinSchema.optional() }));

/** The notices that were dismissed, by time and id: ids start again each day. */
export const seenNoticesSetting = setting(
  'seenNotices',
  z.object({ keys: z.array(z.string()).default([]) }),
  {
    recorded: false,
  },
);
