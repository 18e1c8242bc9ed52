// Who looks after which bond, as the firm log and the day's journal record it.
import { z } from 'zod';
import { epochUsSchema } from '../../market/time';
import { idSchema } from '../../protocol/fields';
import { isins } from '../../protocol/params';

export const OWNER_FACTS = {
  /** Null leaves the bonds with no owner. */
  ownerNamed: z.object({ isins, owner: idSchema.nullable() }),
  /** From its author, on the one day that it names. `untilUs` is in the market's time. */
  bondsHandedOver: z.object({ isins, to: idSchema, untilUs: epochUsSchema }),
  /** Ends its author's hand-overs early. */
  bondsTakenBack: z.object({ isins }),
};
type OwnerKind = keyof typeof OWNER_FACTS;
export const OWNER_KINDS = Object.keys(OWNER_FACTS) as OwnerKind[];

export type OwnerEvent = {
  [Kind in OwnerKind]: { kind: Kind; trader: string } & z.infer<(typeof OWNER_FACTS)[Kind]>;
}[OwnerKind];
