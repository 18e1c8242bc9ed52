import { useState, type ReactNode } from 'react';
import {
  rulesInForce,
  type ClassView,
  type ListedView,
  type RulesView,
} from '../../../../shared/compliance/rule-changes/api';
import { schemeWords } from '../../../../shared/compliance/rule-changes/view';
import { terminalDate } from '../../../../shared/market/time';
import { rulebookText } from '../../../../shared/rulebook/file';
import type { Rulebook as MarketRules } from '../../../../shared/rulebook/schema';
import { ImportDialog } from '../imports/ImportDialog';
import { useQuery, useReadOnly } from '../../../shell';
import {
  Button,
  DataTable,
  download,
  Empty,
  formatDate,
  formatDateTime,
  formatNumber,
  Loaded,
  NONE,
  Notice,
  Panel,
  Row,
  Stack,
  TextField,
  type Column,
  Select,
} from '../../../ui';
import { ChangeDialog } from './ChangeDialog';
import { MarketDialog } from './MarketDialog';
import { NewIssueDialog } from './NewIssueDialog';
import { ReadingsPanel } from './ReadingsPanel';
import { RulebookDialog } from './RulebookDialog';

const CLASS_COLUMNS: [string, keyof ClassView][] = [
  ['Class', 'name'],
  ['Scheme', 'scheme'],
  ['Window', 'window'],
  ['Unit', 'unit'],
  ['Minimum size', 'minSize'],
  ['Cap', 'cap'],
];

const LIST_COLUMNS: Column<ListedView>[] = [
  { title: 'Instrument', sortBy: (row) => row.description, cell: (row) => row.description },
  { title: 'ISIN', width: 130, cell: (row) => row.isin },
  { title: 'Group', width: 100, sortBy: (row) => row.group, cell: (row) => row.group },
  {
    title: 'Maturity',
    width: 110,
    align: 'right',
    sortBy: (row) => row.maturity,
    cell: (row) => formatDate(row.maturity),
  },
  { title: 'Minimum size', width: 105, align: 'right', cell: (row) => row.minSize ?? NONE },
  {
    title: 'Share of group',
    width: 110,
    align: 'right',
    cell: ({ share }) => (share === null ? NONE : `${formatNumber(share * 100, 2)}%`),
  },
  {
    title: 'Status',
    width: 125,
    sortBy: (row) => row.status,
    cell: ({ status }) => <span className={status === 'Obligated' ? undefined : 'muted'}>{status}</span>,
  },
];

function dutyWords({ schemes, timeZone }: MarketRules, country: string | null): string {
  return [
    ...schemes.map(schemeWords),
    `Times are those of ${timeZone}.`,
    country
      ? `Bank holidays of ${country} are exempt.`
      : 'No country is registered, so no bank holiday is exempt.',
  ].join(' ');
}

