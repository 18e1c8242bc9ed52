// Rulebooks that are never chosen by date: they apply only where a user names or adopts them.
import finnishBonds from '../../../resources/instruments/2011-11-01.json';
import cashDomestic from '../../../resources/rulebooks/mts-cash-domestic-2018.json';
import finland from '../../../resources/rulebooks/mts-finland-2011.json';
import { parseShipped } from '../base/shipped';
import { instrumentListSchema, type InstrumentList } from '../market/instrument';
import { BUILT_IN_RULES } from './day-rules';
import { rulebookSchema, type Rulebook } from './schema';
import { SHIPPED_MARKETS } from './shipped-markets';

/** `list` is the rulebook's own, where its source has one. */
export const OLDER_RULEBOOKS: readonly { rulebook: Rulebook; list?: InstrumentList }[] = [
  { rulebook: parseShipped(rulebookSchema, cashDomestic) },
  { rulebook: parseShipped(rulebookSchema, finland), list: parseShipped(instrumentListSchema, finnishBonds) },
];

/** What a file may name where no market is given: every class of the built-in market, on any date. */
export const KNOWN_RULEBOOKS: readonly Rulebook[] = [
  ...OLDER_RULEBOOKS.map(({ rulebook }) => rulebook),
  ...BUILT_IN_RULES.rulebooks,
];

/** All that can be named by its id. */
export const SHIPPED_RULEBOOKS: readonly Rulebook[] = [
  ...BUILT_IN_RULES.rulebooks,
  ...OLDER_RULEBOOKS.map(({ rulebook }) => rulebook),
  ...SHIPPED_MARKETS,
];
