// What a workstation tells the firm's database about itself. The supervisor's terminal checks it as it would a file.
import { z } from 'zod';
import { ANSWERS, countingNow } from '../../desk/counting';
import type { Desk } from '../../desk/desk';
import { monitorOf, nextStepOf } from '../../desk/monitor';
import { dateSchema } from '../../market/dates';
import { epochUsSchema, SECOND_US } from '../../market/time';
import { figuresOf } from '../../obligations/evidence';
import { OUTLOOK_STATES } from '../../obligations/forecast/types';
import { BASES } from '../../obligations/forecast/figure';
import { timeBasis } from '../../obligations/forecast/shown';

export const MAX_ALERTS = 30;

const words = z.string().max(2000);
const count = z.int().nonnegative();

export const statusSchema = z.object({
  trader: words,
  /** Null on the built-in practice market, which no other workstation shares. */
  connection: words.nullable(),
  /** `none`: no link is wanted. */
  link: z.object({ state: z.enum(['up', 'down', 'none']), reason: words }),
  recording: z.object({ state: z.enum(['recording', 'sealed', 'failed', 'off']), reason: words }),
  canPull: z.boolean(),
  /** This trader's, and all of the firm's that the venue reports here. */
  liveQuotes: z.object({ own: count, firm: count }),
  alerts: z.array(z.object({ title: words, atUs: epochUsSchema })).max(MAX_ALERTS),
});
export type WorkstationStatus = z.infer<typeof statusSchema>;

const instrumentSchema = z.object({
  isin: words,
  description: words,
  group: words,
  counting: z.object({ answer: z.enum(ANSWERS), label: words }),
  /** Of the scheme that binds. */
  scheme: words,
  state: z.enum(OUTLOOK_STATES),
  partial: z.boolean(),
  countedUs: z.number(),
  /** Of `countedUs`. */
  basis: z.enum(BASES).default('estimate'),
  requiredUs: z.number(),
  /** Whatever the cap, so that workstations with different estimates can be compared. */
  quotedUs: z.number(),
  unobservedUs: z.number(),
  nextStep: words,
});
export type InstrumentStatus = z.infer<typeof instrumentSchema>;

/** Null while no day is open. */
export const obligationsSchema = z
  .object({ date: dateSchema, instruments: z.array(instrumentSchema).max(5000) })
  .nullable();
export type Obligations = z.infer<typeof obligationsSchema>;

export function instrumentStatus(desk: Desk, isin: string): InstrumentStatus | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { situation, outlook } = monitor.binding;
  const { answer, label } = countingNow(desk, isin).overall;
  return {
    isin,
    description: desk.describe(isin),
    group: situation.obligation.listing.group,
    counting: { answer, label },
    scheme: outlook.title,
    state: outlook.state,
    partial: outlook.partial ?? false,
    countedUs: outlook.countedUs,
    basis: timeBasis(monitor.binding),
    requiredUs: outlook.requiredUs,
    quotedUs: figuresOf(monitor.schemes[0].evidence).quotedSeconds * SECOND_US,
    unobservedUs: situation.unobservedUs,
    nextStep: nextStepOf(monitor).words,
  };
}
