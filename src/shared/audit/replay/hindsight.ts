// The end of a replay: one workstation's desk, showing the day as a report has it.
import type { Desk } from '../../desk/desk';
import { fillInSlice } from '../../desk/fill-in-slice';
import { withdrawal } from '../../desk/logged-quotes';
import { packChange } from '../../desk/packed-changes';
import { newQuoteRecord } from '../../desk/quote-record';
import type { DeskState } from '../../desk/state';
import type { DayEvidence } from '../../obligations/evidence';

/** Puts the firm's evidence in place of the desk's own. `exemptions` are the cases behind it. */
export function showEvidence(desk: Desk, day: DayEvidence, exemptions: DeskState['exemptions']): void {
  const { state } = desk;
  const { byIsin: filledIn } = desk.slice(fillInSlice);
  filledIn.clear();
  for (const instrument of state.instruments.values()) instrument.venue = null;
  for (const row of day.report) desk.touch(row.isin).venue = row;
  for (const { obligation, quoting, peers } of day.instruments) {
    const { isin } = obligation.listing;
    const record = { ...newQuoteRecord(), unobserved: [...quoting.unobserved] };
    for (const change of quoting.changes())
      packChange(record.changes, { ...withdrawal(change.quoteId, change.atUs), ...change });
    const spreads = peers.map((spread) => spread.toFraction());
    Object.assign(desk.touch(isin), { record, halts: [...quoting.halts()], peers: spreads });
    if (quoting.imported.length > 0)
      filledIn.set(isin, { file: '', prefix: '', spans: [...quoting.imported] });
    state.nowUs = Math.max(state.nowUs, obligation.window.toUs);
  }
  state.gapFromUs = null;
  state.exemptions = exemptions;
  state.venueReported = day.report.length > 0;
  desk.changeRules(day.rules);
}
