// A market's rulebook, in format 2. docs/rulebook.schema.json is made from this.
import { z } from 'zod';
import { CALENDAR_IDS } from '../market/calendars';
import { conventionsSchema } from '../market/coupons';
import { dateSchema } from '../market/dates';
import { currencySchema, instrumentClassSchema } from '../market/instrument';
import { phaseSchema } from '../market/phases';
import { timeOfDaySchema, timeZoneSchema } from '../market/time';
import { positiveSchema } from '../market/units';
import { editRulesSchema, escalationRulesSchema, orderCountsSchema } from './conduct';
import { readingsSchema } from './readings';
import { schemeRulesSchema } from './scheme-schema';
import {
  breakerRulesSchema,
  cancellationRulesSchema,
  lotsSchema,
  midPriceRulesSchema,
  requestRulesSchema,
} from './terms';

export type { CapRule, SpreadUnit } from './scheme-schema';

const calendarSchema = z.enum(CALENDAR_IDS);
const settlementDays = z.int().min(0).max(10);

const classRulesSchema = z.strictObject({
  ...conventionsSchema.shape,
  currency: currencySchema,
  quotedIn: z.enum(['price', 'yield']),
  lots: lotsSchema,
  issuer: z.string().min(1).max(20).optional().describe("Whose risk it is; the ISIN's country unless given"),
  group: z
    .string()
    .min(1)
    .optional()
    .describe('What an assignment list replaces as a whole; its group in the first scheme unless given'),
  calendar: calendarSchema.optional().describe("In place of the market's"),
  midPrice: midPriceRulesSchema.optional().describe('Without it the class has no mid-price book'),
  cleared: z.boolean().optional().describe('The central counterparty takes its trades'),
});
export type ClassRules = z.infer<typeof classRulesSchema>;

export const rulebookSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(2),
  id: z.string().min(1).describe('Reports name the rulebook by it'),
  market: z.string().min(1).max(20).describe('A rulebook replaces only the earlier one of its own market'),
  title: z.string().min(1),
  validFrom: dateSchema,
  validTo: dateSchema.optional(),
  timeZone: timeZoneSchema.describe("The IANA zone of the market's dates, phases, windows and exemptions"),
  calendar: calendarSchema,
  holidays: z.array(dateSchema).optional().describe('Further dates without trading or settlement'),
  settlementDays,
  settlementChanges: z
    .array(z.strictObject({ from: dateSchema, settlementDays }))
    .optional()
    .describe('For trades from a later date, earliest first'),
  phases: z.record(phaseSchema, timeOfDaySchema).describe('When each starts'),
  daysPerYear: positiveSchema.optional().describe('For residual years; 365.25 unless given'),
  classes: z.record(instrumentClassSchema, classRulesSchema),
  schemes: z.array(schemeRulesSchema),
  readings: z
    .strictObject({ commitmentsMethod: readingsSchema.shape.commitmentsMethod })
    .optional()
    .describe("What this rulebook settles, whatever the firm's readings"),
  open: z.array(z.string()).optional().describe('Terms that the sources do not settle, in words'),
  escalation: escalationRulesSchema.optional(),
  sustainableEdits: editRulesSchema.optional(),
  orderCounts: orderCountsSchema.optional(),
  breakers: breakerRulesSchema.optional().describe('Without them no trade is warned of or halted'),
  cancellation: cancellationRulesSchema.optional().describe('Those of MTS Cash Domestic unless given'),
  requests: requestRulesSchema.optional().describe("For requests and registrations; MTS's unless given"),
});
export type Rulebook = z.infer<typeof rulebookSchema>;
