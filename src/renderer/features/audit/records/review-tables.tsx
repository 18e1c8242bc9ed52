import type { ReactNode } from 'react';
import type { Case } from '../../../../shared/audit/review/cases';
import {
  actWords,
  ITEM_TITLES,
  itemWords,
  resultWords,
  type GroupResult,
  type ReviewItem,
} from '../../../../shared/audit/review/review';
import { Badge, DataTable, formatMinute, NONE, OutlookBadge, type Column } from '../../../ui';

export function CaseBadge({ found }: { found: Case | undefined }): ReactNode {
  if (!found) return <span className="muted">{NONE}</span>;
  return found.state === 'open' ? (
    <Badge tone="warn" shape="ring" title={`With ${found.owner}`}>
      Open
    </Badge>
  ) : (
    <Badge tone="good" shape="check">
      Closed
    </Badge>
  );
}

export function ItemsTable(props: {
  items: ReviewItem[];
  cases: Case[];
  selected: string | undefined;
  onSelect(id: string): void;
}): ReactNode {
  const byItem = new Map(props.cases.map((it) => [it.item, it]));
  const columns: Column<ReviewItem>[] = [
    { title: 'Item', width: 164, cell: (item) => ITEM_TITLES[item.kind] },
    { title: 'Time', width: 54, cell: ({ atUs }) => (atUs === null ? '' : formatMinute(atUs)) },
    { title: 'Of', width: 176, cell: (item) => item.subject, sortBy: (item) => item.subject },
    {
      title: 'What',
      cell: (item) => (
        <>
          {itemWords(item, 3)} <span className="muted">{actWords(item)}</span>
        </>
      ),
    },
    { title: 'Case', width: 84, cell: (item) => <CaseBadge found={byItem.get(item.id)} /> },
  ];
  return (
    <DataTable
      label="What needs a person"
      columns={columns}
      rows={props.items}
      rowKey={(item) => item.id}
      selectedKey={props.selected}
      onSelect={(item) => props.onSelect(item.id)}
      empty="Nothing on this day needs a person"
    />
  );
}

const RESULTS: Column<GroupResult>[] = [
  { title: 'Scheme', width: 120, cell: (row) => row.scheme },
  { title: 'Group', width: 90, cell: (row) => row.group },
  {
    title: 'This day',
    width: 210,
    cell: (row) => <span className={row.short > 0 ? 'bad' : undefined}>{resultWords(row)}</span>,
  },
  { title: 'Period', width: 84, cell: (row) => row.period },
  { title: 'Stands', width: 124, cell: ({ state }) => (state ? <OutlookBadge state={state} /> : NONE) },
  { title: 'To date', cell: (row) => row.balance },
];

export function ResultsTable({ results }: { results: GroupResult[] }): ReactNode {
  return (
    <DataTable
      label="Results"
      columns={RESULTS}
      rows={results}
      rowKey={(row) => `${row.scheme} ${row.group}`}
      empty="No instrument carries an obligation on this day"
    />
  );
}
