import type { ReactNode } from 'react';
import { linksTopic } from '../../../../shared/trading/links/api';
import { useTopic } from '../../../shell';
import { Badge } from '../../../ui';

/** Beside the pull button, whose own reason shows only under the pointer. */
export function WatchOnlyBadge(): ReactNode {
  if (!useTopic(linksTopic)?.watchOnly) return null;
  return (
    <Badge tone="warn" filled title="Pull quotes in the system that sent them">
      Watch-only: cannot pull
    </Badge>
  );
}
