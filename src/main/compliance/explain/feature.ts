import { explainDay, prioritiesTopic } from '../../../shared/compliance/explain/api';
import { explanationOf } from '../../../shared/compliance/explain/explanation';
import { prioritiesOf } from '../../../shared/compliance/explain/priorities';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { runJob } from '../../base/job';
import { explainPastDay } from './job';

export function whyFeature(station: Station): void {
  const { registry, folders, mode } = station;
  registry.publishInSteps(prioritiesTopic, prioritiesOf, 2000);
  registry.serve(explainDay, ({ isin, obligation, date }, context) => {
    if (!date) return explanationOf(requireDesk(context), isin, obligation);
    // A date comes from a period's figures, which are those of the whole day and not of a replay's instant.
    if (station.desk?.date === date) return explanationOf(station.desk, isin, obligation);
    return runJob(explainPastDay, { folders, mode, date, isin, obligation });
  });
}
