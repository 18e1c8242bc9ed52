// What a file in the inbox holds, with nobody there to ask. Where that is in doubt, the file is refused.
import { sep } from 'node:path';
import { InputError } from '../../../shared/base/errors';
import { IMPORT_TITLES, type ImportType } from '../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import { isFixLog } from '../../compliance/files/fix-lines';
import { headersOf, mappingOf } from '../../compliance/files/header';
import { forEachSource } from '../../compliance/files/open';
import type { Source } from '../../compliance/files/source';
import { KINDS } from '../../compliance/imports/kinds';

/** In the order of import, since the later ones are read under the rules of the earlier. */
export const IMPORT_ORDER: readonly ImportType[] = [
  'rulebook',
  'instruments',
  'positions',
  'exemptions',
  'quotes',
  'peers',
  'venue-report',
];

/** A venue report needs only a date and an ISIN, which a list of trades has too. */
const VENUE_FIGURES = ['commitments_cap', 'strategy_cap', 'cap', 'quoted_seconds', 'ratio'];

function typesOf(source: Source): ImportType[] {
  if (isFixLog(source)) return ['quotes'];
  return Object.values(KINDS).flatMap(({ type, layout }) => {
    // Many a table has an ISIN and a nominal, and these would move the desk's risk.
    if (type === 'positions') return [];
    const [header] = headersOf(source, layout);
    if (!header?.complete) return [];
    const columns = mappingOf(source, layout, header.headings);
    if (type === 'instruments') return 'maturity' in columns ? type : [];
    return type !== 'venue-report' || VENUE_FIGURES.some((field) => field in columns) ? type : [];
  });
}

/** `name` is its path within the inbox. A subfolder named after a type settles it, and otherwise its headings do. */
export function typeOfFile(path: string, name: string, options: FileOptions): ImportType {
  const named = IMPORT_ORDER.find((type) => name.toLowerCase().startsWith(type + sep));
  if (named) return named;
  let found: ImportType[] = [];
  forEachSource(path, options, (source) => {
    found = typesOf(source);
    return false;
  });
  const [only, other] = found.length > 1 ? found.filter((type) => type !== 'instruments') : found;
  if (only && !other && only !== 'instruments') return only;
  const cause =
    only === 'instruments'
      ? 'this looks like an instrument list, which changes the rules. To adopt it, put it in the subfolder instruments'
      : `its headings do not say what it holds. Put it in one of the subfolders ${Object.keys(IMPORT_TITLES).join(', ')}, or take it out`;
  throw new InputError(`${path}: ${cause}`);
}
