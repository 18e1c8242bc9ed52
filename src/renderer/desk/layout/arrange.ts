// The desk's first layout, and the return to a saved one.
import type { AddPanelOptions, DockviewApi, SerializedDockview } from 'dockview-react';
import { messageOf } from '../../../shared/errors';
import { toast } from '../../ui';
import { AREAS, type Area, type PanelSpec } from './panels';

const BESIDE: Record<Area, { area: Area; direction: 'right' | 'below' } | null> = {
  sheet: null,
  book: { area: 'sheet', direction: 'right' },
  bottom: { area: 'sheet', direction: 'below' },
  ticket: { area: 'book', direction: 'below' },
  side: { area: 'ticket', direction: 'below' },
};

function firstIn(api: DockviewApi, panels: PanelSpec[], area: Area): ReturnType<DockviewApi['getPanel']> {
  const placed = panels.find((panel) => panel.area === area && api.getPanel(panel.id));
  return placed && api.getPanel(placed.id);
}

function positionFor(api: DockviewApi, panels: PanelSpec[], area: Area): AddPanelOptions['position'] {
  const sibling = firstIn(api, panels, area);
  if (sibling) return { referencePanel: sibling, direction: 'within' };
  const beside = BESIDE[area];
  const neighbour = beside && firstIn(api, panels, beside.area);
  return neighbour ? { referencePanel: neighbour, direction: beside.direction } : undefined;
}

/** A saved layout may be from a version with other panels. */
function matchPanels(api: DockviewApi, panels: PanelSpec[]): void {
  for (const panel of api.panels) if (!panels.some(({ id }) => id === panel.id)) api.removePanel(panel);
  for (const { id, title, area } of AREAS.flatMap((each) => panels.filter((panel) => panel.area === each))) {
    if (api.getPanel(id)) continue;
    const position = positionFor(api, panels, area);
    const inactive = position?.direction === 'within';
    api.addPanel({ id, title, component: 'panel', inactive, ...(position && { position }) });
  }
}

function between(least: number, wanted: number, most: number): number {
  return Math.round(Math.min(most, Math.max(least, wanted)));
}

export function arrangeAfresh(api: DockviewApi, panels: PanelSpec[]): void {
  api.clear();
  matchPanels(api, panels);
  const resize = (area: Area, size: { width?: number; height?: number }): void =>
    firstIn(api, panels, area)?.group.api.setSize(size);
  resize('book', { width: between(400, api.width * 0.28, 760), height: between(186, api.height * 0.2, 280) });
  resize('ticket', { height: between(232, api.height * 0.24, 330) });
  resize('bottom', { height: between(164, api.height * 0.2, 320) });
}

export function arrange(api: DockviewApi, panels: PanelSpec[], saved: string | null): void {
  if (saved === null) return arrangeAfresh(api, panels);
  try {
    api.fromJSON(JSON.parse(saved) as SerializedDockview);
    matchPanels(api, panels);
  } catch (error) {
    toast(`The saved layout could not be used, so the standard one is shown: ${messageOf(error)}`, 'warn');
    arrangeAfresh(api, panels);
  }
}
