import { useEffect } from 'react';
import { statusTopic } from '../../../shared/desk/api';
import { pullableTopic } from '../../../shared/views/api';
import { useTopicValue } from '../../shell';

function askFirst(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

/** Has a browser ask before it closes a tab while this trader has live quotes. The desktop app asks by itself. */
export function LeavingGuard(): null {
  const own = useTopicValue(statusTopic, (status) => status.trader);
  const quoting = useTopicValue(
    pullableTopic,
    ({ traders }) => traders.some(({ trader, live }) => trader === own && live > 0),
    window.bestfive ? null : '',
  );
  useEffect(() => {
    if (!quoting) return;
    window.addEventListener('beforeunload', askFirst);
    return () => window.removeEventListener('beforeunload', askFirst);
  }, [quoting]);
  return null;
}
