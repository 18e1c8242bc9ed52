import { useState, type ReactNode } from 'react';
import {
  periodsToDate,
  type PeriodsView,
  type SchemeSummary,
} from '../../../../shared/compliance/standings/api';
import { explain, useQuery } from '../../../shell';
import { Checkbox, classes, Loaded, Notice, Panel, Segmented, TextField } from '../../../ui';
import { Calendar } from './Calendar';
import { GroupsTable } from './GroupsTable';
import { InstrumentsTable } from './InstrumentsTable';
import { chosenMonth, type TabProps } from '../tabs';
import { monthTitle, REFRESH } from '../words';
import type { SubjectToDate } from '../../../../shared/compliance/standings/to-date';
import { OUTLOOK_LOOKS } from '../../../ui/Badge';
import { Select } from '../../../ui/fields';
import { Empty } from '../../../ui/states';

interface Props {
  view: PeriodsView;
  shown: SchemeSummary;
  date: string;
  /** Newer figures are being worked out. */
  updating: boolean;
  onScheme(key: string): void;
  onScope(scope: string): void;
}

function Periods({ view, shown, date, updating, onScheme, onScope }: Props): ReactNode {
  const [markedDate, setMarkedDate] = useState<string | null>(null);
  const [search, setSearch] = useState('');
  const [onlyBehind, setOnlyBehind] = useState(false);
  const { calendar, month } = view;
  const period = shown.judgedOver === 'month' ? monthTitle(month) : view.quarter;
  const wanted = search.trim().toLowerCase();
  const rows = view.instruments
    .filter((row) => `${row.description} ${row.subject} ${row.group}`.toLowerCase().includes(wanted))
    .filter((row) => !onlyBehind || isBehind(row, view));

  function pick(day: string): void {
    if (calendar?.isin) return explain({ isin: calendar.isin, scheme: shown.scheme, date: day });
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
    <div className="periods" aria-busy={updating}>
      <Panel
        title={`Groups, ${period}${updating ? ' (updating…)' : ''}`}
        actions={<SchemeChoice schemes={view.schemes} value={shown.key} onChange={onScheme} />}
        flush
      >
        {view.warnings.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
        <GroupsTable scheme={shown} rows={view.groups} scope={calendar?.scope} onScope={onScope} />
      </Panel>
      <Panel
        className={classes(shown.judgedBy === 'totalTime' && 'periods-hours')}
        title={`Instruments, ${period}`}
        actions={filters}
        flush
      >
        <InstrumentsTable
          dates={view.dates}
          scope={calendar?.scope}
          scheme={shown}
          {...{ rows, markedDate, onScope }}
        />
      </Panel>
      <Panel className="periods-calendar" title={calendar?.title ?? 'Calendar'}>
        {calendar && <Calendar {...{ month, calendar, markedDate }} onPick={pick} />}
      </Panel>
    </div>
  );
}

/** Short of its hours, of its group's pass mark, or where there is none of a full ratio. */
function isBehind({ time, ratio: { ratio }, group }: SubjectToDate, { groups }: PeriodsView): boolean {
  if (time) return time.state === 'atRisk' || time.state === 'lost';
  return ratio !== null && ratio.atBest < (groups.find((row) => row.group === group)?.ratio.passMark ?? 1);
}

/** More than this many do not fit side by side. */
const MOST_SEGMENTS = 4;

function SchemeChoice(props: {
  schemes: SchemeSummary[];
  value: string;
  onChange(key: string): void;
}): ReactNode {
  const { schemes, ...choice } = props;
  const options = schemes.map(({ key, label, state }) => ({
    value: key,
    label: state ? `${label}: ${OUTLOOK_LOOKS[state].word.toLowerCase()}` : label,
  }));
  return schemes.length > MOST_SEGMENTS ? (
    <Select label="Scheme" hideLabel options={options} {...choice} />
  ) : (
    <Segmented label="Scheme" options={options} {...choice} />
  );
}

export function PeriodsTab({ month, date, revision }: TabProps): ReactNode {
  const [scheme, setScheme] = useState<string>();
  const [scope, setScope] = useState<string>();
  const periods = useQuery(periodsToDate, { month, scheme, scope, revision }, REFRESH);
  return (
    <Loaded state={periods}>
      {(view) =>
        view.shown ? (
          <Periods
            view={view}
            shown={view.shown}
            date={date}
            updating={periods.loading}
            onScheme={setScheme}
            onScope={setScope}
          />
        ) : (
          <Empty title="No instrument has an obligation in this month" />
        )
      }
    </Loaded>
  );
}
