import { useState, type ReactNode } from 'react';
import { reviewCases } from '../../../../shared/audit/review/api';
import type { Case } from '../../../../shared/audit/review/cases';
import { navigate, useQuery } from '../../../shell';
import {
  Button,
  DataTable,
  Empty,
  formatDate,
  Loaded,
  NONE,
  Page,
  Panel,
  Stack,
  type Column,
} from '../../../ui';
import { CaseForm } from './CaseForm';
import { CaseBadge } from './review-tables';

const COLUMNS: Column<Case>[] = [
  { title: 'Date', width: 104, cell: (it) => formatDate(it.date), sortBy: (it) => it.date },
  { title: 'Case', cell: (it) => it.title },
  { title: 'Cause', width: 160, cell: (it) => it.cause ?? NONE, sortBy: (it) => it.cause ?? '' },
  { title: 'Owner', width: 140, cell: (it) => it.owner, sortBy: (it) => it.owner },
  { title: 'State', width: 84, cell: (it) => <CaseBadge found={it} /> },
];

export function CasesTab(): ReactNode {
  const cases = useQuery(reviewCases, {});
  const [item, setItem] = useState<string | null>(null);
  return (
    <Loaded state={cases}>
      {(all) => {
        const rows = [
          ...all.filter((it) => it.state === 'open'),
          ...all.filter((it) => it.state !== 'open').reverse(),
        ];
        const found = rows.find((it) => it.item === item) ?? rows[0];
        if (!found) return <Empty title="No case yet">Open one from an item of the daily review.</Empty>;
        const saved = (): void => {
          setItem(found.item);
          cases.reload();
        };
        return (
          <Page columns="minmax(0, 1fr) 400px">
            <Panel title="Cases, the open ones first" flush>
              <DataTable
                label="Cases"
                columns={COLUMNS}
                rows={rows}
                rowKey={(it) => it.item}
                selectedKey={found.item}
                onSelect={(it) => setItem(it.item)}
              />
            </Panel>
            <Panel
              title={formatDate(found.date)}
              actions={
                <Button kind="link" onClick={() => navigate('records', { tab: 'review', date: found.date })}>
                  See that day
                </Button>
              }
            >
              <Stack gap={10}>
                <p className="records-words" dir="auto">
                  {found.title}
                </p>
                <CaseForm key={found.item} about={found} found={found} onSaved={saved} />
              </Stack>
            </Panel>
          </Page>
        );
      }}
    </Loaded>
  );
}
