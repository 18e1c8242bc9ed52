// Who looks after which bond, as the firm log and the day's journal record it.
import { z } from 'zod';
import { epochUsSchema } from '../../market/time';
import { idSchema } from '../../protocol/fields';
import { isins } from '../../protocol/params';

export const OWNER_FACTS = {
  /** Null leaves the bonds with no owner. */
  ownerNamed: z.object({ isins, owner: idSchema.nullable() }),
  /** On the one day that it names. `from` is a trader's code, which its author's login need not be. */
  bondsHandedOver: z.object({ isins, from: idSchema, to: idSchema, untilUs: epochUsSchema }),
  /** Ends a trader's hand-overs early. */
  bondsTakenBack: z.object({ isins, by: idSchema }),
};
type OwnerKind = keyof typeof OWNER_FACTS;
export const OWNER_KINDS = Object.keys(OWNER_FACTS) as OwnerKind[];

export type OwnerEvent = {
  [Kind in OwnerKind]: { kind: Kind; trader: string } & z.infer<(typeof OWNER_FACTS)[Kind]>;
}[OwnerKind];
