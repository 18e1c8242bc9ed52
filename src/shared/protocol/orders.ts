// The mid-price book, roles and the grey market.
import { z } from 'zod';
import { instrumentSchema, isinSchema } from '../market/instrument';
import { decimalSchema, positiveSchema } from '../market/units';
import { rolesSchema } from './roles';
import { authorFields, idSchema, numberedFields, requestFields, tradeSideSchema } from './fields';

export const midOrderTypeSchema = z.enum(['midFillAndStore', 'midFillOrKill']);
export type MidOrderType = z.infer<typeof midOrderTypeSchema>;

const midOrder = {
  isin: isinSchema,
  orderType: midOrderTypeSchema,
  side: tradeSideSchema,
  limit: decimalSchema,
  size: positiveSchema,
};

export const ORDER_COMMANDS = [
  z.object({ kind: z.literal('sendMidOrder'), ...requestFields, ...midOrder }),
  // `orderId` is the `requestId` of the order.
  z.object({ kind: z.literal('cancelMidOrder'), ...requestFields, isin: isinSchema, orderId: idSchema }),
] as const;

export const ORDER_REPORTS = [
  // The whole state of one order. It follows the order's fills.
  z.object({
    kind: z.literal('midOrder'),
    ...numberedFields,
    requestId: idSchema.optional(),
    orderId: idSchema,
    ...midOrder,
    filled: decimalSchema,
    // All but the first are final. `tooSmall`: what was left is under the minimum size.
    state: z.enum([
      'resting',
      'filled',
      'killed',
      'tooSmall',
      'cancelled',
      'pulled',
      'disconnected',
      'removed',
      'closed',
    ]),
    ...authorFields,
  }),
  // The instrument trades before it is issued; or its auction is off, and with it all its trades.
  z.object({
    kind: z.literal('greyMarket'),
    ...numberedFields,
    instrument: instrumentSchema,
    auction: z.enum(['announced', 'cancelled']),
  }),
] as const;

export const ORDER_PRACTICE_CONTROLS = [
  // A real venue knows the firm's roles from its admission.
  z.object({ action: z.literal('setRoles'), roles: rolesSchema }),
  // Lists a simulated new bond in the grey market.
  z.object({ action: z.literal('announceAuction') }),
  z.object({ action: z.literal('cancelAuction'), isin: isinSchema }),
] as const;
