// The Rules screen's topics and methods.
import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import type { InstrumentList } from '../../market/instrument';
import type { EpochUs } from '../../market/time';
import type { Readings } from '../../rulebook/readings';
import type { Rulebook } from '../../rulebook/schema';
import { ruleDraftSchema } from './drafts';
import type { DayPreview } from './preview';
import { method, NO_PARAMS, topic } from '../../protocol/channel';

/** One class under one scheme, or under none. */
export interface ClassView {
  market: string;
  name: string;
  scheme: string;
  group: string;
  unit: string;
  window: string;
  minSize: string;
  cap: string;
}

export interface ListedView {
  isin: string;
  description: string;
  group: string;
  maturity: IsoDate;
  status: 'Obligated' | 'Matured' | 'Not assigned' | 'No working day';
  minSize: string | null;
  /** Of its group's ratio that day. */
  share: number | null;
}

export interface RulesView {
  date: IsoDate;
  /** One for each market in force. */
  rulebooks: Rulebook[];
  readings: Readings;
  country: string | null;
  classes: ClassView[];
  instruments: ListedView[];
  /** Why they may be out of date. */
  notices: string[];
  /** Newest first. `from` is the first recorded day that it can have changed. */
  history: { words: string; from: IsoDate; atUs: EpochUs; trader: string; reason: string }[];
}

/** Without a date: the rules that a change would now apply to. `revision` only makes the screen ask again. */
export const rulesInForce = method(
  'rulesInForce',
  z.object({ date: dateSchema.optional(), revision: z.number().optional() }),
).returns<RulesView | null>();

export interface RulePreview {
  words: string;
  firstDay: IsoDate;
  /** Set where it also holds on the earlier days from this one that have no day file. */
  reachesBackTo: IsoDate | null;
  /** Today's figures are scored again from the start of the day. */
  rescoresToday: boolean;
  effects: string[];
  /** The latest recorded days, newest first. */
  days: DayPreview[];
}

export const previewRuleChange = method(
  'previewRuleChange',
  z.object({ draft: ruleDraftSchema }),
).returns<RulePreview>();
export const changeRules = method(
  'changeRules',
  z.object({ draft: ruleDraftSchema, reason: z.string().trim().min(1, 'say why, for the record').max(500) }),
);

/** Lists that were read from a file, and wait for their preview. */
export const waitingListsTopic = topic<InstrumentList[]>('waitingLists');
export const discardWaitingLists = method('discardWaitingLists', NO_PARAMS);
