// Every panel that the desk can show, with the area where it starts.
import type { ComponentType, ReactNode } from 'react';
import { useInstrument, useSelection, type InstrumentProps } from '../../shell';
import type { Contributions } from '../../shell/contributions';
import { Empty } from '../../ui';
import { Book } from '../Book';
import { Sheet } from '../sheet/Sheet';
import { SheetTools } from '../sheet/SheetTools';

export const AREAS = ['sheet', 'book', 'bottom', 'ticket', 'side'] as const;
export type Area = (typeof AREAS)[number];

export interface PanelSpec {
  id: string;
  title: string;
  area: Area;
  component: ComponentType;
  badge?: ComponentType;
  /** At the right of the tabs, while this panel is in front. */
  tools?: ComponentType;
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
    ...ticketTabs.map(({ id, title, badge, component }): PanelSpec => ({
      id: `ticket:${id}`,
      title,
      badge,
      area: 'ticket',
      component: forSelected(component),
    })),
    ...deskPanels,
  ];
}
