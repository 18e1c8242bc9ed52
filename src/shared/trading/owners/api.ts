import { z } from 'zod';
import type { EpochUs } from '../../market/time';
import { method, NO_PARAMS, topic } from '../../protocol/channel';
import { idSchema } from '../../protocol/fields';
import { typed } from '../../protocol/params';
import { OWNER_FACTS } from './facts';

export interface HandOver {
  from: string;
  to: string;
  untilUs: EpochUs;
  isins: string[];
}

export interface OwnersView {
  /** The trader at this workstation. */
  trader: string;
  /** By ISIN. `holder` is the owner, or whoever the bond has been handed to. */
  bonds: Record<string, { owner: string; holder: string }>;
  /** What the trader holds now. */
  mine: string[];
  /** Those in force, oldest first. */
  handOvers: HandOver[];
}
export const ownersTopic = topic<OwnersView>('owners');

export const nameOwner = method('nameOwner', OWNER_FACTS.ownerNamed);
/** All that the trader holds, until a time of today. */
export const handOverBonds = method('handOverBonds', z.object({ to: idSchema, until: typed }));
export const takeBackBonds = method('takeBackBonds', NO_PARAMS);
