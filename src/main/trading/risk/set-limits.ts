import { allLimits, limitChanges } from '../../../shared/trading/risk/limit-changes';
import { limitsSetting } from '../../../shared/trading/risk/limits';
import type { Core } from '../../core/core';
import { checkedInput } from '../../../shared/protocol/typed-input';

/** Setting the limits is also how a person goes on after the firm log was lost. */
export async function setLimits(core: Core, input: unknown): Promise<void> {
  const { firmLog, logWriter, author, trader } = core;
  const limits = checkedInput(limitsSetting.schema, input);
  // Only the changes are written, so the save before must have landed.
  await logWriter.idle();
  const afresh = firmLog.fault !== null;
  if (afresh) await logWriter.restart(author);
  const before = core.facts.limits;
  const changes = (afresh ? allLimits : limitChanges)(limits, before);
  if (Object.keys(changes).length === 0) return;
  const [fact] = await logWriter.append(author, { kind: 'limits', from: core.today, body: { changes } });
  const event = {
    kind: 'settingChanged',
    name: limitsSetting.name,
    value: core.facts.limits,
    before,
    trader,
  } as const;
  core.recorder.record({ ...event, ...(fact && { fact: fact.id }) });
}
