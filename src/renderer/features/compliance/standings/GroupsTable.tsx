import type { ReactNode } from 'react';
import type { GroupRow } from '../../../../shared/compliance/standings/api';
import type { QuarterStanding } from '../../../../shared/compliance/standings/standings';
import { Button, DataTable, NONE, OutlookBadge, percent, type Column } from '../../../ui';
import { showTab } from '../tabs';
import { hoursNeeded, range, ratioRange } from '../words';

function neededWords({ neededRatio, state }: QuarterStanding): string {
  if (!neededRatio || state === 'lost') return NONE;
  const raised = (ratio: number): string => (ratio > 1 ? 'over 100%' : `${Math.ceil(ratio * 100 - 1e-9)}%`);
  return range(raised(neededRatio.atBest), raised(neededRatio.certain));
}

function CommitmentsState({ quarter }: GroupRow): ReactNode {
  if (quarter.state) return <OutlookBadge state={quarter.state} />;
  return (
    <Button kind="link" onClick={() => showTab('rules')}>
      Set a pass mark
    </Button>
  );
}

const COLUMNS: Column<GroupRow>[] = [
  { title: 'Group', width: 110, cell: ({ group }) => <strong>{group}</strong> },
  {
    title: 'Strategy, month',
    width: 130,
    cell: ({ month }) => (month ? <OutlookBadge state={month.state} /> : NONE),
  },
  {
    title: 'Hours owed, in all',
    width: 132,
    align: 'right',
    cell: ({ owedSeconds }) => range(hoursNeeded(owedSeconds.certain), hoursNeeded(owedSeconds.atWorst)),
  },
  { title: 'Days left', width: 76, align: 'center', cell: ({ quarter }) => quarter.daysLeft },
  { title: 'Commitments, quarter', width: 150, cell: CommitmentsState },
  { title: 'Ratio to date', width: 112, align: 'right', cell: ({ quarter }) => ratioRange(quarter.ratio) },
  {
    title: 'On settled days',
    width: 116,
    align: 'right',
    cell: ({ quarter: { settled } }) => (settled ? `${percent(settled.ratio)} on ${settled.days}` : NONE),
  },
  {
    title: 'Pass mark',
    width: 85,
    align: 'right',
    cell: ({ quarter }) => (quarter.passMark === null ? NONE : percent(quarter.passMark)),
  },
  { title: 'Needed a day', width: 136, align: 'right', cell: ({ quarter }) => neededWords(quarter) },
];

export function GroupsTable(props: {
  rows: GroupRow[];
  scope: string | undefined;
  onScope(scope: string): void;
}): ReactNode {
  return (
    <DataTable
      label="Groups"
      columns={COLUMNS}
      rows={props.rows}
      rowKey={(row) => row.group}
      selectedKey={props.scope}
      onSelect={(row) => props.onScope(row.group)}
      maxHeight={270}
      empty="No group has an obligation in this quarter"
    />
  );
}
