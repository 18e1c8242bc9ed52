import type { ReactNode } from 'react';
import { OUTLOOK_STATES } from '../../../../shared/obligations/forecast/types';
import { formatHours } from '../../../../shared/market/time';
import type { ObligationName } from '../../../../shared/obligations/caps';
import type { InstrumentToDate } from '../../../../shared/compliance/standings/to-date';
import { explain } from '../../../shell';
import { classes, DataTable, NONE, OutlookBadge, type Column } from '../../../ui';
import { HeatStrip } from './HeatStrip';
import { balance, hoursNeeded, range, ratioRange } from '../words';

const DAY_PX = 12;

/** A figure of the period opens the latest day of it. */
function Figure(props: {
  row: InstrumentToDate;
  name: ObligationName;
  tone?: string | false;
  children: ReactNode;
}): ReactNode {
  const date = Object.keys(props.row.cells).sort().at(-1);
  return (
    <button
      type="button"
      tabIndex={-1}
      className={classes('figure', props.tone)}
      title="Why?"
      onClick={() => explain({ isin: props.row.isin, obligation: props.name, date })}
    >
      {props.children}
    </button>
  );
}

function strategyFigure(
  words: (month: NonNullable<InstrumentToDate['month']>) => ReactNode,
): Column<InstrumentToDate>['cell'] {
  return (row) =>
    row.month ? (
      <Figure row={row} name="strategy">
        {words(row.month)}
      </Figure>
    ) : (
      NONE
    );
}

const COLUMNS: Column<InstrumentToDate>[] = [
  {
    title: 'Instrument',
    // With every width given, a wide window's spare room is shared, and the figures stay near the name.
    width: 180,
    sortBy: (row) => row.description,
    cell: (row) => <span title={`${row.isin}, ${row.group}`}>{row.description}</span>,
  },
  {
    title: 'Strategy',
    width: 128,
    sortBy: (row) => (row.month ? -OUTLOOK_STATES.indexOf(row.month.state) : 1),
    cell: strategyFigure((month) => <OutlookBadge state={month.state} />),
  },
  {
    title: 'Hours of month',
    width: 112,
    align: 'right',
    sortBy: (row) => row.month?.compliantSeconds ?? 0,
    cell: strategyFigure((month) => (
      <>
        {formatHours(month.compliantSeconds)}{' '}
        <span className="muted">/ {hoursNeeded(month.requiredSeconds)}</span>
      </>
    )),
  },
  {
    title: 'Banked or owed',
    width: 136,
    align: 'right',
    sortBy: (row) => row.month?.bankedSeconds.certain ?? 0,
    cell: strategyFigure(({ bankedSeconds: { certain, atBest } }) => (
      <span className={classes(atBest <= -1 && 'warn')}>{range(balance(certain), balance(atBest))}</span>
    )),
  },
  {
    title: 'Needed a day',
    width: 106,
    align: 'right',
    sortBy: (row) => row.month?.neededSeconds?.certain ?? 0,
    cell: strategyFigure(({ neededSeconds: needed, state }) =>
      needed && state !== 'lost' ? range(hoursNeeded(needed.atBest), hoursNeeded(needed.certain)) : NONE,
    ),
  },
  {
    title: 'Quarter ratio',
    width: 106,
    align: 'right',
    sortBy: (row) => row.ratio?.certain ?? 0,
    cell: (row) => (
      <Figure row={row} name="commitments">
        {ratioRange(row.ratio)}
      </Figure>
    ),
  },
];

interface Props {
  rows: readonly InstrumentToDate[];
  dates: readonly string[];
  name: ObligationName;
  markedDate: string | null;
  scope: string | undefined;
  onScope(scope: string): void;
}

export function InstrumentsTable({ rows, dates, name, markedDate, scope, onScope }: Props): ReactNode {
  const days: Column<InstrumentToDate> = {
    title: `${name === 'strategy' ? 'Strategy' : 'Commitments'}, day by day`,
    width: Math.max(dates.length, 14) * DAY_PX + 20,
    cell: (row) => <HeatStrip isin={row.isin} cells={row.cells} {...{ dates, name, markedDate }} />,
  };
  return (
    <DataTable
      label="Instruments"
      columns={[...COLUMNS, days]}
      rows={rows}
      rowKey={(row) => row.isin}
      selectedKey={scope}
      onSelect={(row) => onScope(row.isin)}
      onOpen={(row) =>
        explain({ isin: row.isin, obligation: name, date: Object.keys(row.cells).sort().at(-1) })
      }
      empty="No instrument matches"
    />
  );
}
