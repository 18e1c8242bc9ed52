import { useState, type ReactNode } from 'react';
import { withSeparators } from '../../../../shared/base/words';
import {
  feesOnRecord,
  withdrawFees,
  type FeeEntry,
  type FeesView,
} from '../../../../shared/compliance/costs/api';
import { groupKey } from '../../../../shared/trading/costs/mark-outs';
import { useAction, useQuery, useReadOnly } from '../../../shell';
import {
  Button,
  DataTable,
  Dialog,
  Form,
  formatDate,
  formatDateTime,
  Loaded,
  Notice,
  Page,
  Panel,
  TextField,
  type Column,
} from '../../../ui';
import { Absent, figure } from './amounts';
import type { TabProps } from './choices';
import { FeesDialog } from './FeesDialog';

type GroupTerms = FeesView['groups'][number];

function termColumns<Row extends Pick<FeeEntry, 'group' | 'currency'>>(
  termsOf: (row: Row) => FeeEntry | null,
): Column<Row>[] {
  const term = (title: string, width: number, text: (terms: FeeEntry) => string): Column<Row> =>
    figure(title, width, (row) => {
      const terms = termsOf(row);
      return terms ? text(terms) : <Absent />;
    });
  return [
    { title: 'Group', width: 130, cell: (row) => row.group },
    { title: 'Ccy', width: 48, cell: (row) => row.currency },
    term('From', 100, ({ from }) => formatDate(from)),
    term('Passive, per million', 140, (it) => withSeparators(it.passivePerMillion)),
    term('Aggressor, per million', 156, (it) => withSeparators(it.aggressivePerMillion)),
    term('Rebate, of fees', 120, (it) => `${it.rebatePct}%`),
    term('Rebate, a quarter', 130, (it) => withSeparators(it.rebatePerQuarter)),
    {
      title: 'Entered',
      cell: (row) => {
        const terms = termsOf(row);
        if (!terms) return <Absent>Not entered</Absent>;
        return terms.simulated
          ? 'Simulated, for practice'
          : `${terms.author}, ${formatDateTime(terms.recordedUs)}`;
      },
    },
  ];
}

function WithdrawDialog({ entry, onClose }: { entry: FeeEntry; onClose(): void }): ReactNode {
  const [reason, setReason] = useState('');
  const withdraw = useAction(withdrawFees, { inline: true });
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form="withdraw-fees" kind="primary" busy={withdraw.busy}>
        Withdraw
      </Button>
    </>
  );
  return (
    <Dialog title={`Withdraw the terms of ${entry.group}`} {...{ onClose, footer }}>
      <Form
        id="withdraw-fees"
        onSubmit={async () => (await withdraw.run({ id: entry.id, reason })).ok && onClose()}
      >
        <p className="muted">
          From {formatDate(entry.from)} the terms before them apply again, if there were any.
        </p>
        <TextField label="Reason" required value={reason} onChange={setReason} />
        {withdraw.error && <Notice tone="bad">{withdraw.error}</Notice>}
      </Form>
    </Dialog>
  );
}

export function FeesTab({ date, revision }: TabProps): ReactNode {
  const query = useQuery(feesOnRecord, { revision });
  const unavailable = useReadOnly();
  const [editing, setEditing] = useState<GroupTerms | null>(null);
  const [withdrawing, setWithdrawing] = useState<FeeEntry | null>(null);
  const action = <Row extends Pick<FeeEntry, 'group'>>(word: string, run: (row: Row) => void): Column<Row> =>
    figure('', 100, (row) => (
      <Button
        kind="link"
        aria-label={`${word} the terms of ${row.group}`}
        {...{ unavailable }}
        onClick={() => run(row)}
      >
        {word}…
      </Button>
    ));

  function close(): void {
    setEditing(null);
    setWithdrawing(null);
    query.reload();
  }

  return (
    <Loaded state={query}>
      {({ groups, entries }) => (
        <Page rows="fit-content(60%) minmax(0, 1fr)">
          <Panel title={`In force on ${formatDate(date)}`} flush>
            <DataTable
              label="Fees and rebates in force"
              columns={[
                ...termColumns<GroupTerms>((row) => row.inForce),
                action<GroupTerms>('Enter', setEditing),
              ]}
              rows={groups}
              rowKey={(row) => groupKey(row)}
              onOpen={(row) => !unavailable && setEditing(row)}
            />
          </Panel>
          <Panel title="Every entry, newest first" flush>
            <DataTable
              label="Entries of fees and rebates"
              columns={[...termColumns<FeeEntry>((row) => row), action<FeeEntry>('Withdraw', setWithdrawing)]}
              rows={entries}
              rowKey={({ id }) => id}
              empty="No fees or rebates have been entered"
            />
          </Panel>
          {editing && <FeesDialog row={editing} {...{ groups, date }} onClose={close} />}
          {withdrawing && <WithdrawDialog entry={withdrawing} onClose={close} />}
        </Page>
      )}
    </Loaded>
  );
}
