// The sheet's lines and its cursor, kept in step with the window's selection.
import { useEffect, useMemo, useRef, useState } from 'react';
import { prioritiesTopic } from '../../../../shared/compliance/explain/api';
import type { InstrumentView } from '../../../../shared/desk/api';
import { select, selection, useSelection, useTopicValue, type Selection } from '../../../shell';
import { useStore } from '../../../ui';
import { foldedGroups, search, showAll, showing } from '../cursor';
import { useMine } from '../owners/use-mine';
import { isinsBetween, isinsOf, linesOf, type Line } from './lines';

/**
 * In the order of Priorities. Rows keep their places until the filter is chosen again, even once they are dealt with, so
 * that none jumps from under the cursor.
 */
function useToDo(): ReadonlySet<string> | null {
  const wanted = useStore(showing) === 'toDo';
  const now = useTopicValue(
    prioritiesTopic,
    (rows) => rows.flatMap(({ isin, attention }) => (attention === 'quiet' ? [] : isin)).join(),
    wanted ? '' : null,
  );
  const [seen, setSeen] = useState<ReadonlySet<string> | null>(null);
  const added = now?.split(',').filter((isin) => !seen?.has(isin)) ?? [];
  if (added.length > 0) setSeen(new Set([...(seen ?? []), ...added]));
  if (!wanted && seen) setSeen(null);
  return seen;
}

/** A selected row stays when it goes to another trader, so that the next key cannot land on a different bond. */
function useHeld(): ReadonlySet<string> | null {
  const mine = useMine();
  const { isins } = useSelection();
  const [shown, setShown] = useState<ReadonlySet<string> | null>(null);
  const now = mine && new Set([...mine, ...isins.filter((isin) => shown?.has(isin))]);
  if (now?.size !== shown?.size || mine?.some((isin) => !shown?.has(isin))) setShown(now);
  return shown;
}

let reconciled: Selection | null = null;

/** No key may change a quote that is out of sight: a new selection lifts the filter, a new filter cuts the selection. */
function reconcile(lines: Line[], instruments: InstrumentView[]): void {
  const shown = new Set(lines.flatMap(isinsOf));
  const chosen = selection.get();
  const { isin, isins } = chosen;
  const kept = isins.filter((each) => shown.has(each));
  const [first] = kept.length > 0 ? kept : shown;
  const hides = kept.length < isins.length;
  if (hides && chosen !== reconciled && instruments.some((each) => each.isin === isin)) showAll();
  else if (first && kept.length === 0) select(first);
  else if (first && hides) select(isin && shown.has(isin) ? isin : first, kept);
  else if (hides) selection.set({ isin, isins: [] });
  reconciled = selection.get();
}

export function useLines(instruments: InstrumentView[]): Line[] {
  const words = useStore(search);
  const folded = useStore(foldedGroups);
  const toDo = useToDo();
  const held = useHeld();
  const lines = useMemo(() => {
    const only = toDo && held ? new Set([...toDo].filter((isin) => held.has(isin))) : (toDo ?? held);
    return linesOf(instruments, { search: words, only, folded, ranked: toDo !== null });
  }, [instruments, words, toDo, held, folded]);

  const chosen = useSelection();
  useEffect(() => reconcile(lines, instruments), [lines, instruments, chosen]);
  return lines;
}

interface Cursor {
  /** -1 where the selected instrument has no line. */
  index: number;
  moveTo(index: number, how: 'only' | 'extend' | 'toggle'): void;
}

export function useCursor(lines: Line[]): Cursor {
  const chosen = useSelection();
  // A group's line has the cursor only as long as the selection that it made stands.
  const [onGroup, setOnGroup] = useState<{ id: string; made: typeof chosen } | null>(null);
  const anchor = useRef<string | null>(null);
  const indexOf = (id: string | null): number => lines.findIndex((line) => line.id === id);
  const inFold = (line: Line): boolean =>
    line.kind === 'group' && line.folded && isinsOf(line).includes(chosen.isin ?? '');
  const exact = indexOf(onGroup?.made === chosen ? onGroup.id : chosen.isin);
  const index = exact >= 0 ? exact : lines.findIndex(inFold);

  function moveTo(to: number, how: 'only' | 'extend' | 'toggle'): void {
    const line = lines[to];
    const own = line ? isinsOf(line) : [];
    const [first] = own;
    if (!line || !first) return;
    if (how === 'extend') {
      if (chosen.isins.length <= 1 || indexOf(anchor.current) < 0)
        anchor.current = lines[index]?.id ?? line.id;
      const range = isinsBetween(lines, indexOf(anchor.current), to);
      select(range.includes(first) ? first : (chosen.isin ?? first), range.length > 0 ? range : own);
    } else if (how === 'toggle') {
      const others = chosen.isins.filter((isin) => !own.includes(isin));
      if (chosen.isins.includes(first) && others[0]) return select(others[0], others);
      select(first, [...others, ...own]);
    } else {
      anchor.current = line.id;
      select(first, own);
    }
    setOnGroup(line.kind === 'group' ? { id: line.id, made: selection.get() } : null);
  }

  return { index, moveTo };
}
