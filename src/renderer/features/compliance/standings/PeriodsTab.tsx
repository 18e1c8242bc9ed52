import { useState, type ReactNode } from 'react';
import { periodsToDate, type PeriodsView } from '../../../../shared/compliance/standings/api';
import type { ObligationName } from '../../../../shared/obligations/caps';
import { explain, useQuery } from '../../../shell';
import { Checkbox, Loaded, Notice, Panel, Segmented, TextField } from '../../../ui';
import { Calendar } from './Calendar';
import { GroupsTable } from './GroupsTable';
import { InstrumentsTable } from './InstrumentsTable';
import { chosenMonth, type TabProps } from '../tabs';
import { monthTitle, REFRESH } from '../words';

const OBLIGATIONS = [
  { value: 'commitments', label: 'Commitments' },
  { value: 'strategy', label: 'Strategy' },
] as const;

function Periods({
  view,
  date,
  onScope,
}: {
  view: PeriodsView;
  date: string;
  onScope(scope: string): void;
}): ReactNode {
  const [name, setName] = useState<ObligationName>('commitments');
  const [markedDate, setMarkedDate] = useState<string | null>(null);
  const [search, setSearch] = useState('');
  const [onlyBehind, setOnlyBehind] = useState(false);
  const { calendar, month } = view;
  const wanted = search.trim().toLowerCase();
  const rows = view.instruments
    .filter((row) => `${row.description} ${row.isin} ${row.group}`.toLowerCase().includes(wanted))
    .filter((row) => !onlyBehind || row.month?.state === 'atRisk' || row.month?.state === 'lost');

  function pick(day: string): void {
    if (calendar?.isin) return explain({ isin: calendar.isin, obligation: name, date: day });
    setMarkedDate(day === markedDate ? null : day);
    chosenMonth.set(day.startsWith(date.slice(0, 7)) ? null : day.slice(0, 7));
  }

  const filters = (
    <>
      <Checkbox label="Only those behind" value={onlyBehind} onChange={setOnlyBehind} />
      <TextField
        type="search"
        label="Search"
        placeholder="Name, ISIN or group"
        hideLabel
        width={200}
        value={search}
        onChange={setSearch}
      />
    </>
  );
  return (
    <div className="periods">
      <Panel title={`Groups, ${view.quarter}`} flush>
        {view.warnings.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
        <GroupsTable rows={view.groups} scope={calendar?.scope} onScope={onScope} />
      </Panel>
      <Panel title={`Instruments, ${monthTitle(month)}`} actions={filters} flush>
        <InstrumentsTable
          dates={view.dates}
          scope={calendar?.scope}
          {...{ rows, name, markedDate, onScope }}
        />
      </Panel>
      <Panel
        className="periods-calendar"
        title={calendar?.title ?? 'Calendar'}
        actions={
          <Segmented<ObligationName>
            label="Obligation shown by day"
            options={OBLIGATIONS}
            value={name}
            onChange={setName}
          />
        }
      >
        {calendar && <Calendar {...{ month, calendar, name, markedDate }} onPick={pick} />}
      </Panel>
    </div>
  );
}

export function PeriodsTab({ month, date, revision }: TabProps): ReactNode {
  const [scope, setScope] = useState<string>();
  const periods = useQuery(periodsToDate, { month, scope, revision }, REFRESH);
  return <Loaded state={periods}>{(view) => <Periods view={view} date={date} onScope={setScope} />}</Loaded>;
}
