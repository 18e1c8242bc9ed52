import type { Priority } from './api';
import { groupBy, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { monitorOf, type Monitor } from '../../desk/monitor';
import { gainToGroup } from '../../obligations/forecast/forecast';
import { nextStep, type NextStep } from '../../obligations/forecast/next-step';
import type { Steps } from '../../base/steps';

export function* prioritiesOf(desk: Desk): Steps<Priority[]> {
  const monitors: (Monitor & { step: NextStep })[] = [];
  for (const isin of desk.terms.keys()) {
    const monitor = monitorOf(desk, isin);
    if (monitor) monitors.push({ ...monitor, step: nextStep(monitor.situation, monitor.forecast) });
    yield;
  }
  const groups = groupBy(monitors, ({ situation }) => situation.obligation.listing.group);
  const rows = [...groups].flatMap(([group, members]) => {
    const groupWeight = sum(members, ({ situation }) => situation.obligation.weight);
    return members.flatMap(({ situation, forecast, step: { words, latestStartUs } }) => {
      if (!forecast.both) return [];
      const { listing, weight } = situation.obligation;
      const { best, unchanged } = forecast.commitments.ratio;
      const share = weight / groupWeight;
      const about = { isin: listing.isin, description: listing.instrument.description, group };
      return {
        ...about,
        gain: Math.max(0, best - unchanged) * share,
        stillToEarn: gainToGroup(forecast, share),
        nextStep: words,
        latestStartUs,
      };
    });
  });
  const urgency = ({ latestStartUs }: Priority): number => latestStartUs ?? Number.MAX_SAFE_INTEGER;
  return rows.sort((a, b) => b.gain - a.gain || urgency(a) - urgency(b) || b.stillToEarn - a.stillToEarn);
}
