import { useState, type ReactNode } from 'react';
import { monthCosts, quarterCosts, type CostsView } from '../../../../shared/compliance/costs/api';
import type { CostRow, Result } from '../../../../shared/compliance/costs/statement';
import { monthOf } from '../../../../shared/market/dates';
import { useQuery } from '../../../shell';
import {
  Button,
  DataTable,
  Empty,
  formatNumber,
  Loaded,
  OutlookBadge,
  Page,
  Panel,
  plural,
  type Column,
} from '../../../ui';
import { monthTitle, REFRESH } from '../words';
import {
  Absent,
  Amount,
  dayAndMonth,
  figure,
  millions,
  money,
  NO_FEES,
  NO_MARKET,
  Warnings,
} from './amounts';
import { showTab, type TabProps } from './choices';
import { ExportButton } from './ExportButton';
import { MoneyChart, type Series } from './MoneyChart';

/** Past quarters hardly change, and each is judged again for every answer. */
const SELDOM = { refreshMs: 30_000 };

function keyOf({ currency, group }: CostRow): string {
  return `${currency} ${group}`;
}

function RebateAmount({ rebate, unpriced }: CostRow): ReactNode {
  if (!rebate)
    return (
      <Button kind="link" onClick={() => showTab('fees')}>
        Enter the terms
      </Button>
    );
  const { fixed, share, earned, open, lost } = rebate;
  const parts = `${money(fixed)} fixed, and ${money(share)} of the fees recorded so far`;
  const states = `Earned ${money(earned)}, undecided ${money(open)}, lost ${money(lost)}`;
  return (
    <span title={`${parts}. ${states}.`}>
      {unpriced > 0 && <small className="muted">{unpriced} not entered</small>} {money(fixed + share)}
    </span>
  );
}

function columnsFor({ quarter }: CostsView, minutes: number): Column<CostRow>[] {
  return [
    { title: 'Group', cell: (row) => row.group ?? <strong>All {row.currency}</strong> },
    { title: 'Ccy', width: 48, cell: (row) => row.currency },
    figure('Fills', 56, (row) => formatNumber(row.fills)),
    figure('Volume, m', 86, (row) => millions(row.volume)),
    figure('Spread earned', 150, (row) => <Amount sum={row.spread} of={row.fills} />),
    figure(`After ${minutes} min`, 150, (row) => <Amount sum={row.markOut} of={row.fills} />),
    figure('Fees', 140, (row) => <Amount sum={row.fees} of={row.fills} why={NO_FEES} plain />),
    figure('Net of fees', 150, (row) => (
      <strong>
        <Amount sum={row.net} of={row.fills} why={row.fees.fills < row.fills ? NO_FEES : NO_MARKET} />
      </strong>
    )),
    figure(`Rebate at stake, ${quarter}`, 184, (row) => <RebateAmount {...row} />),
    {
      title: 'Rebate is',
      width: 140,
      cell: ({ rebate }) => (rebate ? <OutlookBadge state={rebate.state} title={rebate.line} /> : <Absent />),
    },
  ];
}

/** With no fill an amount is zero, and with fills but none known it is unknown. */
function known(name: 'spread' | 'markOut' | 'net'): (result: Result) => number | null {
  return (result) => (result.fills > 0 && result[name].fills === 0 ? null : result[name].cents);
}

const BY_DAY: Series<Result>[] = [
  { title: 'Spread earned', token: 'scheme-1', of: known('spread') },
  { title: 'Mark-out', token: 'scheme-2', of: known('markOut') },
  { title: 'Net of fees', token: 'text', of: known('net') },
];

type QuarterPoint = { name: string; row: CostRow | undefined };

const BY_QUARTER: Series<QuarterPoint>[] = [
  { title: 'Net of fees', token: 'text', of: ({ row }) => (row?.running.length ? known('net')(row) : null) },
  { title: 'Rebate earned', token: 'good', of: ({ row }) => row?.rebate?.earned ?? null },
  { title: 'Undecided', token: 'info', of: ({ row }) => row?.rebate?.open ?? null },
  { title: 'Lost', token: 'bad', of: ({ row }) => (row?.rebate ? -row.rebate.lost : null) },
];

