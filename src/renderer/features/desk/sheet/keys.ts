// The sheet's keys. They act only while the sheet itself has the focus, never from a field.
import type { KeyboardEvent } from 'react';
import { rowTopic, type InstrumentView } from '../../../../shared/desk/api';
import { permissionsTopic } from '../../../../shared/trading/orders/api';
import { priceDirection } from '../../../../shared/market/quote';
import { peek, select, selection } from '../../../shell';
import { draftOf, QUOTE_FIELDS } from '../ticket/drafts';
import { adjust, SHEET_ACTIONS } from './actions';
import { cursorField, editing, focusSearch, foldGroup } from '../cursor';
import { isinsOf, type Line } from './lines';

const PAGE_LINES = 15;
/** With Shift held, a key takes this many steps. */
export const LARGE_STEP = 5;

const MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE_LINES,
  PageDown: PAGE_LINES,
  Home: -Infinity,
  End: Infinity,
};
const SIDEWAYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

interface Place {
  lines: Line[];
  index: number;
  moveTo(index: number, how: 'only' | 'extend'): void;
}

/** `typed` replaces the cell under the cursor. */
export function startEditing(instrument: InstrumentView, typed?: string): void {
  const row = peek(rowTopic, instrument.isin);
  if (!row) return;
  const draft = draftOf(instrument, row.quote, peek(permissionsTopic, instrument.isin)?.marketMaking ?? true);
  editing.set({ draft: typed ? { ...draft, [cursorField.get()]: typed } : draft, typed: Boolean(typed) });
}

/** Raises or lowers the number under the cursor. Both sizes move together, so that they stay comparable. */
function stepCell(line: Line, steps: number): void {
  const terms = line.kind === 'instrument' ? line.instrument.terms : line.members[0]?.terms;
  const dearer = steps * priceDirection(terms?.quotedIn ?? 'price');
  const field = cursorField.get();
  if (field === 'bid') void adjust({ bidSteps: dearer });
  else if (field === 'ask') void adjust({ askSteps: dearer });
  else void adjust({ sizeSteps: steps });
}

function moveSideways(line: Line, step: number): void {
  if (line.kind === 'group') return foldGroup(line.id, step < 0);
  cursorField.set(QUOTE_FIELDS[QUOTE_FIELDS.indexOf(cursorField.get()) + step] ?? cursorField.get());
}

function actionFor(event: KeyboardEvent, { lines, index, moveTo }: Place): (() => unknown) | undefined {
  const { key, shiftKey, altKey } = event;
  const line = lines[index];
  const { isin } = selection.get();
  const steps = shiftKey ? LARGE_STEP : 1;
  const move = MOVES[key];
  const sideways = SIDEWAYS[key];
  if (event.ctrlKey || event.metaKey)
    return key === 'a' && isin ? () => select(isin, [...new Set(lines.flatMap(isinsOf))]) : undefined;
  if (altKey) return line && move && Math.abs(move) === 1 ? () => stepCell(line, -move * steps) : undefined;
  if (move)
    return () => moveTo(Math.min(lines.length - 1, Math.max(0, index + move)), shiftKey ? 'extend' : 'only');
  if (key === '/') return focusSearch;
  // No key acts on a row that a search or a fold has hidden.
  if (!line) return undefined;
  if (sideways) return () => moveSideways(line, sideways);
  if (key === 'Escape' && isin) return () => select(isin);
  if (line.kind === 'instrument' && /^([\d.,-]|F2)$/.test(key))
    return () => startEditing(line.instrument, key === 'F2' ? undefined : key);
  const action = SHEET_ACTIONS.find((each) => each.key === key.toLowerCase());
  return action && (() => action.run(steps));
}

export function onSheetKey(event: KeyboardEvent, place: Place): void {
  const action = event.target === event.currentTarget && actionFor(event, place);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}
