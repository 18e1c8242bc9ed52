import { memo, type ReactNode } from 'react';
import { rowTopic, type InstrumentView } from '../../../../shared/desk/api';
import type { SpreadUnit } from '../../../../shared/rulebook/schema';
import { useTopicState, useTopicValue } from '../../../shell';
import { useContributions } from '../../../shell/contributions';
import { Badge, Boundary, classes, useStore } from '../../../ui';
import { cursorField, editing } from '../cursor';
import { QUOTE_FIELDS } from '../ticket/drafts';
import type { Column } from './columns';
import { RowEditor } from './RowEditor';

interface Props {
  instrument: InstrumentView;
  columns: readonly Column[];
  current: boolean;
}

function LiveCells({ instrument, columns, unit, current }: Props & { unit: SpreadUnit }): ReactNode {
  const { view: row, error } = useTopicState(rowTopic, instrument.isin);
  const field = useStore(cursorField);
  const edit = useStore(editing);
  if (!row)
    return (
      <div role="gridcell" className="sheet-rest">
        {error && <Badge tone="bad">{error}</Badge>}
      </div>
    );
  const edited = edit?.draft.isin === instrument.isin;
  // The editor takes the place of the quote and of all that follows it.
  const shown = edited
    ? columns.slice(
        0,
        columns.findIndex(({ id }) => id === QUOTE_FIELDS[0]),
      )
    : columns;
  return (
    <>
      {shown.map(({ id, cell: Cell }) => (
        <Cell key={id} instrument={instrument} row={row} unit={unit} cursor={current ? field : null} />
      ))}
      {edited && <RowEditor {...edit} unit={unit} />}
    </>
  );
}

/** Each row follows its own topics, so a tick renders one row and not the sheet. */
export const InstrumentCells = memo(function InstrumentCells(props: Props): ReactNode {
  const { isin, description, terms, inactive } = props.instrument;
  const { rowMarks } = useContributions();
  const others = useTopicValue(rowTopic, (row) => row.otherQuotes, terms && isin);
  const attention = useTopicValue(rowTopic, (row) => row.attention, terms && isin);
  return (
    <>
      <div role="rowheader" className={classes('sheet-name', !terms && 'muted')} data-attention={attention}>
        <span className="truncate" title={`${description}, ${isin}`}>
          {description}
        </span>
        {Boolean(others) && (
          <small className="info" title="The firm has more quotes here; the ticket shows each">
            +{others}
          </small>
        )}
        {terms &&
          rowMarks.map(({ id, component: RowMark }) => (
            <Boundary key={id} name={id} compact>
              <RowMark isin={isin} />
            </Boundary>
          ))}
      </div>
      {terms ? (
        <LiveCells {...props} unit={terms.unit} />
      ) : (
        <div role="gridcell" className="sheet-rest muted">
          {inactive}
        </div>
      )}
    </>
  );
});
