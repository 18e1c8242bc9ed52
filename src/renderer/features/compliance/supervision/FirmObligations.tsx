import type { ReactNode } from 'react';
import type {
  FirmGroup,
  FirmInstrument,
  SupervisionView,
} from '../../../../shared/compliance/supervision/api';
import { WORST_FIRST } from '../../../../shared/compliance/supervision/view';
import {
  Badge,
  DataTable,
  formatElapsed,
  OUTLOOK_LOOKS,
  OutlookBadge,
  outlookLook,
  Row,
  type Column,
} from '../../../ui';
import { CountingBadge } from '../../desk/looks';
import { figure, figureText } from '../../../../shared/obligations/forecast/figure';

function States({ group: { states, stale, instruments } }: { group: FirmGroup }): ReactNode {
  return (
    <Row gap={14}>
      {stale > 0 && (
        <Badge tone="warn" filled>
          {stale === instruments ? 'Stale' : `${stale} stale`}
        </Badge>
      )}
      {WORST_FIRST.filter((state) => states[state]).map((state) => {
        const { word, tone, shape } = OUTLOOK_LOOKS[state];
        return (
          <Badge key={state} tone={stale === instruments ? 'muted' : tone} shape={shape}>
            {states[state]} {word.toLowerCase()}
          </Badge>
        );
      })}
    </Row>
  );
}

const GROUP_COLUMNS: Column<FirmGroup>[] = [
  { title: 'Group', width: 110, cell: ({ group }) => group },
  {
    title: 'Counting now',
    width: 110,
    align: 'right',
    cell: (row) => `${row.countingNow}${row.stale > 0 ? '?' : ''} of ${row.instruments}`,
  },
  { title: 'Today', cell: (row) => <States group={row} /> },
];

const COLUMNS: Column<FirmInstrument>[] = [
  { title: 'Instrument', width: 180, cell: (row) => row.description, sortBy: (row) => row.description },
  { title: 'Group', width: 100, cell: (row) => row.group, sortBy: (row) => row.group },
  { title: 'Now', width: 130, cell: ({ counting }) => <CountingBadge counting={counting} /> },
  {
    title: 'Today',
    width: 130,
    sortBy: ({ state }) => WORST_FIRST.indexOf(state),
    cell: ({ state, partial, stale, scheme }) =>
      stale ? (
        <span className="muted">was {outlookLook(state, partial).word.toLowerCase()}</span>
      ) : (
        <OutlookBadge state={state} partial={partial} title={scheme} />
      ),
  },
  {
    title: 'Time',
    width: 150,
    align: 'right',
    cell: (row) =>
      `${figureText(figure(row.basis, 'seconds', row.countedUs))} of ${formatElapsed(row.requiredUs)}`,
  },
  { title: 'Next step', cell: (row) => (row.stale ? '' : <span title={row.nextStep}>{row.nextStep}</span>) },
  { title: 'As seen by', width: 130, cell: (row) => <span className="muted">{row.seenBy}</span> },
];

export function FirmObligations({ view: { groups, instruments } }: { view: SupervisionView }): ReactNode {
  return (
    <div className="firm-obligations">
      {groups.length > 0 && (
        <DataTable
          label="Groups"
          columns={GROUP_COLUMNS}
          rows={groups}
          rowKey={(row) => row.group}
          maxHeight={190}
        />
      )}
      <DataTable
        label="Instruments"
        columns={COLUMNS}
        rows={instruments}
        rowKey={(row) => row.isin}
        empty="No workstation has a trading day open"
      />
    </div>
  );
}
