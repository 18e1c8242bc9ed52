import type { Extension } from '../../../shell';
import { FillIn, fillingIn } from '../imports/FillIn';
import './obligations.css';
import { AttentionCount, ObligationsScreen } from './ObligationsScreen';
import { OrderToTradeSettings } from '../conduct/OrderToTradePanel';
import { RebatePanel, RebateWidget } from './Rebate';
import { showTab, type TabId } from '../tabs';

const PLACES: [TabId, string][] = [
  ['periods', 'Show the month and the quarter'],
  ['reconciliation', "Compare with the venue's report"],
  ['estimate', "Show the cap estimate's track record"],
  ['exemptions', 'Show exemptions'],
  ['conduct', 'Show edits, the order-to-trade ratio and escalation'],
  ['rules', 'Show the rules in force'],
  ['imports', 'Show the imports, or withdraw one'],
];

export const obligationsExtension: Extension = {
  screens: [
    {
      id: 'obligations',
      title: 'Obligations',
      order: 20,
      component: ObligationsScreen,
      badge: AttentionCount,
      review: true,
    },
  ],
  deskPanels: [{ id: 'rebate', title: 'Rebate', area: 'bottom', order: 80, component: RebatePanel }],
  sheetTools: [{ id: 'rebate', order: 90, component: RebateWidget }],
  overlays: [{ id: 'fillIn', order: 20, component: FillIn }],
  settingsSections: [
    {
      id: 'orderToTrade',
      title: 'Order-to-trade ratio',
      order: 45,
      component: OrderToTradeSettings,
      review: true,
    },
  ],
  commands: [
    ...PLACES.map(([tab, title]) => ({
      id: `obligations.${tab}`,
      title,
      group: 'Obligations',
      run: () => showTab(tab),
    })),
    {
      id: 'obligations.fillIn',
      title: 'Fill in earlier days',
      group: 'Obligations',
      run: () => fillingIn.set('choose'),
    },
  ],
};
