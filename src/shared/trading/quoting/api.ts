import { z } from 'zod';
import { dateSchema } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { Status } from './events';
import { PLAN_FIELDS, planSchema, type Plan } from './plan';
import { scheduledEventSchema, type ScheduledEvent } from './schedule';
import { certificateSchema, type Certificate } from './settings';
import type { FirmPrice } from './slice';
import { method, NO_PARAMS, topic } from '../../protocol/channel';
import { isins, steps, typed } from '../../protocol/params';

export interface AutomaticView extends Omit<Status, 'state'> {
  isin: string;
  /** Only a person resumes what is `suspended`. */
  state: Status['state'] | 'suspended';
  /** Suspended by an event, not by a person's choice for this instrument. */
  interrupted?: boolean;
}

/** The key is an ISIN; null where the instrument is not quoted automatically. */
export const automaticTopic = topic<AutomaticView>('automatic');
export const allAutomaticTopic = topic<AutomaticView[]>('allAutomatic');

export interface AutomaticDetailView extends AutomaticView {
  plan: Plan;
  /** The reference now, as quoted. */
  level: string | null;
  /** Newest first. */
  history: { atUs: EpochUs; words: string }[];
}
export const automaticDetailTopic = topic<AutomaticDetailView>('automaticDetail');

/** Starts all of them or none, also where they were suspended, and takes over the quote that stands there. */
export const startAutomatic = method('startAutomatic', z.object({ isins, plan: planSchema }));

/** Takes only `fields` of the plan into the rows that have one. It starts and resumes nothing. Returns those rows. */
export const changeAutomatic = method(
  'changeAutomatic',
  z.object({ isins, plan: planSchema, fields: z.array(z.enum(PLAN_FIELDS)) }),
).returns<string[]>();

/** Returns those of `isins` that are quoted automatically; without `isins`, it acts on all. */
export const controlAutomatic = method(
  'controlAutomatic',
  z.object({ isins: isins.optional(), action: z.enum(['suspend', 'resume', 'stop']) }),
).returns<string[]>();

/** Moves sides by price steps (positive is dearer) or the size by size steps. Returns the running ones that it changed. */
export const adjustAutomatic = method(
  'adjustAutomatic',
  z.object({ isins, bidSteps: steps, askSteps: steps, sizeSteps: steps }),
).returns<string[]>();

export interface FirmPriceView {
  isin: string;
  description: string;
  /** As quoted. */
  mid: string;
  bid?: string;
  ask?: string;
  /** Its yield less that of the market's mid. */
  fromMarketBp: number | null;
}

/** `outside` says why a price is outside the collar, and so not followed. */
export const firmPricesTopic =
  topic<(FirmPriceView & Pick<FirmPrice, 'source' | 'atUs'> & { stale: boolean; outside: string | null })[]>(
    'firmPrices',
  );

export type PastedLine = { line: number; text: string } & ({ price: FirmPriceView } | { fault: string });

/** `unit` says what the numbers are, where the block has no heading that does. */
const block = z.object({ text: z.string().max(500_000), unit: z.enum(['quoted', 'price', 'yield']) });
export type PasteUnit = z.infer<typeof block>['unit'];

export const previewPaste = method('previewPaste', block).returns<PastedLine[]>();
/** Takes the lines that the preview showed without a fault, and returns how many. */
export const pastePrices = method('pastePrices', block).returns<number>();

export interface ElsewhereView {
  isin: string;
  description: string;
  /** Millions, negative where short. */
  nominal: string;
  atUs: EpochUs;
  stale: boolean;
  /** Why it is not followed. */
  doubt: string | null;
}
export const elsewhereTopic = topic<ElsewhereView[]>('positionsElsewhere');

/** Today's and later ones, by their start. */
export const scheduleTopic = topic<ScheduledEvent[]>('schedule');

const eventDraft = scheduledEventSchema
  .pick({ title: true, scope: true, widenPct: true })
  .extend({ date: dateSchema, from: typed, to: typed });
/** Returns its id. */
export const scheduleEvent = method('scheduleEvent', eventDraft).returns<string>();
export const cancelEvent = method('cancelEvent', scheduledEventSchema.pick({ id: true }));

export interface EventCost {
  /** Those that it covers and that are quoted automatically now. */
  bonds: number;
  /** Those that it covers and will not touch. */
  byHand: number;
  /** Of the time that can still count today, in the bond that loses most. */
  takenUs: number;
  /** The least time then left over what the advice needs. Null where no bond needs more. */
  spareUs: number | null;
  /** The bonds whose best possible day it lowers. */
  shortDays: string[];
}
/** For an event of today. `id` names it where it is scheduled already. */
export const previewEvent = method(
  'previewEvent',
  eventDraft
    .pick({ scope: true, from: true, to: true })
    .extend({ id: scheduledEventSchema.shape.id.optional() }),
).returns<EventCost>();

export interface PriceFeedView {
  /** Null while it is off, or could not start. */
  address: string | null;
  fault: string | null;
  hasToken: boolean;
  clients: number;
  accepted: number;
  refused: number;
  lastRefusal: string | null;
}
export const priceFeedTopic = topic<PriceFeedView>('priceFeed');
/** The token is shown this once. Clients of the old one are dropped. */
export const newFeedToken = method('newFeedToken', NO_PARAMS).returns<string>();

export interface CertificationView {
  version: string;
  /** The code that automatic quoting sends; null where the firm has registered none. */
  algorithm: string | null;
  certified: boolean;
  required: boolean;
  certificates: Certificate[];
}
export const certificationTopic = topic<CertificationView>('certification');
export const certifyAlgorithm = method(
  'certifyAlgorithm',
  certificateSchema.pick({ approver: true, evidence: true }),
);
export const revokeCertificate = method('revokeCertificate', NO_PARAMS);
