// The day's evidence as one desk has it, at its present moment.
import Fraction from 'fraction.js';
import type { EpochUs } from '../market/time';
import { exemptionsOf, type DayEvidence, type Evidence } from '../obligations/evidence';
import { tallyAt } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import type { Desk } from './desk';
import { importedSpans } from './fill-in-slice';
import { inTimeOrder } from './logged-quotes';
import { unpackChanges, type RecordedChange } from './packed-changes';
import type { QuoteRecord } from './quote-record';

/** In time order. A quote that is live at `untilUs` is not known to have lasted. */
export function changesUntil(record: QuoteRecord, untilUs: EpochUs): RecordedChange[] {
  const known = inTimeOrder(unpackChanges(record.changes)).filter(({ atUs }) => atUs <= untilUs);
  const latest = new Map(known.map((change) => [change.quoteId, change]));
  const end = { atUs: untilUs, status: 'unobserved', bid: null, ask: null } as const;
  for (const change of latest.values()) if (change.status === 'live') known.push({ ...change, ...end });
  return known;
}

/** It reads the desk as it is asked, so use it before the desk moves on. */
export function evidenceOf(desk: Desk, obligation: Obligation): Evidence {
  const { isin } = obligation.listing;
  const { nowUs, exemptions } = desk.state;
  const { record, halts, venue, peers = [] } = desk.instrument(isin);
  return {
    obligation,
    exemptions: exemptionsOf(exemptions.values()),
    quoting: {
      untilUs: nowUs,
      unobserved: desk.unobserved(isin),
      imported: importedSpans(desk, isin),
      changes: () => changesUntil(record, nowUs),
      halts: () => halts,
      quickTally: (asked) => (asked === desk.obligation(isin) ? tallyAt(record.ledger, asked, nowUs) : null),
    },
    venue,
    peers: peers.map((spread) => new Fraction(spread)),
  };
}

export function dayEvidenceOf(desk: Desk): DayEvidence {
  return {
    rules: desk.state.rules,
    instruments: [...desk.terms.values()].flatMap(({ obligation }) =>
      obligation ? [evidenceOf(desk, obligation)] : [],
    ),
    report: [...desk.state.instruments.values()].flatMap(({ venue }) => venue ?? []),
  };
}
