// The end of a replay: one workstation's desk, showing the day as a report has it.
import type { Desk } from '../../desk/desk';
import { fillInSlice } from '../../desk/fill-in-slice';
import { withdrawal } from '../../desk/logged-quotes';
import { packChange } from '../../desk/packed-changes';
import { newQuoteRecord } from '../../desk/quote-record';
import type { DeskState } from '../../desk/state';
import { byInstrument, type DayEvidence } from '../../obligations/evidence';

/** Puts the firm's evidence in place of the desk's own. `exemptions` are the cases behind it. */
export function showEvidence(desk: Desk, day: DayEvidence, exemptions: DeskState['exemptions']): void {
  const { state } = desk;
  const { byIsin: filledIn } = desk.slice(fillInSlice);
  filledIn.clear();
  for (const instrument of state.instruments.values()) Object.assign(instrument, { venue: [], peers: [] });
  for (const row of day.report) desk.touch(row.isin).venue.push(row);
  for (const schemes of byInstrument(day.obligations)) {
    const [{ obligation, quoting }] = schemes;
    const { isin } = obligation.listing;
    const record = { ...newQuoteRecord(), unobserved: [...quoting.unobserved] };
    for (const change of quoting.changes())
      packChange(record.changes, { ...withdrawal(change.quoteId, change.atUs), ...change });
    const spreads = schemes.flatMap(({ obligation: { scheme }, peers }) =>
      peers.map((spread) => ({ scheme: scheme.id, spread: spread.toFraction() })),
    );
    Object.assign(desk.touch(isin), { record, halts: [...quoting.halts()], peers: spreads });
    if (quoting.imported.length > 0)
      filledIn.set(isin, { file: '', prefix: '', spans: [...quoting.imported] });
    state.nowUs = Math.max(state.nowUs, ...schemes.map((it) => it.obligation.window.toUs));
  }
  state.gapFromUs = null;
  state.exemptions = exemptions;
  state.venueReported = day.report.length > 0;
  desk.changeRules(day.rules);
}
