import type { CSSProperties, ReactNode } from 'react';
import type { Share } from '../../../../shared/compliance/standings/cells';
import type { DatedCells } from '../../../../shared/compliance/standings/to-date';
import { explain } from '../../../shell';
import { classes } from '../../../ui';
import { cellWords } from '../words';

type DatedCell = DatedCells[string];

export function heatClass(cell: DatedCell): string {
  if (cell.open) return 'heat-open';
  return cell.source === 'none' ? 'heat-blank' : `heat-${cell.verdict}`;
}

/** A square fills as far as the day is certain, and is hatched as far as it is possible. */
function heatLevels({ certain, possible }: Share): CSSProperties {
  const level = (share: number): string => `${Math.round(Math.min(1, share) * 100)}%`;
  return { '--certain': level(certain), '--possible': level(possible) } as CSSProperties;
}

interface Props {
  isin: string;
  dates: readonly string[];
  cells: DatedCells;
  scheme: string;
  markedDate: string | null;
}

/** The calendar beside it offers the same days to the keyboard. */
export function HeatStrip({ isin, dates, cells, scheme, markedDate }: Props): ReactNode {
  return (
    <span className="heat-strip">
      {dates.map((date) => {
        const cell = cells[date];
        if (!cell) return <span key={date} className="heat heat-none" />;
        return (
          <button
            key={date}
            type="button"
            tabIndex={-1}
            className={classes(
              'heat',
              heatClass(cell),
              `heat-from-${cell.source}`,
              date === markedDate && 'heat-marked',
            )}
            style={heatLevels(cell)}
            title={cellWords(date, cell)}
            onClick={() => explain({ isin, scheme, date })}
          />
        );
      })}
    </span>
  );
}
