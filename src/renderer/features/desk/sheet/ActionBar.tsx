import type { ReactNode } from 'react';
import { useInstrument, useReadOnly, useSelection } from '../../../shell';
import { Button, Keys } from '../../../ui';
import { useCarried } from '../../../shell/carried';
import { useCannotSend } from '../ticket/sending';
import { SHEET_ACTIONS } from './actions';
import { LARGE_STEP } from './keys';

/** Names what the sheet's keys would act on, and offers the same to the mouse. */
export function ActionBar(): ReactNode {
  const { isins } = useSelection();
  const only = useInstrument(isins.length === 1 ? (isins[0] ?? null) : null);
  const readOnly = useReadOnly();
  const cannotSend = useCannotSend('quotes');
  if (!useCarried()({ needs: 'quotes' })) return null;
  return (
    <div className="sheet-actions" role="group" aria-label="Selection">
      <strong className={isins.length > 1 ? 'truncate info' : 'truncate'}>
        {only?.description ?? `${isins.length} selected`}
      </strong>
      {SHEET_ACTIONS.map(
        ({ id, title, key, button, run }) =>
          button && (
            <Button
              key={id}
              kind="quiet"
              small
              title={title}
              aria-label={title}
              disabled={isins.length === 0}
              unavailable={id === 'pull' ? readOnly : cannotSend}
              onMouseDown={(event) => event.preventDefault()}
              onClick={({ shiftKey }) => run(shiftKey ? LARGE_STEP : 1)}
            >
              <Keys of={key} /> {button}
            </Button>
          ),
      )}
    </div>
  );
}
