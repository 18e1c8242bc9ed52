// Every panel that the desk can show, with the area where it starts.
import { useCallback, type ComponentType, type ReactNode } from 'react';
import { usePermissions } from '../permissions';
import { useInstrument, useSelection, type InstrumentProps } from '../../../shell';
import { useCarried, type Needing } from '../../../shell';
import type { Contributions } from '../../../shell/contributions';
import type { TicketTab } from '../../../shell/extension';
import { Empty } from '../../../ui';
import { Book } from '../Book';
import { Sheet } from '../sheet/Sheet';
import { SheetTools } from '../sheet/SheetTools';

export type Area = 'sheet' | 'book' | 'ticket' | 'side' | 'bottom';

export interface PanelSpec extends Needing {
  id: string;
  title: string;
  area: Area;
  component: ComponentType;
  badge?: ComponentType;
  /** At the right of the tabs, while this panel is in front. */
  tools?: ComponentType;
  shown?: TicketTab['shown'];
}

/** Whether the link carries a panel, and the firm's role may use it on the selected instrument. */
export function usePermitted(): (panel: PanelSpec) => boolean {
  const permissions = usePermissions(useSelection().isin);
  const carried = useCarried();
  return useCallback(
    (panel) => carried(panel) && (panel.shown?.(permissions) ?? true),
    [permissions, carried],
  );
}

/** Shows a panel for the selected instrument, or says why there is none. */
export function forSelected(Panel: ComponentType<InstrumentProps>): ComponentType {
  return function Selected(): ReactNode {
    const instrument = useInstrument(useSelection().isin);
    if (!instrument) return <Empty title="Select an instrument in the sheet" />;
    if (instrument.inactive) return <Empty title="It does not trade today">{instrument.inactive}</Empty>;
    return <Panel isin={instrument.isin} />;
  };
}

function SelectedName(): ReactNode {
  const instrument = useInstrument(useSelection().isin);
  return (
    instrument && (
      <span className="dock-instrument truncate">
        <strong>{instrument.description}</strong>{' '}
        <span className="muted">
          {instrument.isin} · {instrument.currency}
        </span>
      </span>
    )
  );
}

export function panelsOf({ ticketTabs, deskPanels }: Contributions): PanelSpec[] {
  return [
    { id: 'sheet', title: 'Quote sheet', area: 'sheet', component: Sheet, tools: SheetTools },
    { id: 'book', title: 'Best five', area: 'book', component: forSelected(Book), tools: SelectedName },
    ...ticketTabs.map(({ id, title, badge, shown, needs, component }): PanelSpec => ({
      id: `ticket:${id}`,
      title,
      badge,
      shown,
      needs,
      area: 'ticket',
      component: forSelected(component),
    })),
    ...deskPanels,
  ];
}
