// The firm's rule library: what is built in, and every recorded change to it.
import { type IsoDate, addDays } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { BUILT_IN_RULES, type RuleLibrary } from '../../rulebook/day-rules';
import { withPassMark } from '../../rulebook/pass-marks';
import type { RulesEvent } from './events';

export type DatedChange = Pick<RulesEvent, 'from' | 'change'>;

function withInstrument(library: RuleLibrary, instrument: Instrument, validFrom: IsoDate): RuleLibrary {
  const addition = { instrument, validFrom, earlierLists: library.lists.length };
  return { ...library, additions: [...(library.additions ?? []), addition] };
}

export function withChange(library: RuleLibrary, { from, change }: DatedChange): RuleLibrary {
  switch (change.type) {
    case 'rulebook':
      return { ...library, rulebooks: [...library.rulebooks, change.rulebook] };
    case 'marketOff': {
      const validTo = addDays(from, -1);
      const rulebooks = library.rulebooks.flatMap((it) => {
        if (it.market !== change.market || (it.validTo ?? from) < from) return it;
        return it.validFrom < from ? { ...it, validTo } : [];
      });
      return { ...library, rulebooks };
    }
    case 'lists':
      return { ...library, lists: [...library.lists, ...change.lists] };
    case 'newIssue': {
      const { instrument, assignedFrom } = change;
      const tradable = withInstrument(library, { ...instrument, assigned: false }, from);
      return assignedFrom ? withInstrument(tradable, instrument, assignedFrom) : tradable;
    }
    case 'readings':
      return { ...library, readings: { ...library.readings, ...change.readings } };
    case 'passMark':
      return {
        ...library,
        rulebooks: library.rulebooks.map((rulebook) =>
          withPassMark(rulebook, change.group, change.passMark, change.scheme),
        ),
      };
  }
}

/** With the readings and pass marks that held on `date`, or the latest without one. */
export function libraryOn(
  changes: readonly DatedChange[],
  date?: IsoDate,
  builtIn = BUILT_IN_RULES,
): RuleLibrary {
  const undated = ({ change }: DatedChange): boolean =>
    change.type === 'readings' || change.type === 'passMark';
  const holding = changes.filter((it) => !date || !undated(it) || it.from <= date);
  // Pass marks go last, so that they hold under a rulebook imported later too.
  return [...holding.filter((it) => !undated(it)), ...holding.filter(undated)].reduce(withChange, builtIn);
}
