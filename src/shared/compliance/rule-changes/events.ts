import type { IsoDate } from '../../market/dates';
import type { Instrument, InstrumentList } from '../../market/instrument';
import type { Readings } from '../../rulebook/readings';
import type { Rulebook } from '../../rulebook/schema';

export type RuleChange =
  | { type: 'rulebook'; rulebook: Rulebook }
  | { type: 'lists'; lists: InstrumentList[] }
  // Tradable at once, and obligated from `assignedFrom`, if ever.
  | { type: 'newIssue'; instrument: Instrument; assignedFrom: IsoDate | null }
  | { type: 'readings'; readings: Partial<Readings> }
  | { type: 'passMark'; group: string; passMark: string | null };

/** `from` is the first day that was still open to it. A rulebook or a list has its own start date besides. */
export type RulesEvent = {
  kind: 'ruleChange';
  from: IsoDate;
  change: RuleChange;
  reason: string;
  trader: string;
};
