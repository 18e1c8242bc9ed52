import { DockviewReact, type DockviewApi } from 'dockview-react';
import 'dockview-react/dist/styles/dockview.css';
import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import { settingTopic } from '../../../../shared/protocol/setting';
import { layoutSetting } from '../../../../shared/views/workstation-settings';
import { navigate, useSetting, useStale, useTopicState, wantedPanel } from '../../../shell';
import { useCarried } from '../../../shell/carried';
import { useContributions } from '../../../shell/contributions';
import { Loaded, Store, useStore } from '../../../ui';
import { arrange, arrangeAfresh, COMPACT_PLAN, WIDE_PLAN } from './arrange';
import { DockContent, DockTab, DockTools, PanelsContext } from './dock-parts';
import { panelsOf, usePermitted, type PanelSpec } from './panels';
import { useWideWindow } from '../use-wide-window';
import './dock.css';

const COMPONENTS = { panel: DockContent };
const THEME = { name: 'bestfive', className: 'dockview-theme-dark dock-theme', gap: 4 };
const SAVE_AFTER_MS = 400;
const WINDOW = new URLSearchParams(location.search).get('window') === 'second' ? 'second' : 'first';

const resetWanted = new Store(false);

export function resetLayout(): void {
  navigate('desk');
  resetWanted.set(true);
}

/** Restores this window's layout, saves each change to it, and resets it on request. */
function useLayout(api: DockviewApi | null, panels: PanelSpec[], wide: boolean): void {
  const plan = wide ? WIDE_PLAN : COMPACT_PLAN;
  const slot = `${WINDOW}-${wide ? 'wide' : 'compact'}`;
  const [layouts, save] = useSetting(layoutSetting);
  const restore = useEffectEvent((dock: DockviewApi) => arrange(dock, panels, plan, layouts?.saved[slot]));
  const keep = useEffectEvent((layout: string) => {
    if (layouts && layouts.saved[slot] !== layout) void save({ saved: { ...layouts.saved, [slot]: layout } });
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
    arrangeAfresh(api, panels, plan);
  }, [api, panels, plan, reset]);
}

/** Where the panel in front is not the role's to use, brings forward one beside it that is. */
function usePermittedInFront(api: DockviewApi | null, panels: PanelSpec[]): void {
  const permitted = usePermitted();
  useEffect(() => {
    const usable = ({ id }: { id: string }): boolean =>
      panels.some((each) => each.id === id && permitted(each));
    for (const group of api?.groups ?? []) {
      if (group.activePanel && !usable(group.activePanel)) group.panels.find(usable)?.api.setActive();
    }
  }, [api, panels, permitted]);
}

/** A group with nothing that the link can carry gives its room to the others. */
function useCarriedGroups(api: DockviewApi | null, panels: PanelSpec[]): void {
  const carried = useCarried();
  useEffect(() => {
    const follow = (): void => {
      for (const group of api?.groups ?? []) {
        const wanted = group.panels.some(({ id }) => carried(panels.find((each) => each.id === id) ?? {}));
        if (group.panels.length > 0 && group.api.isVisible !== wanted) group.api.setVisible(wanted);
      }
    };
    follow();
    const changes = api?.onDidLayoutChange(follow);
    return () => changes?.dispose();
  }, [api, panels, carried]);
}

function Dock({ wide }: { wide: boolean }): ReactNode {
  const contributions = useContributions();
  const panels = useMemo(() => panelsOf(contributions), [contributions]);
  const [api, setApi] = useState<DockviewApi | null>(null);
  useLayout(api, panels, wide);
  usePermittedInFront(api, panels);
  useCarriedGroups(api, panels);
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
  const wide = useWideWindow();
  return (
    <div className="desk" data-stale={useStale()} data-wide={wide}>
      <Loaded state={useTopicState(settingTopic, layoutSetting.name)}>
        {() => <Dock key={String(wide)} wide={wide} />}
      </Loaded>
    </div>
  );
}
