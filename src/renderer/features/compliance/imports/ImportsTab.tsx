import { useId, useState, type ReactNode } from 'react';
import {
  IMPORT_TITLES,
  importsTopic,
  withdrawImport,
  type ImportOnRecord,
} from '../../../../shared/compliance/imports/api';
import { useAction, useReadOnly, useTopicState, useLogin } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Dialog,
  Empty,
  Form,
  formatDate,
  formatDateTime,
  formatNumber,
  Loaded,
  Notice,
  Panel,
  TextField,
  toast,
  type Column,
} from '../../../ui';
import { fillingIn } from './FillIn';

function isRules({ type }: ImportOnRecord): boolean {
  return type === 'instruments' || type === 'rulebook';
}

function daysOf(row: ImportOnRecord): string {
  const [from, to] = [formatDate(row.from), formatDate(row.to)];
  return isRules(row) ? `From ${from}` : from === to ? from : `${from} to ${to}`;
}

function WithdrawDialog({ row, onClose }: { row: ImportOnRecord; onClose(): void }): ReactNode {
  const form = useId();
  const [reason, setReason] = useState('');
  const login = useLogin();
  const withdraw = useAction(withdrawImport, { inline: true });

  async function submit(): Promise<void> {
    if (!(await withdraw.run({ id: row.id, reason })).ok) return;
    if (login) toast(`The withdrawal of ${row.file} waits under Approvals, for compliance.`, 'warn');
    else toast(`${row.file} is withdrawn.`, 'good');
    onClose();
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form={form} kind="danger" busy={withdraw.busy}>
        {login ? 'Propose the withdrawal' : 'Withdraw'}
      </Button>
    </>
  );
  return (
    <Dialog title={`Withdraw ${row.file}?`} onClose={onClose} footer={footer} width={520}>
      <Form id={form} onSubmit={submit}>
        <p>
          <strong>{daysOf(row)}.</strong>{' '}
          {isRules(row)
            ? 'It stops applying. A day that the terminal has sealed keeps the rules that it was scored under.'
            : 'These days are scored as if the file had never been imported.'}{' '}
          The import stays on record, with your reason.
        </p>
        <TextField label="Reason" required maxLength={500} value={reason} onChange={setReason} />
        {withdraw.error && <Notice tone="bad">{withdraw.error}</Notice>}
      </Form>
    </Dialog>
  );
}

function State({ row: { withdrawn, held } }: { row: ImportOnRecord }): ReactNode {
  if (held) return <Badge tone="warn">{held}</Badge>;
  if (!withdrawn) return <Badge tone="good">In force</Badge>;
  const { author, recordedUs, reason } = withdrawn;
  return (
    <span title={`By ${author}, ${formatDateTime(recordedUs)}: ${reason}`}>
      <Badge tone="muted">Withdrawn</Badge> <span className="muted">{reason}</span>
    </span>
  );
}

const COLUMNS: Column<ImportOnRecord>[] = [
  {
    title: 'Imported',
    width: 170,
    cell: (row) => formatDateTime(row.recordedUs),
    sortBy: (row) => row.recordedUs,
  },
  { title: 'By', width: 90, cell: (row) => row.author },
  { title: 'Kind', width: 120, cell: (row) => IMPORT_TITLES[row.type], sortBy: (row) => row.type },
  { title: 'File', cell: (row) => <span title={`${row.file}, import ${row.id}`}>{row.file}</span> },
  { title: 'Days', width: 250, cell: daysOf, sortBy: (row) => row.from },
  { title: 'Rows', width: 90, align: 'right', cell: (row) => formatNumber(row.rows) },
  { title: 'State', cell: (row) => <State row={row} /> },
];

export function ImportsTab(): ReactNode {
  const [withdrawing, setWithdrawing] = useState<ImportOnRecord | null>(null);
  const readOnly = useReadOnly();
  const action: Column<ImportOnRecord> = {
    title: 'Action',
    width: 110,
    cell: (row) =>
      !row.withdrawn &&
      !row.held && (
        <Button
          small
          aria-label={`Withdraw ${row.file}`}
          unavailable={readOnly}
          onClick={() => setWithdrawing(row)}
        >
          Withdraw…
        </Button>
      ),
  };
  const add = (
    <Button small unavailable={readOnly} onClick={() => fillingIn.set('choose')}>
      Import a file…
    </Button>
  );
  return (
    <Panel title="Imports" actions={add} className="imports" flush>
      <Loaded state={useTopicState(importsTopic)}>
        {(rows) => (
          <DataTable
            label="Imports"
            columns={[...COLUMNS, action]}
            rows={rows}
            rowKey={({ id }) => id}
            empty={
              <Empty title="Nothing is imported">
                Each file that you import is listed here, and can be withdrawn.
              </Empty>
            }
          />
        )}
      </Loaded>
      {withdrawing && <WithdrawDialog row={withdrawing} onClose={() => setWithdrawing(null)} />}
    </Panel>
  );
}
