import type { Command, Extension } from '../../shell';
import { togglePracticeClock } from '../../shell/header/PracticeClock';
import { PULL_HOTKEY, pullAll } from '../../shell/header/Pull';
import { Alarms } from './Alarms';
import { FillCount, Fills } from './Fills';
import { DeskScreen, resetLayout } from './layout/DeskScreen';
import { forSelected } from './layout/panels';
import { LeavingGuard } from './LeavingGuard';
import { Monitor } from './Monitor';
import { HandOverBanner } from './owners/HandOverBanner';
import { OwnersDialog, ownersOpen } from './owners/OwnersDialog';
import { PullDialog, pullDialogOpen } from './PullDialog';
import { SHEET_ACTIONS } from './sheet/actions';
import { BenchmarkDialog } from './sheet/BenchmarkDialog';
import { focusSearch, focusSheet, showing } from './cursor';
import { OrderTicket } from './ticket/OrderTicket';
import { QuoteTicket } from './ticket/QuoteTicket';

const sheetCommands = SHEET_ACTIONS.map(({ id, title, key, button, run }): Command => ({
  id: `sheet:${id}`,
  title,
  group: 'In the sheet',
  localKey: key,
  needs: button ? 'quotes' : undefined,
  acts: button !== undefined,
  run: () => run(1),
}));

function toggleToDo(): void {
  showing.set(showing.get() === 'all' ? 'toDo' : 'all');
  focusSheet();
}

export const deskExtension: Extension = {
  screens: [{ id: 'desk', title: 'Desk', order: 10, review: 'inReplay', component: DeskScreen }],
  banners: [
    { id: 'alarms', order: 0, component: Alarms },
    { id: 'handOvers', order: 90, component: HandOverBanner },
  ],
  overlays: [
    { id: 'pullSome', order: 0, component: PullDialog },
    { id: 'owners', order: 0, component: OwnersDialog },
    { id: 'benchmark', order: 0, component: BenchmarkDialog },
    { id: 'leaving', order: 0, component: LeavingGuard },
  ],
  deskPanels: [
    { id: 'monitor', title: 'Monitor', area: 'side', order: 0, component: forSelected(Monitor) },
    { id: 'fills', title: 'Fills', area: 'bottom', order: 0, component: Fills, badge: FillCount },
  ],
  ticketTabs: [
    {
      id: 'quote',
      title: 'Quote',
      order: 0,
      component: QuoteTicket,
      needs: 'quotes',
      shown: (may) => may.quotes,
    },
    {
      id: 'order',
      title: 'Order',
      order: 1,
      component: OrderTicket,
      needs: 'orders',
      shown: (may) => may.orders,
    },
  ],
  commands: [
    { id: 'pullAll', title: 'Pull all quotes', group: 'Desk', hotkey: PULL_HOTKEY, acts: true, run: pullAll },
    {
      id: 'pullSome',
      title: 'Pull by group or trader',
      group: 'Desk',
      hotkey: 'alt+p',
      needs: 'pull',
      run: () => pullDialogOpen.set(true),
    },
    { id: 'focusSheet', title: 'Go to the quote sheet', group: 'Desk', hotkey: 'f4', run: focusSheet },
    { id: 'search', title: 'Search the sheet', group: 'Desk', hotkey: 'f3', run: focusSearch },
    { id: 'toDo', title: 'Show only the rows to act on, or all', group: 'Desk', run: toggleToDo },
    {
      id: 'owners',
      title: 'Name owners, or hand over my bonds',
      group: 'Desk',
      run: () => ownersOpen.set(true),
    },
    {
      id: 'practiceClock',
      title: 'Pause or run the practice clock',
      group: 'Desk',
      acts: true,
      run: togglePracticeClock,
    },
    { id: 'resetLayout', title: 'Reset the layout', group: 'Window', run: resetLayout },
    ...sheetCommands,
  ],
};
