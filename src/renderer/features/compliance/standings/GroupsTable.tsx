import type { ReactNode } from 'react';
import type { GroupRow, SchemeSummary } from '../../../../shared/compliance/standings/api';
import { Button, DataTable, NONE, OutlookBadge, type Column } from '../../../ui';
import { showTab } from '../tabs';
import { ratioRange, settledWords, timeRange } from '../words';
import type { RatioStanding } from '../../../../shared/compliance/standings/standings';
import { boundsText, figure, figureText } from '../../../../shared/obligations/forecast/figure';

function neededWords({ neededRatio, state }: RatioStanding): string {
  return neededRatio && state !== 'lost' ? boundsText('ratioNeeded', neededRatio) : NONE;
}

function State({ state, judgedBy }: Pick<GroupRow, 'state'> & Pick<SchemeSummary, 'judgedBy'>): ReactNode {
  if (state) return <OutlookBadge state={state} />;
  return (
    <Button kind="link" onClick={() => showTab('rules')}>
      {judgedBy === 'meanRatio' ? 'Set a pass mark' : 'Set the number'}
    </Button>
  );
}

function column(title: string, width: number, cell: Column<GroupRow>['cell']): Column<GroupRow> {
  return { title, width, align: 'right', cell };
}

const FIGURES: Record<SchemeSummary['judgedBy'], Column<GroupRow>[]> = {
  totalTime: [
    column('Hours owed, in all', 150, ({ owedSeconds }) =>
      timeRange('minutesNeeded', { certain: owedSeconds.atWorst, atBest: owedSeconds.certain }),
    ),
  ],
  meanRatio: [
    column('Ratio to date', 112, ({ ratio }) => ratioRange(ratio.ratio)),
    column('On settled days', 116, ({ ratio }) => settledWords(ratio.settled)),
    column('Pass mark', 85, ({ ratio: { passMark } }) =>
      passMark === null ? NONE : figureText(figure('exact', 'ratio', passMark)),
    ),
    column('Needed a day', 136, ({ ratio }) => neededWords(ratio)),
  ],
  everyDay: [
    column(
      'Days met',
      100,
      ({ passes: { days, missed, undetermined, unjudged } }) => days - missed - undetermined - unjudged,
    ),
    column('Undetermined', 116, ({ passes }) => passes.undetermined + passes.unjudged),
    column('Missed', 85, ({ passes }) => passes.missed),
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
