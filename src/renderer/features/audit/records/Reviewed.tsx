import type { ReactNode } from 'react';
import { statusTopic } from '../../../../shared/desk/api';
import { openRecordsTopic } from '../../../../shared/audit/records/api';
import { useTopic, useTopicValue } from '../../../shell';
import { Badge } from '../../../ui';
import { folderName } from './day-state';

/** In a review nothing else says whose records these are, or that they are simulated. */
export function Reviewed(): ReactNode {
  const review = useTopicValue(statusTopic, (status) => status.mode === 'review');
  const open = useTopic(openRecordsTopic);
  if (!review || !open) return null;
  const { folders, mode } = open;
  return (
    <>
      <span className="records-folders muted truncate" title={folders.join('\n')}>
        {folders.length > 1 ? `${folders.map(folderName).join(' + ')}, as one firm` : folders[0]}
      </span>
      {mode === 'practice' ? (
        <Badge tone="warn">Simulated records</Badge>
      ) : (
        <Badge tone="info">Live records</Badge>
      )}
    </>
  );
}
