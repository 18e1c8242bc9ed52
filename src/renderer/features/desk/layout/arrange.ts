// The desk's first layout, and the return to a saved one.
import type { AddPanelOptions, DockviewApi, SerializedDockview } from 'dockview-react';
import { messageOf } from '../../../../shared/base/errors';
import { toast } from '../../../ui';
import type { Area, PanelSpec } from './panels';

interface Placing {
  area: Area;
  beside?: { area: Area; direction: 'right' | 'below' };
  /** For a desk of this size. */
  size?(width: number, height: number): { width?: number; height?: number };
}

/** The areas in the order in which they are split off. */
type Plan = readonly Placing[];

export const COMPACT_PLAN: Plan = [
  { area: 'sheet', size: (width) => ({ width: width - Math.max(404, Math.round(width * 0.28)) }) },
  { area: 'book', beside: { area: 'sheet', direction: 'right' }, size: () => ({ height: 182 }) },
  {
    area: 'bottom',
    beside: { area: 'sheet', direction: 'below' },
    size: (_, height) => ({ height: Math.round(height * 0.2) }),
  },
  { area: 'ticket', beside: { area: 'book', direction: 'below' }, size: () => ({ height: 232 }) },
  { area: 'side', beside: { area: 'ticket', direction: 'below' } },
];

/** The sheet has the whole height. */
export const WIDE_PLAN: Plan = [
  { area: 'sheet', size: (width) => ({ width: Math.max(1200, Math.round(width * 0.56)) }) },
  { area: 'book', beside: { area: 'sheet', direction: 'right' }, size: () => ({ height: 290 }) },
  {
    area: 'side',
    beside: { area: 'book', direction: 'below' },
    size: (_, height) => ({ height: Math.round(height * 0.48) }),
  },
  { area: 'bottom', beside: { area: 'side', direction: 'below' } },
  { area: 'ticket', beside: { area: 'book', direction: 'right' } },
];

/** A banner then takes its room from the monitor, and not from the fifth level or the Send button. */
const LEAST_HEIGHT_PX: Partial<Record<Area, number>> = { book: 182, ticket: 232 };

function firstIn(api: DockviewApi, panels: PanelSpec[], area: Area): ReturnType<DockviewApi['getPanel']> {
  const placed = panels.find((panel) => panel.area === area && api.getPanel(panel.id));
  return placed && api.getPanel(placed.id);
}

function positionFor(
  api: DockviewApi,
  panels: PanelSpec[],
  { area, beside }: Placing,
): AddPanelOptions['position'] {
  const sibling = firstIn(api, panels, area);
  if (sibling) return { referencePanel: sibling, direction: 'within' };
  const neighbour = beside && firstIn(api, panels, beside.area);
  return neighbour && { referencePanel: neighbour, direction: beside.direction };
}

/** A saved layout may be from a version with other panels. */
function matchPanels(api: DockviewApi, panels: PanelSpec[], plan: Plan): void {
  for (const panel of api.panels) if (!panels.some(({ id }) => id === panel.id)) api.removePanel(panel);
  for (const placing of plan) {
    const missing = panels.filter(({ id, area }) => area === placing.area && !api.getPanel(id));
    for (const { id, title } of missing) {
      const position = positionFor(api, panels, placing);
      const inactive = position?.direction === 'within';
      api.addPanel({
        id,
        title,
        component: 'panel',
        inactive,
        minimumHeight: LEAST_HEIGHT_PX[placing.area],
        ...(position && { position }),
      });
    }
  }
}

export function arrangeAfresh(api: DockviewApi, panels: PanelSpec[], plan: Plan): void {
  api.clear();
  matchPanels(api, panels, plan);
  for (const { area, size } of plan) {
    if (size) firstIn(api, panels, area)?.group.api.setSize(size(api.width, api.height));
  }
}

export function arrange(api: DockviewApi, panels: PanelSpec[], plan: Plan, saved: string | undefined): void {
  if (!saved) return arrangeAfresh(api, panels, plan);
  try {
    api.fromJSON(JSON.parse(saved) as SerializedDockview);
    matchPanels(api, panels, plan);
  } catch (error) {
    toast(`The saved layout could not be used, so the standard one is shown: ${messageOf(error)}`, 'warn');
    arrangeAfresh(api, panels, plan);
  }
}
