import type { Extension } from '../../../shell';
import { AutomaticPanel } from './AutomaticPanel';
import { AutomaticSummary, SuspendedBanner } from './AutomaticSummary';
import { Certification } from './Certification';
import { AUTOMATIC_PANEL, EVENTS_PANEL, QUOTING_COMMANDS } from './commands';
import { FirmPricesPanel, PasteOverlay } from './FirmPrices';
import { AutomaticMark } from './looks';
import { PriceSettings } from './PriceSettings';
import './quoting.css';
import { EventOverlay } from './EventDialog';
import { EventsPanel, EventTools } from './EventsPanel';

export const quotingExtension: Extension = {
  deskPanels: [
    {
      id: AUTOMATIC_PANEL,
      title: 'Automatic',
      order: 20,
      area: 'side',
      component: AutomaticPanel,
      needs: 'quotes',
    },
    { id: 'firm-prices', title: "Firm's prices", order: 40, area: 'bottom', component: FirmPricesPanel },
    {
      id: EVENTS_PANEL,
      title: 'Events',
      order: 42,
      area: 'bottom',
      component: EventsPanel,
      tools: EventTools,
      needs: 'quotes',
    },
  ],
  rowMarks: [{ id: 'automatic', order: 10, component: AutomaticMark }],
  sheetTools: [{ id: 'automatic', order: 20, component: AutomaticSummary }],
  banners: [{ id: 'automatic-suspended', order: 60, component: SuspendedBanner }],
  overlays: [
    { id: 'paste-prices', order: 40, component: PasteOverlay },
    { id: 'schedule-event', order: 42, component: EventOverlay },
  ],
  settingsSections: [
    { id: 'prices', title: "Firm's prices", order: 42, component: PriceSettings },
    { id: 'certification', title: 'Certification', order: 44, component: Certification },
  ],
  commands: QUOTING_COMMANDS,
};
