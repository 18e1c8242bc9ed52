import { showDeskPanel, showTicketTab, type Extension } from '../../../shell';
import { GreyMark, GreyMarketDialog, greyMarketOpen } from './GreyMarket';
import { HiddenTicket } from './HiddenTicket';
import { MidTicket } from './MidTicket';
import { OpenOrderCount, Orders } from './Orders';
import './orders.css';
import { RoleSettings } from './RoleSettings';

export const ordersExtension: Extension = {
  ticketTabs: [
    {
      id: 'mid',
      title: 'Mid',
      order: 30,
      component: MidTicket,
      needs: 'services',
      shown: (may) => may.midOrders,
    },
    {
      id: 'hidden',
      title: 'Hidden',
      order: 40,
      component: HiddenTicket,
      needs: 'services',
      shown: (may) => may.quotes,
    },
  ],
  deskPanels: [
    {
      id: 'orders',
      title: 'Orders',
      order: 25,
      area: 'bottom',
      component: Orders,
      needs: 'services',
      badge: OpenOrderCount,
    },
  ],
  rowMarks: [{ id: 'grey', order: 20, component: GreyMark }],
  overlays: [{ id: 'greyMarket', order: 45, component: GreyMarketDialog }],
  settingsSections: [{ id: 'roles', title: 'Roles', order: 15, component: RoleSettings }],
  commands: [
    {
      id: 'orders.mid',
      needs: 'services',
      title: 'Send a mid-price order',
      group: 'Desk',
      run: () => showTicketTab('mid'),
    },
    {
      id: 'orders.hidden',
      needs: 'services',
      title: 'Enter a striker or hidden size',
      group: 'Desk',
      run: () => showTicketTab('hidden'),
    },
    {
      id: 'orders.show',
      needs: 'services',
      title: 'Show resting orders',
      group: 'Desk',
      run: () => showDeskPanel('orders'),
    },
    { id: 'orders.grey', title: 'Show the grey market', group: 'Desk', run: () => greyMarketOpen.set(true) },
  ],
};
