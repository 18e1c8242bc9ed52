// What a sealed day carries so that a quarter can be reported without folding it again.
import { deserialize, serialize } from 'node:v8';
import { FOLD_VERSION, type Desk } from '../../../shared/desk/desk';
import { setAsideWarnings } from '../../../shared/desk/set-aside';
import type { Span } from '../../../shared/market/spans';
import type { Exemption } from '../../../shared/obligations/exemption';
import type { Tally } from '../../../shared/obligations/ledger';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import type { Journal } from '../journal/journal';
import type { DayReader } from '../journal/reader';
import { importedSpans } from '../../../shared/desk/fill-in-slice';
import { recordedTally } from '../../../shared/desk/quote-record';

/** One feature's share of the summary. It must follow from the desk alone, and be plain data. */
export interface SummaryPart<Value> {
  name: string;
  of(desk: Desk): Value;
}

export interface ObligationsSummary {
  rules: DayRules;
  /** The accepted exemptions that the tallies allow for. */
  exemptions: Exemption[];
  /** `tallies` are by `ledgerKey`. `unobserved` includes all after the last confirmed moment. */
  instruments: Map<string, { tallies: Map<string, Tally>; unobserved: Span[]; filledIn: boolean }>;
  /** A warning for each entry that the fold left out. The first release wrote none. */
  setAside?: string[];
}

export const obligationsSummary: SummaryPart<ObligationsSummary> = {
  name: 'obligations',
  of(desk) {
    const { rules, nowUs } = desk.state;
    const instruments: ObligationsSummary['instruments'] = new Map();
    for (const [isin, { tallied }] of desk.terms) {
      instruments.set(isin, {
        tallies: new Map(
          tallied.map((it) => [it.ledgerKey, recordedTally(desk.instrument(isin).record, it, nowUs)]),
        ),
        unobserved: [...desk.unobserved(isin), { fromUs: nowUs, toUs: Infinity }],
        filledIn: importedSpans(desk, isin).length > 0,
      });
    }
    return { rules, exemptions: desk.acceptedExemptions(), instruments, setAside: setAsideWarnings(desk) };
  },
};

export function writeSummary(journal: Journal, desk: Desk, part: SummaryPart<unknown>): void {
  journal.attach({
    name: `summary/${part.name}`,
    position: journal.position,
    venueUs: desk.state.nowUs,
    version: FOLD_VERSION,
    data: serialize(part.of(desk)),
  });
}

/** Null for a day that is not sealed, or that was sealed under another version of the fold. */
export function sealedSummary<Value>(reader: DayReader, part: SummaryPart<Value>): Value | null {
  const cached = reader.info.seal ? reader.attachment(`summary/${part.name}`) : null;
  return cached?.version === FOLD_VERSION ? (deserialize(cached.data) as Value) : null;
}
