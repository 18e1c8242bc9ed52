import { useEffect, useState, type ReactNode } from 'react';
import type { DayLine, RecordsOverview } from '../../../../shared/audit/records/api';
import { DataTable, formatDate, formatNumber, NONE, Page, Panel, type Column } from '../../../ui';
import { CheckWords, SealBadge, SignOffBadge, withVerdicts, workstationName, type Day } from './day-state';
import { DayPanel } from './DayPanel';
import { useVerification, VerifyBar } from './VerifyBar';

interface Props {
  overview: RecordsOverview;
  chosen: DayLine;
  onChoose(path: string): void;
  reload(): void;
}

function columnsOf({ folders, review }: RecordsOverview): Column<Day>[] {
  const linesOn = ({ date }: Day): typeof review => review.filter((line) => line.date === date);
  const workstation: Column<Day> = {
    title: 'Workstation',
    width: 140,
    cell: (day) => workstationName(folders, day.folder),
  };
  return [
    { title: 'Date', width: 104, cell: (day) => formatDate(day.date), sortBy: (day) => day.date },
    ...(folders.length > 1 ? [workstation] : []),
    { title: 'Seal', width: 112, cell: (day) => <SealBadge day={day} /> },
    { title: 'Verification', cell: (day) => <CheckWords day={day} /> },
    {
      title: 'Entries',
      width: 90,
      align: 'right',
      cell: (day) => (day.head ? formatNumber(day.entries) : NONE),
    },
    {
      title: 'Notes',
      width: 64,
      align: 'right',
      cell: (day) => linesOn(day).filter(({ kind }) => kind === 'note').length || NONE,
    },
    { title: 'Signed off', width: 160, cell: (day) => <SignOffBadge day={day} lines={linesOn(day)} /> },
  ];
}

export function DaysTab({ overview, chosen, onChoose, reload }: Props): ReactNode {
  const task = useVerification();
  const days = withVerdicts(overview, task?.state === 'done' ? task.result.verification : undefined);
  // What verification found decides which sign-offs keep their tick.
  const [doneAtFirst] = useState(task?.state === 'done' && task.id);
  const done = task?.state === 'done' && task.id;
  useEffect(() => {
    if (done !== false && done !== doneAtFirst) reload();
  }, [done, doneAtFirst, reload]);
  const [path, setPath] = useState(chosen.path);
  const day = days.find((it) => it.path === path) ?? chosen;
  function choose(next: Day): void {
    setPath(next.path);
    onChoose(next.path);
  }
  return (
    <Page columns="minmax(0, 1fr) 470px">
      <Panel title="Recorded days" flush>
        <div className="records-list">
          <VerifyBar label="Verify all days" />
          <DataTable
            label="Recorded days"
            columns={columnsOf(overview)}
            rows={days}
            rowKey={(it) => it.path}
            selectedKey={day.path}
            onSelect={choose}
          />
        </div>
      </Panel>
      <DayPanel
        key={day.path}
        day={day}
        lines={overview.review.filter((line) => line.date === day.date)}
        onWritten={reload}
      />
    </Page>
  );
}
