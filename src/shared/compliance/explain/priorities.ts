import type { Priority } from './api';
import { groupBy, sum } from '../../base/collections';
import type { RowStep } from '../../desk/attention';
import { stepAllowingForPlan } from '../../trading/quoting/event-step';
import type { Desk } from '../../desk/desk';
import { monitorOf, ratedScheme, type SchemeMonitor } from '../../desk/monitor';
import { figure, forPrograms, scaleOf } from '../../obligations/forecast/figure';
import { gainToGroup } from '../../obligations/forecast/forecast';
import { shownOdds } from '../../obligations/forecast/shown';
import type { Forecast } from '../../obligations/forecast/types';
import type { Steps } from '../../base/steps';

type Member = Pick<SchemeMonitor, 'situation' | 'outlook'> & { forecast: Forecast; step: RowStep };

function priorityOf({ situation, outlook, forecast, step }: Member, groupWeight: number): Priority {
  const { listing, scheme, weight } = situation.obligation;
  const { best, expected } = outlook.ratio;
  const share = weight / groupWeight;
  // Advice aims at no better a chance than a day on course has.
  const gain = outlook.state === 'onCourse' ? 0 : Math.max(0, best - expected) * share;
  const stillToEarn = gainToGroup(outlook, share);
  return {
    isin: listing.isin,
    description: listing.instrument.description,
    group: scheme.group,
    attention: step.attention,
    shown: {
      odds: shownOdds(forecast.chance),
      gain: figure('estimate', 'points', gain),
      stillToEarn: figure('estimate', 'points', stillToEarn),
    },
    nextStep: step.words,
    latestStartUs: step.latestStartUs,
    ...forPrograms({ gain, stillToEarn }),
  };
}

/** Those that need the trader come first, and are the sheet's "To do". */
function byRank(a: Priority, b: Priority): number {
  const quiet = ({ attention }: Priority): number => Number(attention === 'quiet');
  const urgency = ({ latestStartUs }: Priority): number => latestStartUs ?? Number.MAX_SAFE_INTEGER;
  return (
    quiet(a) - quiet(b) ||
    scaleOf(b.shown.gain) - scaleOf(a.shown.gain) ||
    urgency(a) - urgency(b) ||
    scaleOf(b.shown.stillToEarn) - scaleOf(a.shown.stillToEarn)
  );
}

export function* prioritiesOf(desk: Desk): Steps<Priority[]> {
  const rows: Member[] = [];
  for (const isin of desk.terms.keys()) {
    const [monitor, step] = [monitorOf(desk, isin), stepAllowingForPlan(desk, isin)];
    if (monitor && step) {
      const { situation, outlook } = ratedScheme(monitor) ?? monitor.schemes[0];
      rows.push({ situation, outlook, forecast: monitor.forecast, step });
    }
    yield;
  }
  const groups = groupBy(
    rows,
    ({ situation: { obligation } }) => `${obligation.scheme.id} ${obligation.scheme.group}`,
  );
  const priorities = [...groups.values()].flatMap((members) => {
    const groupWeight = sum(members, ({ situation }) => situation.obligation.weight);
    return members
      .filter(({ forecast, step }) => forecast.advice ?? step.mustAct)
      .map((member) => priorityOf(member, groupWeight));
  });
  return priorities.sort(byRank);
}
