import type { ReactNode } from 'react';
import type { GroupRow, SchemeSummary } from '../../../../shared/compliance/standings/api';
import { Button, DataTable, NONE, OutlookBadge, percent, type Column } from '../../../ui';
import { showTab } from '../tabs';
import { hoursNeeded, range, ratioRange } from '../words';
import type { RatioStanding } from '../../../../shared/compliance/standings/standings';

function neededWords({ neededRatio, state }: RatioStanding): string {
  if (!neededRatio || state === 'lost') return NONE;
  const raised = (ratio: number): string => (ratio > 1 ? 'over 100%' : `${Math.ceil(ratio * 100 - 1e-9)}%`);
  return range(raised(neededRatio.atBest), raised(neededRatio.certain));
}

function State({ state, judgedBy }: Pick<GroupRow, 'state'> & Pick<SchemeSummary, 'judgedBy'>): ReactNode {
  if (state) return <OutlookBadge state={state} />;
  return (
    <Button kind="link" onClick={() => showTab('rules')}>
      {judgedBy === 'meanRatio' ? 'Set a pass mark' : 'Set the number'}
    </Button>
  );
}

function figure(title: string, width: number, cell: Column<GroupRow>['cell']): Column<GroupRow> {
  return { title, width, align: 'right', cell };
}

const FIGURES: Record<SchemeSummary['judgedBy'], Column<GroupRow>[]> = {
  totalTime: [
    figure('Hours owed, in all', 150, ({ owedSeconds }) =>
      range(hoursNeeded(owedSeconds.certain), hoursNeeded(owedSeconds.atWorst)),
    ),
  ],
  meanRatio: [
    figure('Ratio to date', 112, ({ ratio }) => ratioRange(ratio.ratio)),
    figure('On settled days', 116, ({ ratio: { settled } }) =>
      settled ? `${percent(settled.ratio)} on ${settled.days}` : NONE,
    ),
    figure('Pass mark', 85, ({ ratio }) => (ratio.passMark === null ? NONE : percent(ratio.passMark))),
    figure('Needed a day', 136, ({ ratio }) => neededWords(ratio)),
  ],
  everyDay: [
    figure(
      'Days met',
      100,
      ({ passes: { days, missed, undetermined, unjudged } }) => days - missed - undetermined - unjudged,
    ),
    figure('Undetermined', 116, ({ passes }) => passes.undetermined + passes.unjudged),
    figure('Missed', 85, ({ passes }) => passes.missed),
  ],
};

export function GroupsTable(props: {
  scheme: SchemeSummary;
  rows: GroupRow[];
  scope: string | undefined;
  onScope(scope: string): void;
}): ReactNode {
  const { judgedBy, judgedOver } = props.scheme;
  const columns: Column<GroupRow>[] = [
    { title: 'Group', width: 130, cell: ({ group }) => <strong>{group}</strong> },
    { title: `The ${judgedOver}`, width: 150, cell: ({ state }) => <State {...{ state, judgedBy }} /> },
    { title: 'Days left', width: 76, align: 'center', cell: ({ ratio }) => ratio.daysLeft },
    ...FIGURES[judgedBy],
  ];
  return (
    <DataTable
      label="Groups"
      columns={columns}
      rows={props.rows}
      rowKey={(row) => row.group}
      selectedKey={props.scope}
      onSelect={(row) => props.onScope(row.group)}
      maxHeight={270}
    />
  );
}
