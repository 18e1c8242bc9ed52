import type { ReactNode } from 'react';
import { worthToday } from '../../../../shared/compliance/costs/api';
import { FEWEST_FILLS, type BondWorth, type Worth } from '../../../../shared/compliance/costs/worth';
import { showOnDesk, useQuery } from '../../../shell';
import { DataTable, Empty, formatNumber, Loaded, Page, Panel, plural, type Column } from '../../../ui';
import { Absent, figure, Gain } from './amounts';
import type { TabProps } from './choices';

const SETTLED = { met: 'Earned', lost: 'Lost', secured: 'Made' };

function Estimate({ cents, title }: { cents: number; title?: string }): ReactNode {
  return (
    <>
      <span className="muted">~ </span>
      <Gain {...{ cents, title }} />
    </>
  );
}

function columnsOf(change: 'hour' | 'tick', title: string): Column<BondWorth>[] {
  const column = (
    name: string,
    width: number,
    field: keyof Worth,
    cell: (worth: Worth, row: BondWorth) => ReactNode,
  ): Column<BondWorth> =>
    figure(
      `${title}: ${name}`,
      width,
      (row) => {
        const worth = row[change];
        if (worth) return cell(worth, row);
        return <Absent why={row.quoting ? 'The quote is one tick wide' : 'There is no quote to tighten'} />;
      },
      (row) => row[change]?.[field] ?? -Infinity,
    );
  return [
    column('day', change === 'hour' ? 130 : 90, 'dayShare', ({ dayShare }, { quoting }) => (
      <>
        {!quoting && <small className="muted">as advised</small>} <span className="muted">~ </span>
        {formatNumber(dayShare * 100)}%
      </>
    )),
    column('rebate', 104, 'rebate', ({ rebate }, { settled }) => {
      if (settled)
        return <Absent why="The quarter's rebate no longer depends on this bond">{SETTLED[settled]}</Absent>;
      return rebate === null ? (
        <Absent why="No rebate was entered">No terms</Absent>
      ) : (
        <Estimate cents={rebate} />
      );
    }),
    column('trading', 104, 'trading', ({ trading }, { fills, group }) => {
      const basis = `${plural(fills, 'marked fill')} in ${group} this quarter`;
      if (trading === null) return <Absent why={`${basis}; it takes ${FEWEST_FILLS}`}>Few fills</Absent>;
      return <Estimate cents={trading} title={`From ${basis}`} />;
    }),
    column('net', 96, 'net', ({ net }) => (
      <strong>{net === null ? <Absent /> : <Estimate cents={net} />}</strong>
    )),
  ];
}

const COLUMNS: Column<BondWorth>[] = [
  { title: 'Bond', cell: (row) => row.description, sortBy: (row) => row.description },
  { title: 'Group', width: 110, cell: (row) => row.group, sortBy: (row) => row.group },
  { title: 'Ccy', width: 48, cell: (row) => row.currency, sortBy: (row) => row.currency },
  figure('Group fills', 84, (row) => formatNumber(row.fills)),
  ...columnsOf('hour', 'Hour'),
  ...columnsOf('tick', 'Tick'),
];

export function WorthTab({ minutes }: TabProps): ReactNode {
  const query = useQuery(worthToday, { minutes }, { refreshMs: 5000 });
  return (
    <Page rows="minmax(0, 1fr)">
      <Panel
        title="Estimates: what one more hour, or one tick tighter, is worth today"
        flush
        className="costs-panel"
      >
        <div className="costs-table costs-worth">
          <Loaded state={query} empty="No trading day is open, so there is nothing to estimate">
            {(rows) => (
              <DataTable
                label="Worth today"
                columns={COLUMNS}
                rows={rows}
                rowKey={({ isin }) => isin}
                onOpen={({ isin }) => showOnDesk(isin)}
                empty={<Empty title="Nothing more counts today" />}
              />
            )}
          </Loaded>
        </div>
        <p className="costs-note">
          The hour is against stopping now, and the tick is until the close. Day is the part of the
          bond&apos;s day gained. A rebate is won or lost whole: here it is spread evenly over the
          quarter&apos;s days and the group&apos;s bonds. Trading goes by the group&apos;s fills this quarter,
          and leaves out that a tighter quote is hit more often.
        </p>
      </Panel>
    </Page>
  );
}
