// The cells about the firm's quote and its day.
import type { ComponentProps, ComponentType, ReactNode } from 'react';
import { touchTopic, type InstrumentView, type RowView } from '../../../../shared/desk/api';
import type { BookSide } from '../../../../shared/market/quote';
import type { SpreadUnit } from '../../../../shared/rulebook/schema';
import { explain, useTopicValue } from '../../../shell';
import { Badge, classes, Decimal, hoursOwed, Meter, NONE, OutlookBadge, outlookLook } from '../../../ui';
import { cursorField } from '../cursor';
import { capBasisWords, CountingBadge, isBeforeStart, NotStarted, QUOTE_LOOKS, spreadFigure } from '../looks';
import type { QuoteField } from '../ticket/drafts';
import { rejectionWords } from '../ticket/sending';
import { startEditing } from './keys';
import { figureText, scaleOf } from '../../../../shared/obligations/forecast/figure';
import { ATTENTION_TONES, StepWords } from '../StepWords';

export interface CellProps {
  instrument: InstrumentView;
  row: RowView;
  /** Of the instrument's spread. */
  unit: SpreadUnit;
  /** The cell of the quote that has the cursor, on the row that has it. */
  cursor: QuoteField | null;
}

export function touchCell(side: BookSide): ComponentType<CellProps> {
  return function TouchCell({ instrument }) {
    return (
      <div role="gridcell" className={classes('num muted', side === 'ask' && 'sheet-edge')}>
        <Decimal value={useTopicValue(touchTopic, (touch) => touch[side], instrument.isin)} places={2} />
      </div>
    );
  };
}

export function ownCell(field: QuoteField): ComponentType<CellProps> {
  const side = field === 'bid' || field === 'bidSize' ? 'bid' : 'ask';
  const isPrice = field === side;
  return function OwnCell({ instrument, row: { quote }, cursor }) {
    const sizePlaces = instrument.terms?.sizeStep.includes('.') ? 1 : 0;
    return (
      <div
        role="gridcell"
        className={classes('num sheet-own', field, field === cursor && 'sheet-cursor')}
        data-state={quote?.state}
        onMouseDown={() => cursorField.set(field)}
        onDoubleClick={() => startEditing(instrument)}
      >
        <Decimal value={quote?.[side]?.[isPrice ? 'price' : 'size']} places={isPrice ? 2 : sizePlaces} />
      </div>
    );
  };
}

export function SpreadCell({ row: { spread, outlooks, binding }, unit }: CellProps): ReactNode {
  const caps = outlooks.map(
    ({ title, cap, shown, unit: own }) =>
      `${title} cap ${figureText(shown.cap)} ${own} (${capBasisWords(cap, own)})`,
  );
  const shown = binding?.unit ?? unit;
  return (
    <div role="gridcell" className="sheet-spread sheet-edge" title={caps.join('\n')}>
      <span className={classes(spread === null && 'muted')}>
        {spread === null ? NONE : spreadFigure(spread, shown)}
      </span>
      <span className="muted">
        {binding && figureText(binding.shown.cap)}
        {/* The group's line names the usual unit. */}
        {shown !== unit && <small>{shown === 'bp' ? shown : shown.charAt(0)}</small>}
      </span>
    </div>
  );
}

export function NowCell({ row: { quote, counting, attention } }: CellProps): ReactNode {
  const unsettled =
    quote && (quote.state === 'pending' || (quote.state === 'unknown' && counting.reason !== 'linkDown'));
  const { word, ...look } = QUOTE_LOOKS[quote?.state ?? 'removed'];
  // An amendment that is still on its way leaves the standing quote counting.
  const showsState = unsettled && (quote.state === 'unknown' || counting.reason === 'noQuote');
  return (
    <div role="gridcell">
      {showsState ? (
        <Badge {...look}>{word}</Badge>
      ) : (
        <CountingBadge counting={counting} quiet={attention === 'quiet'} />
      )}
    </div>
  );
}

export function DayCell(props: CellProps): ReactNode {
  const { binding, odds, attention, counting } = props.row;
  if (!binding) return <div role="gridcell" className="sheet-day" />;
  const { state, partial } = binding;
  const quiet = attention === 'quiet';
  const waiting = quiet && isBeforeStart(state, counting);
  return (
    <div role="gridcell" className="sheet-day sheet-pick" {...explaining(props)}>
      {waiting ? (
        <NotStarted />
      ) : (
        // "Undetermined" leaves no room for odds; the monitor has them.
        <OutlookBadge {...{ state, partial, quiet }} odds={state === 'undetermined' ? null : odds} />
      )}
    </div>
  );
}

/** Pointing at the cell gives every scheme, and a click the arithmetic. */
function explaining({ instrument: { isin }, row: { binding, outlooks } }: CellProps): ComponentProps<'div'> {
  if (!binding) return {};
  const lines = outlooks.map(
    ({ title, state, partial, shown: { odds, time }, requiredUs }) =>
      `${title}: ${outlookLook(state, partial).word}${odds ? ` ${figureText(odds)}` : ''}, ${figureText(time)} of ${hoursOwed(requiredUs)}.`,
  );
  return {
    title: [...lines, 'Click for why.'].join('\n'),
    onClick: ({ shiftKey, ctrlKey, metaKey }) =>
      !(shiftKey || ctrlKey || metaKey) && explain({ isin, scheme: binding.scheme }),
  };
}

export function BindsCell(props: CellProps): ReactNode {
  return (
    <div role="gridcell" className="sheet-binds truncate muted" {...explaining(props)}>
      {props.row.binding?.title}
    </div>
  );
}

export function TimeCell(props: CellProps): ReactNode {
  const { binding, attention } = props.row;
  return (
    <div role="gridcell" className="sheet-time" {...explaining(props)}>
      {binding && figureText(binding.shown.time)}
      {binding && (
        <Meter
          fraction={scaleOf(binding.shown.time) / binding.requiredUs}
          tone={ATTENTION_TONES[attention]}
        />
      )}
    </div>
  );
}

export function NextCell({ row: { rejection, nextStep, attention } }: CellProps): ReactNode {
  return (
    <div
      role="gridcell"
      className="sheet-next truncate"
      title={rejection ? rejectionWords(rejection) : nextStep}
    >
      {rejection ? (
        <Badge tone="bad">
          <span className="visually-hidden">{rejection.by === 'venue' ? 'Rejected' : 'Refused'}: </span>
          {rejection.reason}
        </Badge>
      ) : (
        <StepWords nextStep={nextStep} attention={attention} />
      )}
    </div>
  );
}
