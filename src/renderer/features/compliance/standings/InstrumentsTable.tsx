import type { ReactNode } from 'react';
import { OUTLOOK_STATES } from '../../../../shared/obligations/forecast/types';
import { SECOND_US } from '../../../../shared/market/time';
import { explain } from '../../../shell';
import { classes, DataTable, hoursOwed, NONE, OutlookBadge, type Column } from '../../../ui';
import { HeatStrip } from './HeatStrip';
import { ratioRange, settledWords, timeRange } from '../words';
import type { SubjectToDate } from '../../../../shared/compliance/standings/to-date';
import type { TimeStanding } from '../../../../shared/compliance/standings/standings';
import type { SchemeSummary } from '../../../../shared/compliance/standings/api';
import { certainPart, figureText } from '../../../../shared/obligations/forecast/figure';
import { boundsUs } from '../../../../shared/obligations/sums';

const DAY_PX = 12;

/** A figure of the period opens the latest day of it. */
function explainLatest({ subject, cells }: SubjectToDate, scheme: string): void {
  explain({ isin: subject, scheme, date: Object.keys(cells).sort().at(-1) });
}

function timed(words: (time: TimeStanding) => ReactNode): Column<SubjectToDate>['cell'] {
  return ({ time }) => (time ? words(time) : NONE);
}

const TIME_COLUMNS: Column<SubjectToDate>[] = [
  {
    title: 'State',
    width: 128,
    sortBy: (row) => (row.state ? -OUTLOOK_STATES.indexOf(row.state) : 1),
    cell: timed(({ state }) => <OutlookBadge state={state} />),
  },
  {
    title: 'Hours',
    width: 132,
    align: 'right',
    sortBy: (row) => row.time?.compliantSeconds ?? 0,
    cell: timed(({ compliantSeconds: certain, mostSeconds: atBest, requiredSeconds }) => (
      <>
        {figureText(certainPart('minutes', boundsUs({ certain, atBest })))}{' '}
        <span className="muted">/ {hoursOwed(Math.round(requiredSeconds * SECOND_US))}</span>
      </>
    )),
  },
  {
    title: 'Banked or owed',
    width: 136,
    align: 'right',
    sortBy: (row) => row.time?.bankedSeconds.certain ?? 0,
    cell: timed(({ bankedSeconds: banked }) => (
      <span className={classes(banked.atBest <= -1 && 'warn')}>{timeRange('balance', banked)}</span>
    )),
  },
  {
    title: 'Needed a day',
    width: 106,
    align: 'right',
    sortBy: (row) => row.time?.neededSeconds?.certain ?? 0,
    cell: timed(({ neededSeconds: needed, state }) =>
      needed && state !== 'lost' ? timeRange('minutesNeeded', needed) : NONE,
    ),
  },
];

const RATIO_COLUMNS: Column<SubjectToDate>[] = [
  {
    title: 'Mean ratio',
    width: 120,
    align: 'right',
    sortBy: ({ ratio }) => ratio.ratio?.certain ?? 0,
    cell: ({ ratio }) => ratioRange(ratio.ratio),
  },
  {
    title: 'On settled days',
    width: 120,
    align: 'right',
    sortBy: ({ ratio }) => ratio.settled?.ratio ?? 0,
    cell: ({ ratio }) => settledWords(ratio.settled),
  },
];

interface Props {
  scheme: SchemeSummary;
  rows: readonly SubjectToDate[];
  dates: readonly string[];
  markedDate: string | null;
  scope: string | undefined;
  onScope(scope: string): void;
}

export function InstrumentsTable({
  scheme: { scheme, title, judgedBy },
  rows,
  dates,
  markedDate,
  scope,
  onScope,
}: Props): ReactNode {
  const explaining = (column: Column<SubjectToDate>): Column<SubjectToDate> => ({
    ...column,
    cell: (row) => (
      <button
        type="button"
        tabIndex={-1}
        className="figure"
        title="Why?"
        onClick={() => explainLatest(row, scheme)}
      >
        {column.cell(row)}
      </button>
    ),
  });
  const columns: Column<SubjectToDate>[] = [
    {
      title: 'Instrument',
      // With every width given, a wide window's spare room is shared, and the figures stay near the name.
      width: 180,
      sortBy: (row) => row.description,
      cell: (row) => <span title={row.subject}>{row.description}</span>,
    },
    {
      title: 'Group',
      width: 90,
      sortBy: (row) => row.group,
      cell: (row) => <span className="muted">{row.group}</span>,
    },
    ...(judgedBy === 'totalTime' ? TIME_COLUMNS : RATIO_COLUMNS).map(explaining),
    {
      title: `${title}, day by day`,
      width: Math.max(dates.length, 14) * DAY_PX + 20,
      cell: (row) => <HeatStrip isin={row.subject} cells={row.cells} {...{ dates, scheme, markedDate }} />,
    },
  ];
  return (
    <DataTable
      label="Instruments"
      columns={columns}
      rows={rows}
      rowKey={(row) => row.subject}
      selectedKey={scope}
      onSelect={(row) => onScope(row.subject)}
      onOpen={(row) => explainLatest(row, scheme)}
      empty="No instrument matches"
    />
  );
}
