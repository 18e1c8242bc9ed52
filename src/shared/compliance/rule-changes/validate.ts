// A change is refused unless every day from its start can be opened under it.
import { groupBy } from '../../base/collections';
import { InputError, messageOf } from '../../base/errors';
import { pricerFor } from '../../market/bond';
import { addDays, type IsoDate } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { durationUs } from '../../market/time';
import { rulesOn, type DayRules, type RuleLibrary } from '../../rulebook/day-rules';
import type { ClassRules, Rulebook } from '../../rulebook/schema';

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

function classFault(rulebook: Rulebook, { window, minSizeBuckets }: ClassRules): string | null {
  const windowUs = durationUs(window.to) - durationUs(window.from);
  const tooLong = [rulebook.commitments.time, rulebook.strategy.time].find(
    (time) => durationUs(time) > windowUs,
  );
  if (tooLong) return `${tooLong} of quoting does not fit in the window of ${window.from} to ${window.to}`;
  const years = minSizeBuckets.map(({ overYears }) => Number(overYears ?? 0));
  const inOrder = years.every((value, index) => value > (years[index - 1] ?? -1));
  return inOrder ? null : 'the size buckets must run from the shortest to the longest';
}

function rulebookFault(rulebook: Rulebook): string | null {
  const { validFrom, validTo = validFrom, commitments, phases, classes } = rulebook;
  if (validTo < validFrom) return `it would end on ${validTo}, before it starts on ${validFrom}`;
  if (durationUs(commitments.time) === 0) return 'commitments.time must be above zero';
  if (Object.values(commitments.passMarks).some((mark) => Number(mark) > 1))
    return 'a pass mark is a ratio of at most 1';
  if (!(phases.preMarket <= phases.offer && phases.offer <= phases.open && phases.open < phases.closed))
    return 'the phases are out of order';
  if (Object.keys(classes).length === 0) return 'it names no class of instrument';
  for (const [name, rules] of Object.entries(classes)) {
    const fault = classFault(rulebook, rules);
    if (fault) return `${name}: ${fault}`;
  }
  return null;
}

export function checkRulebook(rulebook: Rulebook): void {
  const fault = rulebookFault(rulebook);
  if (fault) throw new InputError(`Rulebook ${rulebook.id}: ${fault}`);
}

function checkInstrument(instrument: Instrument, { rulebook, date }: DayRules): void {
  const { isin, maturity, assigned, minSize } = instrument;
  try {
    pricerFor(instrument, date);
  } catch (error) {
    throw new InputError(`${isin}: ${messageOf(error)}`, { cause: error });
  }
  // As a bond shortens it drops out of the buckets, and then needs a size of its own.
  const always = rulebook.classes[instrument.class]?.minSizeBuckets.some(({ overYears }) => !overYears);
  if (assigned !== false && !minSize && !always)
    throw new InputError(
      `${isin} needs a minimum size: ${rulebook.id} does not give one for every day up to ${maturity}`,
    );
}

function checkDay(rules: DayRules): void {
  const running = rules.instruments.filter(({ maturity }) => maturity > rules.date);
  for (const [isin, [, twice]] of groupBy(running, (it) => it.isin))
    if (twice) throw new InputError(`${isin} would be listed twice on ${rules.date}`);
  for (const instrument of running) checkInstrument(instrument, rules);

  if (rules.rulebook.commitments.equalWeights) return;
  const assigned = running.filter((it) => it.assigned !== false);
  for (const [group, members] of groupBy(assigned, (it) => rules.rulebook.classes[it.class]?.group)) {
    const unweighted = members.find((it) => !it.weightPct);
    if (unweighted && members.some((it) => it.weightPct))
      throw new InputError(`${unweighted.isin} needs a weight, because others in ${group} have one`);
  }
}

/** The rules change only where a rulebook, a list or a new issue starts or ends, so those days stand for all. */
export function checkLibrary(library: RuleLibrary, from: IsoDate): void {
  const starts = [...library.rulebooks, ...library.lists, ...(library.additions ?? [])].map(
    ({ validFrom }) => validFrom,
  );
  const ends = library.rulebooks.flatMap(({ validTo }) => (validTo ? addDays(validTo, 1) : []));
  for (const date of new Set([from, ...starts, ...ends])) if (date >= from) checkDay(rulesOn(library, date));
}
