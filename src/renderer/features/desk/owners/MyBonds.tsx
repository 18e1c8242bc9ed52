import type { ReactNode } from 'react';
import { ownersTopic } from '../../../../shared/trading/owners/api';
import { sheetSetting } from '../../../../shared/views/workstation-settings';
import { useSetting, useTopicValue } from '../../../shell';
import { Button, Checkbox } from '../../../ui';
import { onlyMine } from '../cursor';
import { ownersOpen } from './OwnersDialog';
import { useOnlyMine } from './use-mine';

/** In the sheet's toolbar. The filter is offered once a bond has an owner. */
export function MyBonds(): ReactNode {
  const [saved, save] = useSetting(sheetSetting);
  const on = useOnlyMine();
  const anyOwned = useTopicValue(ownersTopic, ({ bonds }) => Object.keys(bonds).length > 0);
  function change(value: boolean): void {
    onlyMine.set(value);
    if (saved) void save({ ...saved, onlyMine: value });
  }
  return (
    <>
      <Button small title="Name owners, or hand your bonds over" onClick={() => ownersOpen.set(true)}>
        Owners…
      </Button>
      {(on || anyOwned) && <Checkbox label="My bonds" value={on} onChange={change} />}
    </>
  );
}
