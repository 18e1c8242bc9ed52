import { useState, type ReactNode } from 'react';
import { sheetSetting } from '../../../../shared/views/workstation-settings';
import { useSetting } from '../../../shell';
import { Button, Checkbox, Dialog, Stack } from '../../../ui';
import { focusSheet } from '../cursor';
import { COLUMNS, type Column } from './columns';

export function ColumnsDialog({ shown, onClose }: { shown: readonly Column[]; onClose(): void }): ReactNode {
  const [saved, save] = useSetting(sheetSetting);
  // Kept here, so that a second click before the core has answered does not undo the first.
  const [edited, setEdited] = useState<Record<string, boolean> | null>(null);
  if (!saved) return null;
  const chosen = edited ?? saved.columns;

  function choose(columns: Record<string, boolean>): void {
    setEdited(columns);
    if (saved) void save({ ...saved, columns });
  }
  function close(): void {
    onClose();
    requestAnimationFrame(focusSheet);
  }

  const footer = (
    <>
      <Button onClick={() => choose({})}>Standard columns</Button>
      <Button kind="primary" onClick={close}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog title="Columns" width={600} onClose={close} footer={footer}>
      <Stack gap={6}>
        {COLUMNS.filter((column) => column.shown !== 'always').map((column) => {
          const { id, title, explanation } = column;
          const value = chosen[id] ?? shown.includes(column);
          const crowdedOut = !value && column.shown === 'ifRoom' && chosen[id] === undefined;
          const label = (
            <>
              <span className="sheet-choice">{title}</span>
              <span className="muted">{crowdedOut ? 'Left out for want of room' : explanation}</span>
            </>
          );
          return (
            <Checkbox
              key={id}
              label={label}
              value={value}
              onChange={(on) => choose({ ...chosen, [id]: on })}
            />
          );
        })}
      </Stack>
    </Dialog>
  );
}
