import { useLayoutEffect, useMemo, useState, type RefObject } from 'react';
import { sheetSetting } from '../../../../shared/views/workstation-settings';
import { useSetting } from '../../../shell';
import { shownColumns, widthOf } from './column-choice';
import { COLUMNS, NAME_COLUMN, type Column } from './columns';

/** The columns after the name, and whether they are too many for the sheet. */
export function useColumns(sheet: RefObject<HTMLElement | null>): { columns: Column[]; scrolls: boolean } {
  const chosen = useSetting(sheetSetting)[0]?.columns;
  const [widthEm, setWidthEm] = useState(Infinity);
  useLayoutEffect(() => {
    const element = sheet.current;
    if (!element) return;
    const measure = (): void => {
      // A sheet behind another tab has no width.
      if (element.clientWidth)
        setWidthEm(element.clientWidth / parseFloat(getComputedStyle(element).fontSize));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [sheet]);
  return useMemo(() => {
    const roomEm = widthEm - NAME_COLUMN.widthEm;
    const columns = shownColumns(COLUMNS, chosen ?? {}, roomEm);
    return { columns, scrolls: widthOf(columns) > roomEm };
  }, [chosen, widthEm]);
}
