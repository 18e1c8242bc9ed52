import type { ReactNode } from 'react';
import { statisticsTopic, type StatisticsRow } from '../../../../shared/trading/post-trade/api';
import { showOnDesk, useTopicState } from '../../../shell';
import { DataTable, Decimal, formatDate, formatNumber, Loaded, type Column } from '../../../ui';

const AVERAGE_DECIMALS = 3;

function figures(day: 'today' | 'previous'): Column<StatisticsRow>[] {
  const title = (name: string): string => (day === 'today' ? name : `Prev. ${name.toLowerCase()}`);
  const common = { width: 100, align: 'right' } as const;
  return [
    { ...common, title: title('Low'), cell: (row) => <Decimal value={row[day]?.low} /> },
    { ...common, title: title('High'), cell: (row) => <Decimal value={row[day]?.high} /> },
    {
      ...common,
      title: title('Average'),
      cell: (row) => <Decimal value={row[day] && formatNumber(row[day].average, AVERAGE_DECIMALS)} />,
    },
    {
      ...common,
      title: title('Volume'),
      cell: (row) => <Decimal value={row[day]?.volume} places={1} />,
      sortBy: (row) => Number(row[day]?.volume ?? 0),
    },
  ];
}

const COLUMNS: Column<StatisticsRow>[] = [
  { title: 'Instrument', cell: (row) => row.description, sortBy: (row) => row.description },
  { title: 'ISIN', width: 130, cell: (row) => row.isin },
  { title: 'Quoted in', width: 84, cell: (row) => row.quotedIn },
  { title: 'Book’s last', width: 100, align: 'right', cell: (row) => <Decimal value={row.last} /> },
  {
    title: 'Trades',
    width: 70,
    align: 'right',
    cell: (row) => row.trades ?? '–',
    sortBy: (row) => row.trades ?? 0,
  },
  ...figures('today'),
  ...figures('previous'),
];

export function StatisticsList(): ReactNode {
  return (
    <Loaded state={useTopicState(statisticsTopic)} empty="No trading day is open yet">
      {({ previousDate, rows }) => (
        <div className="trades-list">
          <div className="trades-tools muted">
            The whole market, without cancelled trades. Averages are weighted by size, and volumes are
            millions. The book’s last trade stays even if it is cancelled.{' '}
            {previousDate
              ? `The previous day is ${formatDate(previousDate)}.`
              : 'The venue has sent no figures for a previous day.'}
          </div>
          <DataTable
            label="Statistics"
            columns={COLUMNS}
            rows={rows}
            rowKey={(row) => row.isin}
            onOpen={(row) => showOnDesk(row.isin)}
          />
        </div>
      )}
    </Loaded>
  );
}
