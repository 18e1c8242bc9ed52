// What a sealed day carries so that a quarter can be reported without folding it again.
import { deserialize, serialize } from 'node:v8';
import { FOLD_VERSION, type Desk } from '../../../shared/desk/desk';
import type { Span } from '../../../shared/market/spans';
import type { Exemption } from '../../../shared/obligations/exemption';
import { tallyAt, type Tally } from '../../../shared/obligations/ledger';
import { isFilledIn } from '../../../shared/compliance/imports/fill-in';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import type { Journal } from '../journal/journal';
import type { DayReader } from '../journal/reader';
import { restoreDesk } from './snapshots';

/** One feature's share of the summary. It must follow from the desk alone. */
export interface SummaryPart<Value> {
  name: string;
  of(desk: Desk): Value;
}

export interface ObligationsSummary {
  rules: DayRules;
  /** The accepted exemptions that the tallies allow for. */
  exemptions: Exemption[];
  /** `unobserved` includes all after the last confirmed moment. */
  instruments: Map<string, { tally: Tally | null; unobserved: Span[]; filledIn: boolean }>;
}

export const obligationsSummary: SummaryPart<ObligationsSummary> = {
  name: 'obligations',
  of(desk) {
    const { rules, nowUs } = desk.state;
    const instruments: ObligationsSummary['instruments'] = new Map();
    for (const [isin, { obligation }] of desk.terms) {
      instruments.set(isin, {
        tally: obligation && tallyAt(desk.instrument(isin).record.ledger, obligation, nowUs),
        unobserved: [...desk.unobserved(isin), { fromUs: nowUs, toUs: Infinity }],
        filledIn: isFilledIn(desk, isin),
      });
    }
    return { rules, exemptions: desk.acceptedExemptions(), instruments };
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

/** From the seal's cache where it is current, else by folding the day. Null for a file with no trading day. */
export function readSummary<Value>(reader: DayReader, part: SummaryPart<Value>): Value | null {
  const cached = reader.info.seal ? reader.attachment(`summary/${part.name}`) : null;
  if (cached?.version === FOLD_VERSION) return deserialize(cached.data) as Value;
  const restored = restoreDesk(reader);
  return restored && part.of(restored.desk);
}
