import { explainDay, prioritiesTopic, type Explanation } from '../../../shared/compliance/explain/api';
import { explanationOf, noObligation } from '../../../shared/compliance/explain/explanation';
import { prioritiesOf } from '../../../shared/compliance/explain/priorities';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { runJob } from '../../base/job';
import { explainPastDay } from './job';
import { monitorOf } from '../../../shared/desk/monitor';
import type { Desk } from '../../../shared/desk/desk';
import { othersMid } from '../../../shared/desk/others-book';

function explainOn(desk: Desk, isin: string, scheme?: string): Explanation {
  const monitor = monitorOf(desk, isin);
  if (!monitor) throw noObligation(desk.state.rules, isin);
  return explanationOf(monitor, scheme, othersMid(desk, isin));
}

export function whyFeature(station: Station): void {
  const { registry, folders, mode } = station;
  registry.publishInSteps(prioritiesTopic, prioritiesOf, 2000);
  registry.serve(explainDay, ({ isin, scheme, date }, context) => {
    // A date comes from a period's figures, which are those of the whole day and not of a replay's instant.
    if (!date) return explainOn(requireDesk(context), isin, scheme);
    if (station.desk?.date === date) return explainOn(station.desk, isin, scheme);
    return runJob(explainPastDay, { folders, mode, date, isin, scheme });
  });
}
