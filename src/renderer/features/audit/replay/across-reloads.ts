import { useEffect, useRef } from 'react';
import { openReplay, type ReplayView } from '../../../../shared/audit/replay/api';
import { act } from '../../../shell';

const KEY = 'replay';

/** A window that another opened starts with a copy of its storage, and must not take over its replay. */
function wasReloaded(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload';
}

/** The core ends a replay with its page, so a page that is reloaded asks for the same instant again. */
export function useReplayAcrossReloads(replay: ReplayView | null | undefined): void {
  const first = useRef(true);
  useEffect(() => {
    if (replay === undefined) return;
    const stored = first.current && wasReloaded() ? sessionStorage.getItem(KEY) : null;
    first.current = false;
    if (replay)
      sessionStorage.setItem(
        KEY,
        JSON.stringify({ date: replay.date, folder: replay.folder, atUs: replay.atUs }),
      );
    else if (stored) void act(openReplay, JSON.parse(stored) as Pick<ReplayView, 'date' | 'folder' | 'atUs'>);
    else sessionStorage.removeItem(KEY);
  }, [replay]);
}
