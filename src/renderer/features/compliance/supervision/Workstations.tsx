import type { ReactNode } from 'react';
import {
  removeWorkstation,
  type PullOutcome,
  type WorkstationView,
} from '../../../../shared/compliance/supervision/api';
import type { WorkstationStatus } from '../../../../shared/compliance/supervision/status';
import { act } from '../../../shell';
import { Badge, Button, DataTable, NONE, plural, type Column, type Look } from '../../../ui';

type Worded = Look & { word: string };

const LINKS: Record<WorkstationStatus['link']['state'], Worded> = {
  up: { tone: 'good', word: 'Up' },
  down: { tone: 'bad', word: 'Down' },
  none: { tone: 'muted', word: 'Files only' },
};

const RECORDING: Record<WorkstationStatus['recording']['state'], Worded> = {
  recording: { tone: 'good', word: 'Recording' },
  sealed: { tone: 'muted', shape: 'square', word: 'Sealed' },
  failed: { tone: 'bad', word: 'Not recording' },
  off: { tone: 'muted', word: 'Off' },
};

const PULLS: Record<PullOutcome, Worded> = {
  confirmed: { tone: 'good', shape: 'check', word: 'Confirmed' },
  asked: { tone: 'warn', shape: 'ring', word: 'Asked' },
  sent: { tone: 'warn', word: 'Sent, not yet confirmed' },
  waiting: { tone: 'bad', word: 'Waiting for its link' },
  failed: { tone: 'bad', word: 'Failed' },
  unreached: { tone: 'bad', word: 'Cannot be reached' },
  lapsed: { tone: 'bad', word: 'Not reached in time' },
  cannot: { tone: 'muted', word: 'Has no link that can pull' },
  notRunning: { tone: 'muted', word: 'Was not running' },
};

export function ageWords(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86_400)} days`;
}

function Presence({ row: { presence, silentSeconds, status } }: { row: WorkstationView }): ReactNode {
  if (presence === 'closed') return <Badge tone="muted">Closed {ageWords(silentSeconds)} ago</Badge>;
  if (presence === 'reporting')
    return status ? <Badge tone="good">Reporting</Badge> : <Badge tone="bad">Report unreadable</Badge>;
  return (
    <Badge tone="bad" filled>
      Silent for {ageWords(silentSeconds)}
    </Badge>
  );
}

/** What a silent workstation last said is put in the past tense, and loses its colour. */
function reported(
  now: (status: WorkstationStatus) => ReactNode,
  then: (status: WorkstationStatus) => string,
): Column<WorkstationView>['cell'] {
  return ({ presence, status }) => {
    if (!status || presence === 'closed') return NONE;
    return presence === 'reporting' ? (
      now(status)
    ) : (
      <span className="muted">was {then(status).toLowerCase()}</span>
    );
  };
}

function state(
  pick: (status: WorkstationStatus) => [Worded, reason: string],
): Column<WorkstationView>['cell'] {
  return reported(
    (status) => {
      const [{ word, ...look }, reason] = pick(status);
      return (
        <Badge {...look} title={reason}>
          {look.tone === 'bad' && reason ? `${word}: ${reason}` : word}
        </Badge>
      );
    },
    (status) => pick(status)[0].word,
  );
}

function quotesOf({ link, liveQuotes: { own, firm } }: WorkstationStatus): string {
  return link.state === 'none' ? NONE : `${own} of ${firm}${link.state === 'down' ? '?' : ''}`;
}

function PullCell({ pull }: Pick<WorkstationView, 'pull'>): ReactNode {
  if (!pull) return NONE;
  const { word, ...look } = PULLS[pull.outcome];
  const detail = { confirmed: `, ${plural(pull.quotes, 'quote')}`, failed: `: ${pull.words}` };
  return (
    <Badge {...look} filled={look.tone === 'bad'} title={pull.words}>
      {word}
      {detail[pull.outcome as keyof typeof detail]}
    </Badge>
  );
}

const alertCount = ({ alerts }: WorkstationStatus): string => String(alerts.length);

const COLUMNS: Column<WorkstationView>[] = [
  { title: 'Workstation', cell: ({ login, name }) => `${login} at ${name}` },
  { title: 'Trader', width: 70, cell: ({ status }) => status?.trader ?? NONE },
  { title: 'Heard', width: 150, cell: (row) => <Presence row={row} /> },
  {
    title: 'Connection',
    width: 130,
    cell: ({ status }) =>
      status && status.link.state !== 'none' ? (status.connection ?? 'Its own practice') : NONE,
  },
  { title: 'Link', cell: state(({ link }) => [LINKS[link.state], link.reason]) },
  {
    title: 'Records',
    width: 130,
    cell: state(({ recording }) => [RECORDING[recording.state], recording.reason]),
  },
  { title: "Live quotes, of the firm's", width: 160, align: 'right', cell: reported(quotesOf, quotesOf) },
  { title: 'Alerts', width: 60, align: 'right', cell: reported(alertCount, alertCount) },
  { title: 'Last pull', width: 200, cell: ({ pull }) => <PullCell pull={pull} /> },
];

const REMOVE: Column<WorkstationView> = {
  title: '',
  width: 92,
  cell: ({ id, login, name, presence }) =>
    presence !== 'reporting' && (
      <Button
        small
        aria-label={`Remove ${login} at ${name}`}
        title="For one that is no longer used. It comes back if it reports again."
        onClick={() => act(removeWorkstation, { id })}
      >
        Remove
      </Button>
    ),
};

export function Workstations({
  rows,
  mayRemove,
}: {
  rows: WorkstationView[];
  mayRemove: boolean;
}): ReactNode {
  return (
    <DataTable
      label="Workstations"
      columns={mayRemove ? [...COLUMNS, REMOVE] : COLUMNS}
      rows={rows}
      rowKey={({ id }) => id}
      maxHeight={300}
      empty="No workstation has reported"
    />
  );
}
