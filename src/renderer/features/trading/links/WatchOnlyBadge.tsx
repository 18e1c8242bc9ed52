import type { ReactNode } from 'react';
import { linksTopic } from '../../../../shared/trading/links/api';
import { useTopic } from '../../../shell';
import { Badge } from '../../../ui';

/** In the place of the pull button. */
export function WatchOnlyBadge(): ReactNode {
  if (!useTopic(linksTopic)?.watchOnly) return null;
  return (
    <Badge tone="warn" filled title="Pull quotes in the system that sent them">
      Watch-only: cannot pull
    </Badge>
  );
}
