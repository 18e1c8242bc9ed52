// A change is refused unless every day from its start can be opened under it.
import { groupBy } from '../../base/collections';
import { InputError, messageOf } from '../../base/errors';
import { pricerFor } from '../../market/bond';
import { addDays, type IsoDate } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { bucketsOf, conventionsOf, groupIn, knownClassIn, type MarketClass } from '../../rulebook/classes';
import { rulesOn, type DayRules, type RuleLibrary, rulebooksOn } from '../../rulebook/day-rules';
import { sharedClassFault } from '../../rulebook/faults';
import { needsListedSize } from '../../rulebook/scheme-schema';

/** The Luhn test, on the ISIN with its letters written as numbers. */
export function hasValidCheckDigit(isin: string): boolean {
  const digits = Array.from(isin, (character) => parseInt(character, 36)).join('');
  let total = 0;
  for (const [place, digit] of Array.from(digits, Number).reverse().entries()) {
    const value = place % 2 === 1 ? digit * 2 : digit;
    total += value > 9 ? value - 9 : value;
  }
  return total % 10 === 0;
}

function checkInstrument(instrument: Instrument, { rulebooks, date }: DayRules): void {
  const marketClass = knownClassIn(rulebooks, instrument.class);
  const { isin, maturity, assigned, minSize } = instrument;
  try {
    pricerFor(instrument, conventionsOf(marketClass), date);
  } catch (error) {
    throw new InputError(`${isin}: ${messageOf(error)}`, { cause: error });
  }
  // As a bond shortens it drops out of the buckets, and then needs a size of its own.
  const needed = bucketsOf(marketClass).some((bucket) => needsListedSize(bucket.minSize));
  if (assigned !== false && !minSize && needed)
    throw new InputError(
      `${isin} needs a minimum size: ${marketClass.rulebook.id} does not give one for every day up to ${maturity}`,
    );
}

function isWeighted({ name, rulebook }: MarketClass): boolean {
  return rulebook.schemes.some(
    ({ pass, classes }) => classes[name] && pass.by === 'meanRatio' && !pass.equalWeights,
  );
}

function checkDay(rules: DayRules): void {
  const shared = sharedClassFault(rules.rulebooks);
  if (shared) throw new InputError(`On ${rules.date}, ${shared}`);
  const running = rules.instruments.filter(({ maturity }) => maturity > rules.date);
  for (const [isin, [, twice]] of groupBy(running, (it) => it.isin))
    if (twice) throw new InputError(`${isin} would be listed twice on ${rules.date}`);
  for (const instrument of running) checkInstrument(instrument, rules);

  const assigned = running.filter(
    (it) => it.assigned !== false && isWeighted(knownClassIn(rules.rulebooks, it.class)),
  );
  for (const [group, members] of groupBy(assigned, (it) => groupIn(rules.rulebooks, it.class))) {
    const unweighted = members.find((it) => !it.weightPct);
    if (unweighted && members.some((it) => it.weightPct))
      throw new InputError(`${unweighted.isin} needs a weight, because others in ${group} have one`);
  }
}

/** The rules change only where a rulebook, a list or a new issue starts or ends, so those days stand for all. */
export function checkLibrary(library: RuleLibrary, from: IsoDate, open = from): void {
  const starts = [...library.rulebooks, ...library.lists, ...(library.additions ?? [])].map(
    ({ validFrom }) => validFrom,
  );
  const ends = library.rulebooks.flatMap(({ validTo }) => (validTo ? addDays(validTo, 1) : []));
  for (const date of new Set([from, ...starts, ...ends])) {
    // A past day may lie between two markets, but every day still to come needs rules.
    const tooEarly = date < open && rulebooksOn(library, date).length === 0;
    if (date >= from && !tooEarly) checkDay(rulesOn(library, date));
  }
}
