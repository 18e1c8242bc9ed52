// The day's evidence as one desk has it, at its present moment.
import type { EpochUs } from '../market/time';
import { exemptionsOf, evidenceFor, type DayEvidence, type Evidence } from '../obligations/evidence';
import type { Desk } from './desk';
import { importedSpans } from './fill-in-slice';
import { inTimeOrder } from './logged-quotes';
import { unpackChanges, type RecordedChange } from './packed-changes';
import { recordedTally, type QuoteRecord } from './quote-record';

/** In time order. A quote that is live at `untilUs` is not known to have lasted. */
export function changesUntil(record: QuoteRecord, untilUs: EpochUs): RecordedChange[] {
  const known = inTimeOrder(unpackChanges(record.changes)).filter(({ atUs }) => atUs <= untilUs);
  const latest = new Map(known.map((change) => [change.quoteId, change]));
  const end = { atUs: untilUs, status: 'unobserved', bid: null, ask: null } as const;
  for (const change of latest.values()) if (change.status === 'live') known.push({ ...change, ...end });
  return known;
}

/** For each of the instrument's schemes. It reads the desk as it is asked, so use it before the desk moves on. */
export function evidenceOf(desk: Desk, isin: string): Evidence[] {
  const obligations = desk.obligations(isin);
  if (obligations.length === 0) return [];
  const { nowUs, exemptions } = desk.state;
  const { record, halts, venue, peers } = desk.instrument(isin);
  return evidenceFor(obligations, {
    exemptions: exemptionsOf(exemptions.values()),
    quoting: {
      untilUs: nowUs,
      unobserved: desk.unobserved(isin),
      imported: importedSpans(desk, isin),
      changes: () => changesUntil(record, nowUs),
      halts: () => halts,
      quickTally: (asked) =>
        desk.obligations(isin).includes(asked) ? recordedTally(record, asked, nowUs) : null,
    },
    report: venue,
    peers,
  });
}

export function dayEvidenceOf(desk: Desk): DayEvidence {
  return {
    rules: desk.state.rules,
    obligations: [...desk.terms.keys()].flatMap((isin) => evidenceOf(desk, isin)),
    report: [...desk.state.instruments.values()].flatMap(({ venue }) => venue),
  };
}
