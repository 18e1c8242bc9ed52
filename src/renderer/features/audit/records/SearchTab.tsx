import { useState, type ReactNode } from 'react';
import {
  searchRecords,
  type Hit,
  type RecordsOverview,
  type Search,
} from '../../../../shared/audit/records/api';
import type { IsoDate } from '../../../../shared/market/dates';
import { kindTitle } from '../../../../shared/audit/records/entry-words';
import { navigate, useQuery } from '../../../shell';
import {
  Button,
  DataTable,
  Empty,
  Loaded,
  Notice,
  Page,
  Panel,
  plural,
  Row,
  type Column,
  Store,
  useStore,
} from '../../../ui';
import { workstationName } from './day-state';
import { EntryPanel } from './EntryPanel';
import { hitKey, replayHit, TIME_COLUMN } from './hits';
import { SearchForm } from './SearchForm';

function columnsOf(
  { folders, instruments }: RecordsOverview,
  { from, to }: Search,
  hits: Hit[],
): Column<Hit>[] {
  const names = new Map(instruments.map(({ isin, description }) => [isin, description]));
  const date: Column<Hit> = { title: 'Date', width: 100, cell: (hit) => hit.date };
  const instrument: Column<Hit> = {
    title: 'Instrument',
    width: 186,
    cell: ({ isin }) => isin && (names.get(isin) ?? isin),
  };
  const workstation: Column<Hit> = {
    title: 'Workstation',
    width: 96,
    cell: (hit) => workstationName(folders, hit.folder),
  };
  const flow = ({ marketMaking }: Hit): string =>
    marketMaking === null ? '' : marketMaking ? 'Market making' : 'Other';
  return [
    ...(from === to ? [] : [date]),
    TIME_COLUMN,
    ...(folders.length > 1 ? [workstation] : []),
    { title: 'Kind', width: 146, cell: (hit) => kindTitle(hit.kind) },
    // A change of settings has no instrument, and needs the room.
    ...(hits.some(({ isin }) => isin) ? [instrument] : []),
    { title: 'What happened', cell: (hit) => <span title={hit.words}>{hit.words}</span> },
    { title: 'Trader', width: 64, cell: (hit) => hit.trader },
    { title: 'Flow', width: 114, cell: flow },
  ];
}

interface Props {
  overview: RecordsOverview;
  date: IsoDate;
  onWritten(): void;
}

/** Outlasts the screen, which a replay of an entry leaves. */
const lastSearch = new Store<{ search: Search; pages: Search['after'][] } | null>(null);

/** Opens Search on the chosen day, whatever was searched before. */
export function searchAfresh(): void {
  lastSearch.set(null);
  navigate('records', { tab: 'search' });
}

export function SearchTab({ overview, date, onWritten }: Props): ReactNode {
  const last = useStore(lastSearch);
  const { search, pages } = last ?? { search: { from: date, to: date }, pages: [] };
  const setPages = (pages: Search['after'][]): void => lastSearch.set({ search, pages });
  const [chosen, setChosen] = useState<Hit | null>(null);
  const found = useQuery(searchRecords, { ...search, after: pages.at(-1) });
  const next = found.view?.next;

  function start(wanted: Search): void {
    lastSearch.set({ search: wanted, pages: [] });
    found.reload();
  }

  const paging = (
    <Row>
      <span className="muted" role="status">
        {found.loading
          ? 'Searching…'
          : `Page ${pages.length + 1}: ${plural(found.view?.hits.length ?? 0, 'entry', 'entries')}`}
      </span>
      <Button small disabled={pages.length === 0} onClick={() => setPages(pages.slice(0, -1))}>
        Earlier
      </Button>
      <Button small disabled={!next || found.loading} onClick={() => next && setPages([...pages, next])}>
        Later
      </Button>
    </Row>
  );
  return (
    <div className="records-list">
      <SearchForm overview={overview} search={search} onSearch={start} />
      {found.view?.warnings.map((warning) => (
        <Notice key={warning} tone="bad" banner>
          {warning}
        </Notice>
      ))}
      <Page columns="minmax(0, 1fr) 470px">
        <Panel title="Entries" actions={paging} flush>
          <Loaded state={found}>
            {({ hits }) => (
              <DataTable
                key={pages.length}
                label="Entries"
                columns={columnsOf(overview, search, hits)}
                rows={hits}
                rowKey={hitKey}
                empty="No entry matches"
                selectedKey={chosen && hitKey(chosen)}
                onSelect={setChosen}
                onOpen={replayHit}
              />
            )}
          </Loaded>
        </Panel>
        {chosen ? (
          <EntryPanel hit={chosen} onChoose={setChosen} onWritten={onWritten} />
        ) : (
          <Panel title="Entry">
            <Empty title="Choose an entry">Its quote or order is followed here from start to end.</Empty>
          </Panel>
        )}
      </Page>
    </div>
  );
}
