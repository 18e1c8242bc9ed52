import type { Priority } from '../api/why';
import { groupBy, sum } from '../collections';
import type { Desk } from '../desk/desk';
import { monitorOf } from '../desk/monitor';
import { gainToGroup } from '../forecast/forecast';
import { nextStep } from '../forecast/next-step';

export function prioritiesOf(desk: Desk): Priority[] {
  const monitors = [...desk.terms.keys()].flatMap((isin) => monitorOf(desk, isin) ?? []);
  const groups = groupBy(monitors, ({ situation }) => situation.obligation.listing.group);
  const rows = [...groups].flatMap(([group, members]) => {
    const groupWeight = sum(members, ({ situation }) => situation.obligation.weight);
    return members.flatMap(({ situation, forecast }) => {
      if (!forecast.both) return [];
      const { listing, weight } = situation.obligation;
      const { best, unchanged } = forecast.commitments.ratio;
      const { words, latestStartUs } = nextStep(situation, forecast);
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
