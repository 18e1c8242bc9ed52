// What a participant asks of the venue. Each is answered by a report with the same `requestId`.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';
import { decimalSchema, positiveSchema } from '../market/units';
import { idSchema, requestFields, tradeSideSchema, wireSideSchema } from './fields';
import { SERVICE_COMMANDS } from './services';

const quoteRequest = { ...requestFields, isin: isinSchema, quoteId: idSchema };

export const commandSchema = z.discriminatedUnion('kind', [
  // Enters the quote, or replaces the firm's quote with that ISIN and id, whoever sent it.
  z.object({
    kind: z.literal('enterQuote'),
    ...quoteRequest,
    bid: wireSideSchema.nullable(),
    ask: wireSideSchema.nullable(),
    marketMaking: z.boolean(),
    /** The last report that the sender had seen. A later fill or pull of the quote makes the venue refuse. */
    asOfSeq: z.int().nonnegative(),
  }),
  z.object({ kind: z.literal('suspendQuote'), ...quoteRequest }),
  z.object({ kind: z.literal('resumeQuote'), ...quoteRequest }),
  z.object({ kind: z.literal('withdrawQuote'), ...quoteRequest }),
  z.object({
    kind: z.literal('sendOrder'),
    ...requestFields,
    isin: isinSchema,
    orderType: z.enum(['fillAndKill', 'fillOrKill']),
    side: tradeSideSchema,
    limit: decimalSchema,
    size: positiveSchema,
  }),
  // Removes the firm's quotes, suspended ones too: all of them, or those within both limits given.
  z.object({
    kind: z.literal('pull'),
    ...requestFields,
    isins: z.array(isinSchema).max(5000).optional(),
    ofTrader: idSchema.optional(),
  }),
  ...SERVICE_COMMANDS,
]);
export type Command = z.infer<typeof commandSchema>;
export type CommandOf<Kind extends Command['kind']> = Extract<Command, { kind: Kind }>;

export const COMMAND_KINDS: ReadonlySet<string> = new Set(
  commandSchema.options.map(({ shape }) => shape.kind.value),
);
