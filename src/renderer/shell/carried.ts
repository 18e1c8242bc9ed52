import { useCallback } from 'react';
import { marketTopic, statusTopic } from '../../shared/desk/api';
import { useTopicValue } from './core';
import type { Needing } from './extension';

/** Whether the link can carry what a part needs. A replay shows everything, as it may be of another link. */
export function useCarried(): (part: Needing) => boolean {
  const replay = useTopicValue(marketTopic, (market) => market.replay);
  const lacking = useTopicValue(statusTopic, ({ unsupported }) =>
    Object.entries(unsupported)
      .flatMap(([what, reason]) => (reason ? [what] : []))
      .join(),
  );
  return useCallback(
    ({ needs }) => !needs || Boolean(replay) || !lacking?.includes(needs),
    [lacking, replay],
  );
}
