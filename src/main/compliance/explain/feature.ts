import { explainDay, prioritiesTopic, type Explanation } from '../../../shared/compliance/explain/api';
import { explanationOf, noObligation } from '../../../shared/compliance/explain/explanation';
import { prioritiesOf } from '../../../shared/compliance/explain/priorities';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { runJob } from '../../base/job';
import { explainPastDay } from './job';
import { monitorOf } from '../../../shared/desk/monitor';
import type { Desk } from '../../../shared/desk/desk';
import type { ObligationName } from '../../../shared/obligations/caps';

function explainOn(desk: Desk, isin: string, name: ObligationName): Explanation {
  const monitor = monitorOf(desk, isin);
  if (!monitor) throw noObligation(desk.state.rules, isin);
  return explanationOf(monitor, name);
}

export function whyFeature(station: Station): void {
  const { registry, folders, mode } = station;
  registry.publishInSteps(prioritiesTopic, prioritiesOf, 2000);
  registry.serve(explainDay, ({ isin, obligation, date }, context) => {
    // A date comes from a period's figures, which are those of the whole day and not of a replay's instant.
    if (!date) return explainOn(requireDesk(context), isin, obligation);
    if (station.desk?.date === date) return explainOn(station.desk, isin, obligation);
    return runJob(explainPastDay, { folders, mode, date, isin, obligation });
  });
}
