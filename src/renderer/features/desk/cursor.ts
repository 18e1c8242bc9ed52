// Where the trader is in the sheet. It outlives the screen, so that the desk is found as it was left.
import type { QuoteDraft } from '../../../shared/desk/api';
import { showDeskPanel } from '../../shell';
import { Store } from '../../ui';
import type { QuoteField } from './ticket/drafts';
import { NOT_TRADING } from './sheet/lines';

export const SHEET_ID = 'quote-sheet';
export const SEARCH_ID = 'sheet-search';

export const search = new Store('');
export const showing = new Store<'all' | 'toDo'>('all');
/** Null follows the saved choice. */
export const onlyMine = new Store<boolean | null>(null);
/** The rows whose benchmark is being picked. */
export const pickingBenchmark = new Store<readonly string[] | null>(null);
export const foldedGroups = new Store<ReadonlySet<string>>(new Set([NOT_TRADING]));
export const cursorField = new Store<QuoteField>('bid');

/** The row being typed in. `typed` is set where a key began the edit, and must not be selected. */
export const editing = new Store<{ draft: QuoteDraft; typed: boolean } | null>(null);

export function showAll(): void {
  search.set('');
  showing.set('all');
  onlyMine.set(false);
}

export function foldGroup(group: string, fold: boolean): void {
  const next = new Set(foldedGroups.get());
  if (fold) next.add(group);
  else next.delete(group);
  foldedGroups.set(next);
}

function focusOnDesk(id: string): void {
  const focus = (): void => document.getElementById(id)?.focus();
  showDeskPanel('sheet');
  focus();
  // The sheet may be on another screen, or behind a dialog that is closing.
  if (document.activeElement?.id !== id) requestAnimationFrame(focus);
}

export function focusSheet(): void {
  focusOnDesk(SHEET_ID);
}

export function focusSearch(): void {
  focusOnDesk(SEARCH_ID);
}
