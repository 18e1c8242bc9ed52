import { memo, type ReactNode } from 'react';
import { rowTopic, touchTopic, type InstrumentView, type RowView } from '../../../../shared/desk/api';
import type { SpreadUnit } from '../../../../shared/rulebook/schema';
import { explain, useTopic, useTopicState, useTopicValue, type InstrumentProps } from '../../../shell';
import { useContributions } from '../../../shell/contributions';
import {
  Badge,
  Boundary,
  classes,
  Decimal,
  hoursHad,
  hoursOwed,
  Meter,
  NONE,
  OutlookBadge,
  outlookLook,
  useStore,
} from '../../../ui';
import { capBasisWords, capFigure, CountingBadge, QUOTE_LOOKS, spreadFigure } from '../looks';
import { QUOTE_FIELDS, type QuoteField } from '../ticket/drafts';
import { rejectionWords } from '../ticket/sending';
import { cursorField, editing } from '../cursor';
import { startEditing } from './keys';
import { RowEditor } from './RowEditor';

function Touch({ isin }: InstrumentProps): ReactNode {
  const touch = useTopic(touchTopic, isin);
  return (
    <>
      <div role="gridcell" className="num muted">
        <Decimal value={touch?.bid} places={2} />
      </div>
      <div role="gridcell" className="num muted sheet-edge">
        <Decimal value={touch?.ask} places={2} />
      </div>
    </>
  );
}

function OwnCells(props: { instrument: InstrumentView; row: RowView; cursor: QuoteField | null }): ReactNode {
  const {
    instrument,
    row: { quote },
    cursor,
  } = props;
  const values = {
    bidSize: quote?.bid?.size,
    bid: quote?.bid?.price,
    ask: quote?.ask?.price,
    askSize: quote?.ask?.size,
  };
  const sizePlaces = instrument.terms?.sizeStep.includes('.') ? 1 : 0;
  return QUOTE_FIELDS.map((field) => (
    <div
      key={field}
      role="gridcell"
      className={classes('num sheet-own', field, field === cursor && 'sheet-cursor')}
      data-state={quote?.state}
      onMouseDown={() => cursorField.set(field)}
      onDoubleClick={() => startEditing(instrument)}
    >
      <Decimal value={values[field]} places={field === 'bid' || field === 'ask' ? 2 : sizePlaces} />
    </div>
  ));
}

function SpreadCell({
  row: { spread, outlooks, binding },
  unit,
}: {
  row: RowView;
  unit: SpreadUnit;
}): ReactNode {
  const caps = outlooks.map(
    ({ title, cap, unit: own }) => `${title} cap ${capFigure(cap, own)} ${own} (${capBasisWords(cap, own)})`,
  );
  const shown = binding?.unit ?? unit;
  return (
    <div role="gridcell" className="sheet-spread sheet-edge" title={caps.join('\n')}>
      <span className={classes(spread === null && 'muted')}>
        {spread === null ? NONE : spreadFigure(spread, shown)}
      </span>
      <span className="muted">
        {binding && capFigure(binding.cap, shown)}
        {/* The group's line names the usual unit. */}
        {shown !== unit && <small>{shown === 'bp' ? shown : shown.charAt(0)}</small>}
      </span>
    </div>
  );
}

function NowCell({ row: { quote, counting, mustAct, binding } }: { row: RowView }): ReactNode {
  const unsettled =
    quote && (quote.state === 'pending' || (quote.state === 'unknown' && counting.reason !== 'linkDown'));
  const calm = counting.reason === 'noQuote' && !mustAct && binding?.state !== 'lost';
  const { word, ...look } = QUOTE_LOOKS[quote?.state ?? 'removed'];
  // An amendment that is still on its way leaves the standing quote counting.
  const showsState = unsettled && (quote.state === 'unknown' || counting.reason === 'noQuote');
  return (
    <div role="gridcell">
      {showsState ? <Badge {...look}>{word}</Badge> : <CountingBadge counting={counting} calm={calm} />}
    </div>
  );
}

