import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type CSSProperties, type MouseEvent, type ReactNode } from 'react';
import { instrumentsTopic, type InstrumentView } from '../../../../shared/desk/api';
import { sum } from '../../../../shared/base/collections';
import { useSelection, useTopicState } from '../../../shell';
import { useContributions } from '../../../shell/contributions';
import { Button, classes, Empty, Loaded } from '../../../ui';
import { useWideWindow } from '../use-wide-window';
import { ActionBar } from './ActionBar';
import { search, SHEET_ID, showAll } from '../cursor';
import { GroupCells } from './GroupRow';
import { InstrumentCells } from './InstrumentRow';
import { onSheetKey } from './keys';
import { isinsOf } from './lines';
import { useCursor, useLines } from './use-lines';
import './sheet.css';

const HEADINGS: [title: string, className: string, explanation?: string][] = [
  ['Instrument', ''],
  ['Mkt bid', 'num', 'The best bid in the book'],
  ['Mkt ask', 'num sheet-edge', 'The best ask in the book'],
  ['Size', 'num'],
  ['Our bid', 'num'],
  ['Our ask', 'num'],
  ['Size', 'num'],
  [
    'Spread · cap',
    'sheet-centred sheet-edge',
    'Our spread and the cap of the scheme that binds: ~ is an estimate, ≥ a floor',
  ],
  ['Counts now?', ''],
  ['The day', '', 'The worst under any scheme'],
  ['Binds', '', 'The scheme in the worst state, and of those the hardest to meet'],
  ['Time', '', 'Time that counts today under that scheme'],
  ['Next step', ''],
];

function Headings(): ReactNode {
  return (
    <div role="row" className="sheet-row sheet-headings" aria-rowindex={1}>
      {HEADINGS.map(([title, className, explanation], index) => (
        <div key={index} role="columnheader" className={className} title={explanation}>
          {title}
        </div>
      ))}
      {useContributions().sheetColumns.map(({ id, title, align }) => (
        <div key={id} role="columnheader" style={{ textAlign: align }}>
          {title}
        </div>
      ))}
    </div>
  );
}

function clickMeaning({ shiftKey, ctrlKey, metaKey }: MouseEvent): 'only' | 'extend' | 'toggle' {
  if (shiftKey) return 'extend';
  return ctrlKey || metaKey ? 'toggle' : 'only';
}

function Grid({ instruments }: { instruments: InstrumentView[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const lines = useLines(instruments);
  const { index, moveTo } = useCursor(lines);
  const { isins } = useSelection();
  const rowPx = useWideWindow() ? 26 : 22;
  const virtualizer = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowPx,
    paddingStart: rowPx,
    scrollPaddingStart: rowPx,
    overscan: 4,
    // The cursor's row stays rendered out of sight, since it may hold what is being typed.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), index])].filter((at) => at >= 0).sort((a, b) => a - b),
  });
  useEffect(() => virtualizer.measure(), [virtualizer, rowPx]);
  useEffect(() => {
    if (index >= 0) virtualizer.scrollToIndex(index);
  }, [virtualizer, index]);
  useEffect(() => {
    if (document.activeElement === document.body) scroller.current?.focus();
  }, []);

  const { sheetColumns } = useContributions();
  const sizes = {
    '--row': `${rowPx}px`,
    '--extra': sheetColumns.map(({ widthPx }) => `${widthPx}px`).join(' ') || ' ',
    '--extra-width': `${sum(sheetColumns, ({ widthPx }) => widthPx)}px`,
  };
  const selected = new Set(isins);
  return (
    <>
      <div
        ref={scroller}
        id={SHEET_ID}
        className="sheet-grid dims-when-stale"
        style={sizes as CSSProperties}
        role="grid"
        aria-label="Quote sheet"
        aria-multiselectable
        aria-rowcount={lines.length + 1}
        aria-activedescendant={lines[index] && `line-${lines[index].id}`}
        tabIndex={0}
        onKeyDown={(event) => onSheetKey(event, { lines, index, moveTo })}
      >
        <div role="rowgroup" className="sheet-body" style={{ height: virtualizer.getTotalSize() }}>
          <Headings />
          {virtualizer.getVirtualItems().map(({ index: at, start }) => {
            const line = lines[at];
            return (
              line && (
                <div
                  key={line.id}
                  id={`line-${line.id}`}
                  role="row"
                  className={classes('sheet-row sheet-line', at === index && 'sheet-current')}
                  style={{ top: start }}
                  aria-rowindex={at + 2}
                  aria-selected={
                    isinsOf(line).every((each) => selected.has(each)) &&
                    (line.kind !== 'group' || at === index)
                  }
                  onClick={(event) => moveTo(at, clickMeaning(event))}
                >
                  {line.kind === 'group' ? (
                    <GroupCells line={line} />
                  ) : (
                    <InstrumentCells instrument={line.instrument} current={at === index} />
                  )}
                </div>
              )
            );
          })}
        </div>
      </div>
      {lines.length === 0 && (
        <div className="sheet-none">
          <Empty title={search.get() ? 'No instrument matches' : 'No instrument needs you now'}>
            <Button small onClick={showAll}>
              Show all
            </Button>
          </Empty>
        </div>
      )}
    </>
  );
}

export function Sheet(): ReactNode {
  return (
    <div className="sheet">
      <Loaded state={useTopicState(instrumentsTopic)} empty="No trading day is open yet">
        {(instruments) => <Grid instruments={instruments} />}
      </Loaded>
      <ActionBar />
    </div>
  );
}
