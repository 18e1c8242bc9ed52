// The monitor: an instrument's evidence, and the forecast that follows from it and from the market.
import { knownMakerSpreads, tallyOf, unobservedUs, type Evidence } from '../obligations/evidence';
import { forecastDay } from '../obligations/forecast/forecast';
import type { Forecast, Situation } from '../obligations/forecast/types';
import { momentOf, type Moment } from '../obligations/standing';
import type { Desk } from './desk';
import { evidenceOf } from './evidence';
import type { InstrumentState } from './state';

/** What a workstation saw of the other makers, and knew of the month. No certain figure rests on it. */
export type Background = Pick<InstrumentState, 'estimates' | 'study' | 'month'>;

export interface Monitor {
  evidence: Evidence;
  background: Background;
  situation: Situation;
  forecast: Forecast;
}

/** `moment` is the quotes that stand now; none do on a day that is over. */
export function monitorFrom(
  evidence: Evidence,
  background: Background,
  moment: Moment = momentOf([]),
): Monitor {
  const { obligation, quoting, venue } = evidence;
  const nowUs = quoting.untilUs === Infinity ? obligation.window.toUs : quoting.untilUs;
  const situation = {
    obligation,
    nowUs,
    tally: tallyOf(evidence),
    moment,
    unobservedUs: unobservedUs(obligation, quoting.unobserved, nowUs),
    estimate: background.estimates.at(-1)?.estimate ?? null,
    venue,
    makerSpreads: knownMakerSpreads(evidence),
    month: background.month,
  };
  return { evidence, background, situation, forecast: forecastDay(situation) };
}

// Several views, the alerts and the automatic quoter ask about the same moment.
const latest = new WeakMap<InstrumentState, { monitor: Monitor; revision: number }>();

/** At the desk's present moment. Null where the instrument has no obligation today. */
export function monitorOf(desk: Desk, isin: string): Monitor | null {
  const obligation = desk.obligation(isin);
  if (!obligation) return null;
  const instrument = desk.instrument(isin);
  const cached = latest.get(instrument);
  if (cached?.revision === instrument.revision && cached.monitor.situation.nowUs === desk.state.nowUs)
    return cached.monitor;
  const monitor = monitorFrom(evidenceOf(desk, obligation), instrument, instrument.record.ledger.moment);
  latest.set(instrument, { monitor, revision: instrument.revision });
  return monitor;
}