function BindingCells({ isin, row: { binding, outlooks } }: InstrumentProps & { row: RowView }): ReactNode {
  const lines = outlooks.map(
    ({ title, state, partial, countedUs, requiredUs }) =>
      `${title}: ${outlookLook(state, partial).word}, ${hoursHad(countedUs)} of ${hoursOwed(requiredUs)}.`,
  );
  const explaining = binding && {
    title: [...lines, 'Click for why.'].join('\n'),
    onClick: ({ shiftKey, ctrlKey, metaKey }: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean }) =>
      !(shiftKey || ctrlKey || metaKey) && explain({ isin, scheme: binding.scheme }),
  };
  return (
    <>
      <div role="gridcell" className="sheet-binds truncate muted" {...explaining}>
        {binding?.title}
      </div>
      <div role="gridcell" className="sheet-time" {...explaining}>
        {binding && hoursHad(binding.countedUs)}
        {binding && (
          <Meter
            fraction={binding.countedUs / binding.requiredUs}
            tone={outlookLook(binding.state, binding.partial).tone}
          />
        )}
      </div>
    </>
  );
}

function NextCell({ row: { rejection, nextStep, mustAct } }: { row: RowView }): ReactNode {
  return (
    <div
      role="gridcell"
      className={classes('truncate', mustAct ? 'sheet-must' : 'muted')}
      title={rejection ? rejectionWords(rejection) : nextStep}
    >
      {rejection ? (
        <Badge tone="bad">
          <span className="visually-hidden">{rejection.by === 'venue' ? 'Rejected' : 'Refused'}: </span>
          {rejection.reason}
        </Badge>
      ) : (
        nextStep
      )}
    </div>
  );
}

function LiveCells({ instrument, unit, current }: Props & { unit: SpreadUnit }): ReactNode {
  const { isin } = instrument;
  const { view: row, error } = useTopicState(rowTopic, isin);
  const field = useStore(cursorField);
  const edit = useStore(editing);
  const { sheetColumns } = useContributions();
  if (edit?.draft.isin === isin) return <RowEditor {...edit} unit={unit} />;
  if (!row)
    return (
      <div role="gridcell" className="sheet-rest">
        {error && <Badge tone="bad">{error}</Badge>}
      </div>
    );
  return (
    <>
      <OwnCells instrument={instrument} row={row} cursor={current ? field : null} />
      <SpreadCell row={row} unit={unit} />
      <NowCell row={row} />
      <div role="gridcell">
        {row.binding && <OutlookBadge state={row.binding.state} partial={row.binding.partial} />}
      </div>
      <BindingCells isin={isin} row={row} />
      <NextCell row={row} />
      {sheetColumns.map(({ id, title, align, component: Cell }) => (
        <div key={id} role="gridcell" className="truncate" style={{ textAlign: align }}>
          <Boundary name={title} compact>
            <Cell isin={isin} />
          </Boundary>
        </div>
      ))}
    </>
  );
}

interface Props {
  instrument: InstrumentView;
  current: boolean;
}

/** Each row follows its own topics, so a tick renders one row and not the sheet. */
export const InstrumentCells = memo(function InstrumentCells({ instrument, current }: Props): ReactNode {
  const { isin, description, terms, inactive } = instrument;
  const { rowMarks } = useContributions();
  const others = useTopicValue(rowTopic, (row) => row.otherQuotes, terms && isin);
  return (
    <>
      <div role="rowheader" className={classes('sheet-name', !terms && 'muted')}>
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
        <>
          <Touch isin={isin} />
          <LiveCells instrument={instrument} unit={terms.unit} current={current} />
        </>
      ) : (
        <div role="gridcell" className="sheet-rest muted">
          {inactive}
        </div>
      )}
    </>
  );
});
