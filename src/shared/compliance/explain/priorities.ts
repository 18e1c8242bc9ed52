import type { Priority } from './api';
import { groupBy, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { monitorOf, ratedScheme, nextStepOf, type SchemeMonitor } from '../../desk/monitor';
import { gainToGroup } from '../../obligations/forecast/forecast';
import type { NextStep } from '../../obligations/forecast/next-step';
import type { Steps } from '../../base/steps';

export function* prioritiesOf(desk: Desk): Steps<Priority[]> {
  const rows: (SchemeMonitor & { advised: boolean; step: NextStep })[] = [];
  for (const isin of desk.terms.keys()) {
    const monitor = monitorOf(desk, isin);
    if (monitor)
      rows.push({
        ...(ratedScheme(monitor) ?? monitor.schemes[0]),
        advised: monitor.forecast.advice !== null,
        step: nextStepOf(monitor),
      });
    yield;
  }
  const groups = groupBy(
    rows,
    ({
      situation: {
        obligation: { scheme },
      },
    }) => `${scheme.id} ${scheme.group}`,
  );
  const priorities = [...groups.values()].flatMap((members) => {
    const groupWeight = sum(members, ({ situation }) => situation.obligation.weight);
    return members.flatMap(({ situation, outlook, advised, step: { words, latestStartUs } }) => {
      if (!advised) return [];
      const { listing, scheme, weight } = situation.obligation;
      const { best, unchanged } = outlook.ratio;
      const share = weight / groupWeight;
      return {
        isin: listing.isin,
        description: listing.instrument.description,
        group: scheme.group,
        gain: Math.max(0, best - unchanged) * share,
        stillToEarn: gainToGroup(outlook, share),
        nextStep: words,
        latestStartUs,
      };
    });
  });
  const urgency = ({ latestStartUs }: Priority): number => latestStartUs ?? Number.MAX_SAFE_INTEGER;
  return priorities.sort(
    (a, b) => b.gain - a.gain || urgency(a) - urgency(b) || b.stillToEarn - a.stillToEarn,
  );
}