function Rulebook(props: { rules: RulesView; rulebook: MarketRules; actions: ReactNode }): ReactNode {
  const { rules, rulebook, actions } = props;
  return (
    <Stack gap={8}>
      <Row>{actions}</Row>
      {rules.notices.map((notice) => (
        <Notice key={notice} tone="warn">
          {notice}
        </Notice>
      ))}
      <p>
        <strong>{rulebook.title}.</strong> {dutyWords(rulebook, rules.country)}
      </p>
      {rulebook.open && <p className="muted">Not settled by the sources: {rulebook.open.join('; ')}.</p>}
      <table className="table rules-classes" aria-label="Rules by class">
        <thead>
          <tr>
            {CLASS_COLUMNS.map(([title]) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rules.classes
            .filter(({ market }) => market === rulebook.market)
            .map((row) => (
              <tr key={`${row.name} ${row.scheme}`}>
                {CLASS_COLUMNS.map(([title, key]) => (
                  <td key={title}>{row[key]}</td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </Stack>
  );
}

function Changes({ history }: Pick<RulesView, 'history'>): ReactNode {
  if (history.length === 0) return <Empty title="The built-in rules are unchanged" />;
  return (
    <ul className="stack">
      {history.map(({ words, from, atUs, trader, reason }, index) => (
        <li key={index}>
          {words}
          <div className="muted">
            {formatDateTime(atUs)}, {trader}: {reason}
            {from < terminalDate(atUs) && ` (holds from ${formatDate(from)})`}
          </div>
        </li>
      ))}
    </ul>
  );
}

function Rules({
  rules,
  picked,
  onPick,
}: {
  rules: RulesView;
  picked: string;
  onPick(date: string): void;
}): ReactNode {
  const [dialog, setDialog] = useState<'add' | 'change' | 'off' | 'rulebook' | 'list' | 'newIssue' | null>(
    null,
  );
  const locked = useReadOnly() ?? (picked ? 'Go back to the rules in force to change them' : null);
  const [market, setMarket] = useState('');
  const rulebook = rules.rulebooks.find((it) => it.market === market) ?? rules.rulebooks[0];
  if (!rulebook) return null;
  const close = (): void => setDialog(null);
  const opens = (name: typeof dialog, label: string, bar: string | null = null): ReactNode => (
    <Button small unavailable={locked ?? bar} onClick={() => setDialog(name)}>
      {label}
    </Button>
  );
  const rulebookActions = (
    <>
      {rules.rulebooks.length > 1 && (
        <Select
          label="Market"
          hideLabel
          width={110}
          options={rules.rulebooks.map((it) => it.market)}
          value={rulebook.market}
          onChange={setMarket}
        />
      )}
      {picked && (
        <Button kind="link" onClick={() => onPick('')}>
          Back to the rules in force
        </Button>
      )}
      <TextField
        type="date"
        label="Rules of the day"
        hideLabel
        width={140}
        value={picked || rules.date}
        onChange={onPick}
      />
      {opens('add', 'Add a market…')}
    </>
  );
  const marketActions = (
    <>
      {opens('change', 'Change the market or its schemes…')}
      {opens('off', 'Turn off…', rules.rulebooks.length > 1 ? null : 'This is the only market')}
      <Button small onClick={() => download(`${rulebook.id}.json`, rulebookText(rulebook))}>
        Export the rulebook
      </Button>
      {opens('rulebook', 'Import a rulebook…')}
    </>
  );
  return (
    <div className="rules">
      <Panel title={`Rulebook ${rulebook.id}`} actions={rulebookActions}>
        <Rulebook rules={rules} rulebook={rulebook} actions={marketActions} />
      </Panel>
      <ReadingsPanel rules={rules} locked={locked} />
      <Panel
        title="Assignment list"
        flush
        actions={
          <>
            {opens('newIssue', 'Add an instrument…')}
            {opens('list', 'Import a list…')}
          </>
        }
      >
        <DataTable
          label="Assignment list"
          columns={LIST_COLUMNS}
          rows={rules.instruments}
          rowKey={(row) => row.isin}
        />
      </Panel>
      <Panel title="Recorded changes">
        <Changes history={rules.history} />
      </Panel>
      {dialog === 'rulebook' && <RulebookDialog rulebook={rulebook} date={rules.date} onClose={close} />}
      {dialog === 'newIssue' && <NewIssueDialog rules={rules} rulebook={rulebook} onClose={close} />}
      {dialog === 'add' && <MarketDialog rules={rules} onRecorded={setMarket} onClose={close} />}
      {dialog === 'change' && <MarketDialog rules={rules} current={rulebook} onClose={close} />}
      {dialog === 'off' && (
        <ChangeDialog
          title={`Turn off ${rulebook.title}`}
          draft={{ type: 'marketOff', market: rulebook.market }}
          onClose={close}
        />
      )}
      {dialog === 'list' && <ImportDialog kind="instruments" onClose={close} />}
    </div>
  );
}

export function RulesTab({ revision }: { revision: number }): ReactNode {
  const [picked, setPicked] = useState('');
  const rules = useQuery(rulesInForce, { date: picked || undefined, revision });
  // A day that no rulebook covers must not take away the field that chose it.
  const [shown, setShown] = useState(rules.view);
  if (rules.view && rules.view !== shown) setShown(rules.view);
  if (!shown) return <Loaded state={rules}>{() => null}</Loaded>;
  const notices = rules.error
    ? [`${rules.error}. These are the rules of ${formatDate(shown.date)}.`]
    : shown.notices;
  return <Rules rules={{ ...shown, notices }} picked={picked} onPick={setPicked} />;
}
