import { useState, type ReactNode } from 'react';
import { reconcileDay, reportedDays, type ReportedDay } from '../../../../shared/compliance/standings/api';
import type {
  ReconciledRow,
  Reconciliation,
} from '../../../../shared/compliance/reconciliation/reconciliation';
import { explain, useQuery, useReadOnly } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  formatDate,
  Loaded,
  Loading,
  Panel,
  plural,
  type Column,
  type Look,
} from '../../../ui';
import { Difference, FIGURE_TITLES, oursAndTheirs } from './Difference';
import { fillingIn } from '../imports/FillIn';
import type { TabProps } from '../tabs';
import { REPORTED_FIGURES, type ReportedFigure } from '../../../../shared/obligations/reported';

const STATUSES: Record<ReconciledRow['status'], Look & { word: string }> = {
  differs: { tone: 'warn', word: 'Differs' },
  agrees: { tone: 'good', shape: 'check', word: 'Agrees' },
  capsOnly: { tone: 'muted', word: 'Caps only' },
  notObserved: { tone: 'muted', shape: 'diamond', word: 'Not observed' },
  notReported: { tone: 'muted', word: 'Not reported' },
};

const DAY_COLUMNS: Column<ReportedDay>[] = [
  { title: 'Day', width: 104, cell: ({ date }) => formatDate(date) },
  {
    title: 'Differences',
    cell: ({ differences }) =>
      differences > 0 ? (
        <Badge tone="warn">{differences}</Badge>
      ) : (
        <Badge tone="good" shape="check">
          None
        </Badge>
      ),
  },
];

function figureColumn(figure: ReportedFigure): Column<ReconciledRow> {
  return {
    title: FIGURE_TITLES[figure],
    width: figure === 'quotedSeconds' ? 134 : 106,
    align: 'right',
    cell: (row) => {
      const differs = row.differing.includes(figure);
      const [ours, theirs] = oursAndTheirs(row, figure);
      return (
        <span className={differs ? 'warn' : undefined}>
          {ours}{' '}
          <span className={differs ? undefined : 'muted'}>
            {differs ? '≠' : '|'} {theirs}
          </span>
        </span>
      );
    },
  };
}

const COLUMNS: Column<ReconciledRow>[] = [
  { title: 'Instrument', cell: (row) => <span title={row.isin}>{row.description}</span> },
  {
    title: 'Result',
    width: 112,
    cell: ({ status }) => <Badge {...STATUSES[status]}>{STATUSES[status].word}</Badge>,
  },
  ...REPORTED_FIGURES.map(figureColumn),
];

const SCHEME_COLUMN: Column<ReconciledRow> = { title: 'Scheme', width: 106, cell: ({ ours }) => ours?.title };

const keyOf = ({ isin, ours }: ReconciledRow): string => `${isin} ${ours?.scheme}`;

function Day({ view: { date, rows } }: { view: Reconciliation }): ReactNode {
  const [key, setKey] = useState<string | null>(null);
  const chosen = rows.find((row) => keyOf(row) === key) ?? rows[0];
  const several = new Set(rows.flatMap(({ ours }) => ours?.scheme ?? [])).size > 1;
  const differences = rows.filter(({ status }) => status === 'differs').length;
  return (
    <>
      <Panel
        title={`${formatDate(date)}: ${differences > 0 ? plural(differences, 'difference') : 'no difference'}`}
        actions={<small className="muted">Ours | the venue’s</small>}
        flush
      >
        <DataTable
          label="Our figures beside the venue's"
          columns={several ? COLUMNS.toSpliced(1, 0, SCHEME_COLUMN) : COLUMNS}
          rows={rows}
          rowKey={keyOf}
          selectedKey={chosen && keyOf(chosen)}
          onSelect={(row) => setKey(keyOf(row))}
          onOpen={(row) => explain({ isin: row.isin, scheme: row.ours?.scheme, date })}
        />
      </Panel>
      {chosen && <Difference date={date} row={chosen} />}
    </>
  );
}

export function ReconciliationTab({ month, revision }: TabProps): ReactNode {
  const days = useQuery(reportedDays, { month, revision });
  const [picked, setPicked] = useState<string | null>(null);
  const date = (days.view?.find((day) => day.date === picked) ?? days.view?.[0])?.date;
  const day = useQuery(reconcileDay, date ? { date, revision } : null);
  const readOnly = useReadOnly();
  const importButton = (
    <Button small unavailable={readOnly} onClick={() => fillingIn.set('venueReport')}>
      Import…
    </Button>
  );
  return (
    <div className="reconciliation">
      <Panel title="Reports" actions={importButton} flush>
        <Loaded state={days}>
          {(rows) => (
            <DataTable
              label="Days with a venue report"
              columns={DAY_COLUMNS}
              rows={rows}
              rowKey={(row) => row.date}
              selectedKey={date}
              onSelect={(row) => setPicked(row.date)}
              empty="None this quarter"
            />
          )}
        </Loaded>
      </Panel>
      {day.view ? (
        <Day view={day.view} />
      ) : (
        <Panel title="Comparison" className="reconciliation-wide">
          {date && <Loaded state={day}>{() => <Loading />}</Loaded>}
          {days.view?.length === 0 && (
            <Empty title="No venue report yet">
              It comes over the link after the close, or you can import it as a file.
            </Empty>
          )}
        </Panel>
      )}
    </div>
  );
}