function coverage({ recordedDays, workingDays }: CostsView): string {
  return `${recordedDays} of ${plural(workingDays, 'working day')}`;
}

function Quarters({
  row,
  minutes,
  revision,
}: Pick<TabProps, 'minutes' | 'revision'> & { row: CostRow }): ReactNode {
  const query = useQuery(quarterCosts, { minutes, revision }, SELDOM);
  return (
    <Panel title={`${row.group ?? 'All groups'} by quarter, ${row.currency}`} className="costs-panel">
      <Loaded state={query}>
        {(quarters) => {
          const points = quarters.map(({ period, rows }) => ({
            name: period,
            row: rows.find((it) => keyOf(it) === keyOf(row)),
          }));
          const partial = quarters.flatMap((quarter, index) => {
            const { net, fills = 0 } = points[index]?.row ?? {};
            const lacks = [
              quarter.recordedDays < quarter.workingDays && coverage(quarter),
              net && net.fills < fills && `${net.fills} of ${plural(fills, 'fill')}`,
            ].filter(Boolean);
            return lacks.length > 0 ? `${lacks.join(' and ')} in ${quarter.period}` : [];
          });
          return (
            <>
              <MoneyChart
                label="Net of fees, and the rebate, in each quarter"
                kind="bars"
                series={BY_QUARTER}
                points={points}
                nameOf={({ name }) => name}
              />
              {partial.length > 0 && <small className="muted">The net covers {partial.join('; ')}.</small>}
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}

export function ObligationCostsTab({ month, minutes, revision }: TabProps): ReactNode {
  const query = useQuery(monthCosts, { month, minutes, revision }, REFRESH);
  const [chosen, setChosen] = useState('');
  const { view } = query;
  const row = view?.rows.find((it) => keyOf(it) === chosen) ?? view?.rows.find(({ group }) => group === null);
  const { first, last } = monthOf(`${month}-01`);

  return (
    <Page columns="minmax(0, 1fr) minmax(0, 1fr)" rows="fit-content(64%) minmax(0, 1fr)">
      <Panel
        title={`Fills of market-making quotes, ${monthTitle(view?.period ?? month)}`}
        flush
        className="costs-panel"
        style={{ gridColumn: 'span 2' }}
        actions={<ExportButton name="costs" from={first} to={last} />}
      >
        <Warnings of={view?.warnings} />
        <Loaded state={query}>
          {(costs) => (
            <>
              <div className="costs-table">
                <DataTable
                  label="What the obligations cost"
                  columns={columnsFor(costs, minutes)}
                  rows={costs.rows}
                  rowKey={keyOf}
                  selectedKey={row && keyOf(row)}
                  onSelect={(it) => setChosen(keyOf(it))}
                  empty={<Empty title="No trades were recorded in this month, and no fees entered for it" />}
                />
              </div>
              <p className="costs-note">
                A negative net is what quoting cost, before the rebate.
                {costs.recordedDays < costs.workingDays &&
                  ` Trades are on record for ${coverage(costs)}, and an import holds none.`}
                {costs.rows.some(({ rebate }) => rebate?.simulated) &&
                  ' These fees and rebates are simulated.'}
              </p>
            </>
          )}
        </Loaded>
      </Panel>
      {row && (
        <>
          <Panel
            title={`${row.group ?? 'All groups'} through the month, ${row.currency}`}
            className="costs-panel"
          >
            {row.fills === 0 ? (
              <Empty title="No market-making quote of it was hit in this month" />
            ) : (
              <MoneyChart
                label="Spread earned, mark-out and net, added up day by day"
                kind={row.running.length > 1 ? 'lines' : 'bars'}
                series={BY_DAY}
                points={row.running}
                nameOf={({ date }: CostRow['running'][number]) => dayAndMonth(date)}
              />
            )}
            {row.net.fills < row.fills && (
              <small className="muted">
                Of {plural(row.fills, 'fill')}, the spread covers {row.spread.fills}, the mark-out{' '}
                {row.markOut.fills} and the net {row.net.fills}.
              </small>
            )}
          </Panel>
          <Quarters {...{ row, minutes, revision }} />
        </>
      )}
    </Page>
  );
}
