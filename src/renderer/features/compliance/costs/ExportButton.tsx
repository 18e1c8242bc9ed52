import { useEffect, useState, type ReactNode } from 'react';
import { fetchRecordsOutput, recordsTasks, startRecordsTask } from '../../../../shared/audit/records/api';
import type { ExportName } from '../../../../shared/audit/records/exports';
import type { IsoDate } from '../../../../shared/market/dates';
import { act, useTopic } from '../../../shell';
import { Button, download, fromBase64, toast } from '../../../ui';

/** Runs the Records screen's export, which reads the files themselves, and saves a copy of it. */
export function ExportButton({
  name,
  from,
  to,
}: {
  name: ExportName;
  from: IsoDate;
  to: IsoDate;
}): ReactNode {
  const [id, setId] = useState<number | null>(null);
  const task = useTopic(recordsTasks)?.find((it) => it.id === id);

  useEffect(() => {
    if (!task || task.state === 'running') return;
    setId(null);
    if (task.state === 'failed') toast(task.error, 'bad');
    if (task.state !== 'done') return;
    const { output, warnings } = task.result;
    for (const warning of warnings) toast(warning, 'warn');
    if (!output?.download) return void toast(`Written to ${output?.path}`, 'good');
    void act(fetchRecordsOutput, { id: task.id }).then(
      (outcome) => outcome.ok && download(outcome.result.name, fromBase64(outcome.result.base64)),
    );
  }, [task]);

  async function start(): Promise<void> {
    const outcome = await act(startRecordsTask, { type: 'export', name, from, to });
    if (outcome.ok) setId(outcome.result.id);
  }

  return (
    <Button
      small
      title="All that is on record for the period, also from a replay"
      busy={id !== null}
      onClick={start}
    >
      Export CSV
    </Button>
  );
}
