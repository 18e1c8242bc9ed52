// What the docking library renders for each panel: its content, its tab and its tools.
import type {
  IDockviewHeaderActionsProps,
  IDockviewPanelHeaderProps,
  IDockviewPanelProps,
} from 'dockview-react';
import { createContext, useCallback, useContext, useSyncExternalStore, type ReactNode } from 'react';
import { Boundary, Empty } from '../../../ui';
import { usePermitted, type PanelSpec } from './panels';

export const PanelsContext = createContext<PanelSpec[]>([]);

function usePanel(id: string | undefined): PanelSpec | undefined {
  return useContext(PanelsContext).find((panel) => panel.id === id);
}

export function DockContent({ api }: IDockviewPanelProps): ReactNode {
  const panel = usePanel(api.id);
  const subscribe = useCallback(
    (listener: () => void) => {
      const listening = api.onDidVisibilityChange(listener);
      return () => listening.dispose();
    },
    [api],
  );
  // A panel behind another is unmounted, so that the core works out no view for it.
  const visible = useSyncExternalStore(subscribe, () => api.isVisible);
  const permitted = usePermitted();
  if (!panel || !visible) return null;
  if (!permitted(panel)) return <Empty title="The firm's role does not allow this here" />;
  return (
    <div className="dock-content" tabIndex={panel.area === 'side' || panel.area === 'bottom' ? 0 : undefined}>
      <Boundary name={panel.title}>
        <panel.component />
      </Boundary>
    </div>
  );
}

export function DockTab({ api }: IDockviewPanelHeaderProps): ReactNode {
  const permitted = usePermitted();
  const panel = usePanel(api.id);
  return (
    panel && (
      <span className="dock-tab" hidden={!permitted(panel)}>
        {panel.title}
        <Boundary name={panel.title} compact>
          {panel.badge && <panel.badge />}
        </Boundary>
      </span>
    )
  );
}

export function DockTools({ activePanel }: IDockviewHeaderActionsProps): ReactNode {
  const panel = usePanel(activePanel?.id);
  return (
    panel?.tools && (
      <div className="dock-tools">
        <Boundary name={panel.title} compact>
          <panel.tools />
        </Boundary>
      </div>
    )
  );
}
