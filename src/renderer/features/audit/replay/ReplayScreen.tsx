import { useEffect, type ReactNode } from 'react';
import type { z } from 'zod';
import {
  controlReplay,
  openReplay,
  replayDays,
  replayTimeline,
  replayTopic,
  type ReplayDay,
  type ReplayMark,
} from '../../../../shared/audit/replay/api';
import { folderName } from '../records/day-state';
import { act, navigate, select, useQuery, useRoute, useTopicValue } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  formatClock,
  formatDate,
  formatNumber,
  Loaded,
  Loading,
  Page,
  Panel,
  type Column,
} from '../../../ui';
import { WhatIfPanel } from './WhatIfPanel';

async function replayOnDesk(params: z.input<typeof openReplay.params>, isin?: string): Promise<void> {
  const { ok } = await act(openReplay, params);
  if (ok && isin) select(isin);
  navigate(ok ? 'desk' : 'replay');
}

function dayColumns(severalFolders: boolean): Column<ReplayDay>[] {
  const folder: Column<ReplayDay> = {
    title: 'Folder',
    cell: (day) => <span title={day.folder}>{folderName(day.folder)}</span>,
  };
  return [
    { title: 'Day', width: 120, cell: (day) => formatDate(day.date) },
    ...(severalFolders ? [folder] : []),
    {
      title: 'Records',
      cell: (day) =>
        day.sealed ? (
          <Badge tone="info" shape="square">
            Sealed
          </Badge>
        ) : (
          <Badge tone="muted">Unsealed</Badge>
        ),
    },
    { title: 'Entries', width: 84, align: 'right', cell: (day) => formatNumber(day.entries) },
    {
      title: 'Open',
      width: 80,
      align: 'right',
      cell: ({ date, folder }) => (
        <Button
          small
          aria-label={`Replay ${formatDate(date)}`}
          onClick={() => replayOnDesk({ date, folder })}
        >
          Replay
        </Button>
      ),
    },
  ];
}

async function jumpTo({ position, isin }: ReplayMark): Promise<void> {
  if (!(await act(controlReplay, { action: 'seekEntry', position })).ok) return;
  if (isin) select(isin);
  navigate('desk');
}

const MARK_COLUMNS: Column<ReplayMark>[] = [
  {
    title: 'Time',
    width: 80,
    cell: (mark) => (
      <Button kind="link" onClick={() => jumpTo(mark)}>
        {formatClock(mark.atUs)}
      </Button>
    ),
  },
  {
    title: 'Kind',
    width: 70,
    cell: ({ kind }) =>
      kind === 'fill' ? (
        <Badge tone="info" shape="dot">
          Fill
        </Badge>
      ) : (
        <Badge tone="warn">Alert</Badge>
      ),
  },
  { title: 'What happened', cell: (mark) => <span title={mark.words}>{mark.words}</span> },
];

function Marks({ day }: { day: { date: string; folder: string } | null }): ReactNode {
  const timeline = useQuery(replayTimeline, day);
  if (!day) return <Empty title="No day is being replayed" />;
  return (
    <Loaded state={timeline}>
      {({ marks }) => (
        <DataTable
          label="Fills and alerts"
          columns={MARK_COLUMNS}
          rows={marks}
          rowKey={(mark) => mark.position}
          onOpen={jumpTo}
          empty="No fill or alert on this day"
        />
      )}
    </Loaded>
  );
}

/** Other screens come here with a day and an instant, and go straight on to the desk. */
function useJump(): boolean {
  const { date, folder, atUs, position, isin } = useRoute().params;
  useEffect(() => {
    const number = (text?: string): number | undefined => (text ? Number(text) : undefined);
    if (date)
      void replayOnDesk(
        { date, folder: folder || undefined, atUs: number(atUs), position: number(position) },
        isin,
      );
  }, [date, folder, atUs, position, isin]);
  return Boolean(date);
}

export function ReplayScreen(): ReactNode {
  const jumping = useJump();
  const days = useQuery(replayDays, {});
  const date = useTopicValue(replayTopic, (replay) => replay.date);
  const folder = useTopicValue(replayTopic, (replay) => replay.folder);
  const day = date && folder ? { date, folder } : null;
  if (jumping) return <Loading>Opening the replay</Loading>;
  return (
    <Page columns="minmax(560px, 3fr) 4fr" rows="2fr 3fr">
      <Panel title="Recorded days" flush>
        <Loaded state={days}>
          {(rows) => (
            <DataTable
              label="Recorded days"
              columns={dayColumns(rows.some((row) => row.folder !== rows[0]?.folder))}
              rows={rows}
              rowKey={(row) => `${row.date} ${row.folder}`}
              selectedKey={`${date} ${folder}`}
              onOpen={(row) => replayOnDesk({ date: row.date, folder: row.folder })}
              empty="No day is recorded yet"
            />
          )}
        </Loaded>
      </Panel>
      <Panel title="What if" flush style={{ gridRow: 'span 2' }}>
        {day ? (
          <WhatIfPanel key={`${date} ${folder}`} day={day} />
        ) : (
          <Empty title="Choose a day to replay">
            It opens on the desk as the trader saw it. Come back here to score it under another cap or
            reading.
          </Empty>
        )}
      </Panel>
      <Panel title="Fills and alerts" flush>
        <Marks day={day} />
      </Panel>
    </Page>
  );
}
