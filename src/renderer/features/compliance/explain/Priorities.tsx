import type { ReactNode } from 'react';
import { prioritiesTopic, type Priority } from '../../../../shared/compliance/explain/api';
import { adviseTicket } from '../../desk/ticket/advice';
import { select, useReadOnly, useSelection, useTopicState, type Extension } from '../../../shell';
import { Button, DataTable, formatMinute, Loaded, NONE, type Column } from '../../../ui';
import { figureText, scaleOf, type Figure } from '../../../../shared/obligations/forecast/figure';
import { StepWords } from '../../desk/StepWords';

const points = (shown: Figure): string => (scaleOf(shown) > 0 ? figureText(shown) : NONE);

function UseAdvice({ isin, description }: Priority): ReactNode {
  return (
    <Button
      small
      aria-label={`Use advice for ${description}`}
      unavailable={useReadOnly()}
      onClick={() => adviseTicket(isin)}
    >
      Use advice
    </Button>
  );
}

const COLUMNS: Column<Priority>[] = [
  { title: 'Instrument', cell: (row) => row.description },
  { title: 'Group', width: 90, cell: (row) => row.group },
  {
    title: 'Odds',
    width: 60,
    align: 'right',
    cell: ({ shown: { odds } }) => (odds ? figureText(odds) : NONE),
    sortBy: ({ shown: { odds } }) => (odds ? scaleOf(odds) : -1),
  },
  {
    title: 'Acting adds to its ratio',
    width: 160,
    align: 'right',
    cell: (row) => points(row.shown.gain),
    sortBy: (row) => scaleOf(row.shown.gain),
  },
  {
    title: 'Still to earn',
    width: 110,
    align: 'right',
    cell: (row) => points(row.shown.stillToEarn),
    sortBy: (row) => scaleOf(row.shown.stillToEarn),
  },
  { title: 'Next step', width: 170, cell: (row) => <StepWords {...row} /> },
  {
    title: 'By',
    width: 60,
    cell: (row) => (row.latestStartUs ? formatMinute(row.latestStartUs) : NONE),
    sortBy: (row) => row.latestStartUs ?? Infinity,
  },
  { title: 'Ticket', width: 100, align: 'right', cell: (row) => <UseAdvice {...row} /> },
];

function Priorities(): ReactNode {
  const { isin } = useSelection();
  return (
    <Loaded state={useTopicState(prioritiesTopic)}>
      {(rows) => (
        <DataTable
          label="Priorities"
          columns={COLUMNS}
          rows={rows}
          rowKey={(row) => row.isin}
          selectedKey={isin}
          onSelect={(row) => select(row.isin)}
          onOpen={(row) => adviseTicket(row.isin)}
          empty="More quoting earns nothing today"
        />
      )}
    </Loaded>
  );
}

export const prioritiesExtension: Extension = {
  deskPanels: [{ id: 'priorities', title: 'Priorities', area: 'bottom', order: 2, component: Priorities }],
};
