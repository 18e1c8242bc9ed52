import { checked } from '../../../shared/protocol/parse';
import { allLimits, limitChanges } from '../../../shared/trading/risk/limit-changes';
import { limitsSetting } from '../../../shared/trading/risk/limits';
import type { Core } from '../../core/core';

/** Setting the limits is also how a person goes on after the firm log was lost. */
export function setLimits(core: Core, input: unknown): void {
  const { firmLog, author, trader } = core;
  const limits = checked(limitsSetting.schema, input);
  const afresh = firmLog.fault !== null;
  if (afresh) firmLog.restart(author);
  const changes = (afresh ? allLimits : limitChanges)(limits, core.facts.limits);
  if (Object.keys(changes).length === 0) return;
  const [fact] = firmLog.append(author, { kind: 'limits', from: core.today, body: { changes } });
  const event = {
    kind: 'settingChanged',
    name: limitsSetting.name,
    value: core.facts.limits,
    trader,
  } as const;
  core.recorder.record({ ...event, ...(fact && { fact: fact.id }) });
}
