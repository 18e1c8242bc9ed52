import { DockviewReact, type DockviewApi } from 'dockview-react';
import 'dockview-react/dist/styles/dockview.css';
import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import { settingTopic } from '../../../shared/settings/setting';
import { layoutSetting } from '../../../shared/settings/workstation';
import { navigate, useSetting, useStale, useTopicState, wantedPanel } from '../../shell';
import { useContributions } from '../../shell/contributions';
import { Loaded, Store, useStore } from '../../ui';
import { arrange, arrangeAfresh } from './arrange';
import { DockContent, DockTab, DockTools, PanelsContext } from './dock-parts';
import { panelsOf, usePermitted, type PanelSpec } from './panels';
import './dock.css';

const COMPONENTS = { panel: DockContent };
const THEME = { name: 'bestfive', className: 'dockview-theme-dark dock-theme', gap: 4 };
const SAVE_AFTER_MS = 400;
const SLOT = new URLSearchParams(location.search).get('window') === 'second' ? 'second' : 'first';

const resetWanted = new Store(false);

export function resetLayout(): void {
  navigate('desk');
  resetWanted.set(true);
}

/** Restores this window's layout, saves each change to it, and resets it on request. */
function useLayout(api: DockviewApi | null, panels: PanelSpec[]): void {
  const [layouts, save] = useSetting(layoutSetting);
  const restore = useEffectEvent((dock: DockviewApi) => arrange(dock, panels, layouts?.[SLOT] ?? null));
  const keep = useEffectEvent((layout: string) => {
    if (layouts && layouts[SLOT] !== layout) void save({ ...layouts, [SLOT]: layout });
  });
  const unsaved = useRef<string | null>(null);

  useEffect(() => {
    if (!api) return;
    restore(api);
    let timer: number | undefined;
    const flush = (): void => {
      clearTimeout(timer);
      if (unsaved.current) keep(unsaved.current);
      unsaved.current = null;
    };
    const changes = api.onDidLayoutChange(() => {
      unsaved.current = JSON.stringify(api.toJSON());
      clearTimeout(timer);
      timer = window.setTimeout(flush, SAVE_AFTER_MS);
    });
    return () => {
      changes.dispose();
      flush();
    };
  }, [api]);

  const reset = useStore(resetWanted);
  useEffect(() => {
    if (!api || !reset) return;
    resetWanted.set(false);
    arrangeAfresh(api, panels);
  }, [api, panels, reset]);
}

/** Where the panel in front is not the role's to use, brings forward one beside it that is. */
function usePermittedInFront(api: DockviewApi | null, panels: PanelSpec[]): void {
  const permitted = usePermitted();
  useEffect(() => {
    const usable = ({ id }: { id: string }): boolean => panels.some((each) => each.id === id && permitted(each));
    for (const group of api?.groups ?? []) {
      if (group.activePanel && !usable(group.activePanel)) group.panels.find(usable)?.api.setActive();
    }
  }, [api, panels, permitted]);
}

function Dock(): ReactNode {
  const contributions = useContributions();
  const panels = useMemo(() => panelsOf(contributions), [contributions]);
  const [api, setApi] = useState<DockviewApi | null>(null);
  useLayout(api, panels);
  usePermittedInFront(api, panels);

  const wanted = useStore(wantedPanel);
  useEffect(() => {
    if (!api || wanted === null) return;
    wantedPanel.set(null);
    const panel = api.getPanel(wanted)?.api;
    if (panel && !panel.isVisible) panel.setActive();
  }, [api, wanted]);

  return (
    <PanelsContext value={panels}>
      <DockviewReact
        theme={THEME}
        components={COMPONENTS}
        defaultTabComponent={DockTab}
        rightHeaderActionsComponent={DockTools}
        disableFloatingGroups
        announcements={false}
        onReady={(event) => setApi(event.api)}
      />
    </PanelsContext>
  );
}

export function DeskScreen(): ReactNode {
  return (
    <div className="desk" data-stale={useStale()}>
      <Loaded state={useTopicState(settingTopic, layoutSetting.name)}>{() => <Dock />}</Loaded>
    </div>
  );
}
