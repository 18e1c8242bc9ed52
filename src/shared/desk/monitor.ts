// The live monitor: an instrument's figures and forecast at the desk's present moment.
import { forecastDay } from '../obligations/forecast/forecast';
import type { Forecast, Situation } from '../obligations/forecast/types';
import { scoreDay } from '../obligations/day';
import { tallyAt } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import type { DayResult } from '../obligations/results';
import type { Desk } from './desk';
import { unobservedUs } from './quote-record';
import type { InstrumentState } from './state';

export interface Monitor {
  situation: Situation;
  forecast: Forecast;
}

function situationOf(desk: Desk, obligation: Obligation): Situation {
  const { isin } = obligation.listing;
  const { nowUs } = desk.state;
  const { record, estimates, venue, month } = desk.instrument(isin);
  return {
    obligation,
    nowUs,
    tally: tallyAt(record.ledger, obligation, nowUs),
    moment: record.ledger.moment,
    unobservedUs: unobservedUs(obligation, desk.unobserved(isin), nowUs),
    estimate: estimates.at(-1)?.estimate ?? null,
    venue,
    month,
  };
}

// Several views, the alerts and the automatic quoter ask about the same moment.
const latest = new WeakMap<InstrumentState, Monitor & { revision: number }>();

/** Null where the instrument has no obligation today. */
export function monitorOf(desk: Desk, isin: string): Monitor | null {
  const obligation = desk.obligation(isin);
  if (!obligation) return null;
  const instrument = desk.instrument(isin);
  const cached = latest.get(instrument);
  if (cached?.revision === instrument.revision && cached.situation.nowUs === desk.state.nowUs) return cached;
  const situation = situationOf(desk, obligation);
  const monitor = { situation, forecast: forecastDay(situation), revision: instrument.revision };
  latest.set(instrument, monitor);
  return monitor;
}

/** The certain figures so far, as a report would give them: what is left of the day is unobserved. */
export function figuresOf(desk: Desk, obligation: Obligation): DayResult {
  const { isin } = obligation.listing;
  const { nowUs } = desk.state;
  const { record, venue } = desk.instrument(isin);
  return scoreDay(obligation, tallyAt(record.ledger, obligation, nowUs), {
    venue: venue ?? undefined,
    unobservedUs: unobservedUs(obligation, [...desk.unobserved(isin), { fromUs: nowUs, toUs: Infinity }]),
  });
}
