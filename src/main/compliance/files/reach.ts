// What a row of peers, of a report or of exemptions bears on under the rules of its day.
import { getOrCreate } from '../../../shared/base/collections';
import type { IsoDate } from '../../../shared/market/dates';
import { BUILT_IN_RULES, rulebooksOn, rulesOn, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import { listingsOn, type Listing } from '../../../shared/rulebook/listing';
import { rateUnitIn } from './heading-units';
import type { Row } from './row';
import type { ReadOptions } from './source';

export class Reach {
  private readonly library: RuleLibrary;
  private readonly isins: Set<string>;
  private readonly days = new Map<IsoDate, Listing[]>();

  constructor({ library = BUILT_IN_RULES }: ReadOptions) {
    const added = library.additions?.map(({ instrument }) => instrument) ?? [];
    this.library = library;
    this.isins = new Set(
      [...library.lists.flatMap((list) => list.instruments), ...added].map((it) => it.isin),
    );
  }

  knows(isin: string): boolean {
    return this.isins.has(isin);
  }

  /** Those with an obligation on the day: all, or the one. A row that bears on none is counted. */
  listings<Field extends string>(row: Row<Field>, date: IsoDate, isin?: string): Listing[] {
    const { library } = this;
    const all = getOrCreate(this.days, date, () =>
      rulebooksOn(library, date).length > 0
        ? listingsOn(rulesOn(library, date)).filter((it) => it.instrument.assigned !== false)
        : [],
    );
    const listings = isin ? all.filter((it) => it.isin === isin) : all;
    if (isin && !this.knows(isin)) row.count('with no effect, for an ISIN on no list');
    else if (listings.length === 0) row.count('with no effect, for a day with no obligation');
    return listings;
  }
}

/** A spread in cents has no one value in bp, so one in another unit than its scheme's is refused. */
export function checkSpreadUnit<Field extends string>(
  row: Row<Field>,
  field: Field,
  listing: Listing | undefined,
  schemeId?: string,
): void {
  const named = row.has(field) ? row.unit(field, rateUnitIn) : undefined;
  if (!named || !listing) return;
  const own = listing.schemes.filter(({ id }) => id === schemeId);
  const units = (own.length > 0 ? own : listing.schemes).map(({ spreadUnit }) => spreadUnit);
  // A tick is 0.01, as a cent is.
  const plain = (unit: string): string => (unit === 'ticks' ? 'cents' : unit);
  if (units.length === 0 || units.some((unit) => plain(unit) === plain(named))) return;
  const measured = `${listing.instrument.class} is measured in ${[...new Set(units)].join(' or ')}`;
  throw row.fault(
    field,
    `the ${row.unitCell(field, rateUnitIn) ? 'row' : 'heading'} says ${named}, and the class ${measured}`,
  );
}
