// The WebSocket protocol between a terminal and a venue: one JSON object a text message.
import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { instrumentSchema } from '../market/instrument';
import { phaseSchema } from '../market/phases';
import { epochUsSchema } from '../market/time';
import { commandSchema } from './commands';
import { idSchema, wordsSchema } from './fields';
import { marketDataSchema } from './market-data';
import { fillSchema, quoteStateSchema, reportSchema } from './reports';
import { SERVICE_PRACTICE_CONTROLS } from './services';

export const PROTOCOL_VERSION = 1;
/** Each side speaks at least this often, in monotonic time. */
export const HEARTBEAT_MS = 1000;
/** A side that hears nothing for this long drops the link. */
export const SILENCE_LIMIT_MS = 10_000;
/** Why a link is shown as down although it is still open. */
export const GONE_SILENT = 'The venue has gone silent';
export const LOGGED_OUT = 'The terminal logged out';
export const MAX_SPEED = 600;
export const MAX_SNAPSHOT_FILLS = 5000;
export const MAX_VENUE_MESSAGE_BYTES = 4 * 1024 * 1024;
export const MAX_TERMINAL_MESSAGE_BYTES = 128 * 1024;

export const practiceControlSchema = z.discriminatedUnion('action', [
  z.object({ action: z.literal('setClock'), paused: z.boolean(), speed: z.number().min(1).max(MAX_SPEED) }),
  // Runs out what is left of the day, then starts the next trading day.
  z.object({ action: z.literal('nextDay') }),
  // The simulated colleague quotes for the firm from another system.
  z.object({ action: z.literal('setColleague'), quoting: z.boolean() }),
  ...SERVICE_PRACTICE_CONTROLS,
]);
export type PracticeControl = z.infer<typeof practiceControlSchema>;

export const terminalMessageSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('logon'),
    protocol: z.int(),
    participant: idSchema,
    secret: z.string().max(200),
    /** Where the terminal's records end. The venue resends what follows, or all of another stream. */
    resume: z.object({ stream: idSchema, lastSeq: z.int().nonnegative() }).nullable(),
    cancelOnDisconnect: z.boolean(),
    /** The same at each logon of one terminal, whose earlier link it ends. The firm's other terminals stay. */
    terminal: idSchema.optional(),
  }),
  // Numbered from 1 on each connection, and never sent again: a late command is a stale one.
  z.object({ type: z.literal('command'), seq: z.int().positive(), command: commandSchema }),
  z.object({ type: z.literal('resend'), fromSeq: z.int().positive() }),
  // Says that a frame is dealt with. A fast practice clock waits for these.
  z.object({ type: z.literal('ack'), frame: z.int().positive() }),
  z.object({ type: z.literal('ping'), token: z.number() }),
  z.object({ type: z.literal('practice'), control: practiceControlSchema }),
  z.object({ type: z.literal('logout') }),
]);
export type TerminalMessage = z.infer<typeof terminalMessageSchema>;

const practiceStatusSchema = z.object({
  paused: z.boolean(),
  speed: z.number(),
  /** The speed reached, where load holds the clock under `speed`. */
  slowedTo: z.number().nullable(),
  /** Running at full speed to a set time: the first morning, or the rest of a day. */
  skipping: z.boolean(),
  colleagueQuoting: z.boolean(),
});
export type PracticeStatus = z.infer<typeof practiceStatusSchema>;

export const venueMessageSchema = z.discriminatedUnion('type', [
  // Accepts a logon, and starts each later day. Resent frames and a snapshot follow.
  z.object({
    type: z.literal('day'),
    protocol: z.int(),
    /** Names this firm's run of numbered reports for this day. */
    stream: idSchema,
    date: dateSchema,
    nowUs: epochUsSchema,
    instruments: z.array(instrumentSchema).max(5000),
    /** Whom to call when the venue does not answer. */
    contact: wordsSchema,
    /** True from a practice venue, whose days must never enter the real records. */
    simulated: z.boolean().optional(),
  }),
  // Also the heartbeat. It vouches that every report before `nowUs` is numbered `lastSeq` or lower.
  z.object({
    type: z.literal('frame'),
    /** From 1 on each connection. */
    frame: z.int().positive(),
    nowUs: epochUsSchema,
    lastSeq: z.int().nonnegative(),
    reports: z.array(reportSchema),
    market: z.array(marketDataSchema),
    practice: practiceStatusSchema.optional(),
  }),
  // Ends every resend: the firm's live and suspended quotes as they stand after report `lastSeq`.
  z.object({
    type: z.literal('snapshot'),
    nowUs: epochUsSchema,
    lastSeq: z.int().nonnegative(),
    phase: phaseSchema,
    quotes: z.array(quoteStateSchema),
    /** The day's latest fills as they were first sent, to reconcile trades with. */
    fills: z.array(fillSchema).max(MAX_SNAPSHOT_FILLS).optional(),
  }),
  z.object({ type: z.literal('pong'), token: z.number() }),
  // A message was not understood. The link stays up.
  z.object({ type: z.literal('refused'), reason: wordsSchema }),
  // The venue closes the link after this. `final`: logging on again the same way is pointless.
  z.object({ type: z.literal('logout'), reason: wordsSchema, final: z.boolean() }),
]);
export type VenueMessage = z.infer<typeof venueMessageSchema>;
