import { useState, type ReactNode } from 'react';
import { discardWaitingLists, waitingListsTopic } from '../../../../shared/compliance/rule-changes/api';
import type { InstrumentList } from '../../../../shared/market/instrument';
import { act, useTopic } from '../../../shell';
import { plural, TextField } from '../../../ui';
import { ChangeDialog } from './ChangeDialog';

function ListsDialog({ read }: { read: InstrumentList[] }): ReactNode {
  const [lists, setLists] = useState(read);
  return (
    <ChangeDialog
      title="Adopt the assignment list"
      draft={{ type: 'lists', lists }}
      onClose={() => void act(discardWaitingLists, {})}
    >
      <p className="muted">
        From its start date a list replaces the earlier one, for each group that it names.
      </p>
      {lists.map((list, index) => (
        <TextField
          key={index}
          required
          type="date"
          label={`Start date of ${plural(list.instruments.length, 'instrument')} from ${list.source}`}
          value={list.validFrom}
          onChange={(validFrom) => setLists(lists.map((it) => (it === list ? { ...it, validFrom } : it)))}
        />
      ))}
    </ChangeDialog>
  );
}

/** Opens once the import dialog has read a list, wherever that was. */
export function WaitingLists(): ReactNode {
  const lists = useTopic(waitingListsTopic);
  return lists && <ListsDialog key={JSON.stringify(lists)} read={lists} />;
}
