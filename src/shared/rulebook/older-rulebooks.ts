// Rulebooks that are never chosen by date: they apply only where a user names or adopts them.
import finnishBonds from '../../../resources/instruments/2011-11-01.json';
import cashDomestic from '../../../resources/rulebooks/mts-cash-domestic-2018.json';
import finland from '../../../resources/rulebooks/mts-finland-2011.json';
import { instrumentListSchema, type InstrumentList } from '../market/instrument';
import { rulebookSchema, type Rulebook } from './schema';

/** `list` is the rulebook's own, where its source has one. */
export const OLDER_RULEBOOKS: readonly { rulebook: Rulebook; list?: InstrumentList }[] = [
  { rulebook: rulebookSchema.parse(cashDomestic) },
  { rulebook: rulebookSchema.parse(finland), list: instrumentListSchema.parse(finnishBonds) },
];
