import type { Extension } from '../../../shell';
import { CostsScreen } from './CostsScreen';
import { showTab, type TabId } from './choices';

const PLACES: [TabId, string][] = [
  ['obligations', 'Show what the obligations cost, and the rebate at stake'],
  ['today', 'Show what an hour or a tick is worth today'],
  ['markOuts', 'Show the mark-outs'],
  ['fees', 'Enter fees and rebates'],
];

export const costsExtension: Extension = {
  screens: [{ id: 'costs', title: 'Costs', order: 37, component: CostsScreen, review: true }],
  commands: PLACES.map(([tab, title]) => ({
    id: `costs.${tab}`,
    title,
    group: 'Costs',
    run: () => showTab(tab),
  })),
};
