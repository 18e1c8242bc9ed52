import type { Fact } from '../../../shared/audit/firm-log/fact';
import { appetiteTopic, setAppetite } from '../../../shared/compliance/verdicts/api';
import { DEFAULT_APPETITE, sameAppetite } from '../../../shared/obligations/forecast/appetite';
import type { Core } from '../../core/core';

/** It is the firm's, so it goes into the firm log, whose keeper brings it to the desk. */
export function appetiteFeature(core: Core): void {
  const chosen = (): Fact<'appetite'> | undefined => core.facts.of('appetite').at(-1);
  core.registry.publish(appetiteTopic, {
    view: () => {
      const fact = chosen();
      return {
        appetite: fact?.body ?? DEFAULT_APPETITE,
        chosen: fact ? { by: fact.author, atUs: fact.venueUs } : null,
      };
    },
    revision: () => core.facts,
  });
  core.registry.act(setAppetite, async (body) => {
    if (sameAppetite(body, chosen()?.body ?? DEFAULT_APPETITE)) return;
    await core.logWriter.append(core.author, { kind: 'appetite', from: core.today, body });
  });
}
