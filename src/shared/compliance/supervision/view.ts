// The firm as a whole, from what each workstation last reported.
import { groupBy, sum } from '../../base/collections';
import type { EpochUs } from '../../market/time';
import { OUTLOOK_STATES, worstOf } from '../../obligations/forecast/types';
import {
  SILENT_AFTER_MS,
  type FirmAlert,
  type FirmGroup,
  type FirmInstrument,
  type FirmPull,
  type PullAnswer,
  type PullOutcome,
  type SupervisionView,
  type WorkstationView,
} from './api';
import type { Obligations, WorkstationStatus } from './status';

/** Ages are by the database's clock, so a workstation whose own is wrong cannot look fresh. */
export interface Reported {
  id: string;
  name: string;
  login: string;
  closed: boolean;
  ageMs: number;
  status: WorkstationStatus | null;
  obligations: Obligations;
  /** To the latest pull. */
  answer: PullAnswer | null;
}

export interface OrderedPull {
  by: string;
  atUs: EpochUs;
  leftMs: number;
  /** Those that were not known to be closed. */
  workstations: string[];
}

export interface FirmReading {
  workstations: Reported[];
  pull: OrderedPull | null;
}

type Seen = Reported & Pick<WorkstationView, 'presence'>;

export const WORST_FIRST = OUTLOOK_STATES.toSorted((a, b) => (worstOf([a, b]) === a ? -1 : 1));
const UNCONFIRMED: readonly PullOutcome[] = ['asked', 'waiting', 'sent', 'failed', 'unreached', 'lapsed'];
const PRESENCES: readonly Seen['presence'][] = ['silent', 'reporting', 'closed'];

function outcomeOf({ id, presence, answer, status }: Seen, pull: OrderedPull): PullOutcome {
  if (answer) {
    const unfinished = answer.state === 'waiting' || answer.state === 'sent';
    return unfinished && presence !== 'reporting' ? 'unreached' : answer.state;
  }
  if (pull.leftMs > 0 && presence === 'reporting') return 'asked';
  if (!pull.workstations.includes(id)) return 'notRunning';
  if (status?.canPull === false) return 'cannot';
  return pull.leftMs > 0 ? 'unreached' : 'lapsed';
}

function workstationView(seen: Seen, pull: OrderedPull | null): WorkstationView {
  const { id, name, login, presence, status, ageMs, answer } = seen;
  return {
    ...{ id, name, login, presence, status },
    silentSeconds: presence === 'reporting' ? 0 : Math.floor(ageMs / 1000),
    pull: pull && { outcome: outcomeOf(seen, pull), quotes: answer?.quotes ?? 0, words: answer?.words ?? '' },
  };
}

function pullView({ by, atUs, leftMs }: OrderedPull, workstations: readonly WorkstationView[]): FirmPull {
  const answers = workstations.flatMap(({ pull }) => pull ?? []);
  return {
    by,
    atUs,
    secondsLeft: Math.max(0, Math.ceil(leftMs / 1000)),
    confirmed: answers.filter(({ outcome }) => outcome === 'confirmed').length,
    unconfirmed: answers.filter(({ outcome }) => UNCONFIRMED.includes(outcome)).length,
    quotes: sum(answers, ({ quotes }) => quotes),
  };
}

function labelOf({ name, login }: Seen): string {
  return `${login} at ${name}`;
}

function isCurrent({ presence, status }: Seen): boolean {
  return presence === 'reporting' && (status?.link.state === 'up' || status?.recording.state === 'sealed');
}

/** Those on the firm's latest day. A built-in practice market is its workstation's own, and gives way to a shared one. */
function onFirmsDay(all: readonly Seen[]): Seen[] {
  const open = all.filter(({ obligations }) => obligations);
  const shared = open.filter(({ status }) => status?.connection);
  const among = shared.length > 0 ? shared : open;
  const dates = among.flatMap(({ obligations }) => obligations?.date ?? []).sort();
  return among.filter(({ obligations }) => obligations?.date === dates.at(-1));
}

const counts = ({ counting }: FirmInstrument): boolean => ['yes', 'likely'].includes(counting.answer);

/** Time quoted is the firm's wherever it was seen, so the workstation that saw the most knows best. */
function merged(seen: [FirmInstrument, ...FirmInstrument[]]): FirmInstrument {
  const [best = seen[0]] = seen.toSorted(
    (a, b) => b.quotedUs - a.quotedUs || Number(a.stale) - Number(b.stale) || a.unobservedUs - b.unobservedUs,
  );
  const current = [best, ...seen].filter(({ stale }) => !stale);
  // A workstation that knows of less quoting may not be told of the quote that stands.
  const now = current.find(counts) ?? (best.stale ? null : best);
  return { ...best, counting: now?.counting ?? { answer: 'unknown', label: 'Unknown' } };
}

function instrumentsOf(workstations: readonly Seen[]): FirmInstrument[] {
  const seen = workstations.flatMap((it) =>
    (it.obligations?.instruments ?? []).map((row) => ({
      ...row,
      seenBy: labelOf(it),
      stale: !isCurrent(it),
    })),
  );
  return Array.from(groupBy(seen, ({ isin }) => isin).values(), merged).sort(
    (a, b) =>
      WORST_FIRST.indexOf(a.state) - WORST_FIRST.indexOf(b.state) ||
      a.group.localeCompare(b.group) ||
      a.isin.localeCompare(b.isin),
  );
}

function groupsOf(instruments: readonly FirmInstrument[]): FirmGroup[] {
  return Array.from(
    groupBy(instruments, ({ group }) => group),
    ([group, rows]) => ({
      group,
      instruments: rows.length,
      countingNow: rows.filter(counts).length,
      stale: rows.filter(({ stale }) => stale).length,
      states: Object.fromEntries(
        Array.from(
          groupBy(rows, ({ state }) => state),
          ([state, some]) => [state, some.length],
        ),
      ),
    }),
  ).sort((a, b) => a.group.localeCompare(b.group));
}

/** Terminals that see the same quotes raise the same alert, which is listed once. */
function alertsOf(all: readonly Seen[]): FirmAlert[] {
  const raised = all
    .filter(({ presence }) => presence !== 'closed')
    .flatMap((at) => (at.status?.alerts ?? []).map((alert) => ({ ...alert, at })));
  return Array.from(
    groupBy(raised, ({ title }) => title),
    ([title, alerts]) => ({
      title,
      atUs: Math.max(...alerts.map(({ atUs }) => atUs)),
      workstations: alerts.map(({ at }) => labelOf(at)),
      stale: alerts.every(({ at }) => at.presence !== 'reporting'),
    }),
  ).sort((a, b) => b.atUs - a.atUs);
}

/** `sinceMs` have passed since the reading, so that nothing stays fresh once the database stops answering. */
export function firmView(reading: FirmReading, sinceMs: number): Omit<SupervisionView, 'fault'> {
  const pull = reading.pull && { ...reading.pull, leftMs: reading.pull.leftMs - sinceMs };
  const all = reading.workstations
    .map((it): Seen => {
      const ageMs = it.ageMs + sinceMs;
      return {
        ...it,
        ageMs,
        presence: it.closed ? 'closed' : ageMs < SILENT_AFTER_MS ? 'reporting' : 'silent',
      };
    })
    .sort(
      (a, b) =>
        PRESENCES.indexOf(a.presence) - PRESENCES.indexOf(b.presence) || labelOf(a).localeCompare(labelOf(b)),
    );
  const workstations = all.map((it) => workstationView(it, pull));
  const today = onFirmsDay(all);
  const instruments = instrumentsOf(today);
  return {
    workstations,
    date: today[0]?.obligations?.date ?? null,
    groups: groupsOf(instruments),
    instruments,
    alerts: alertsOf(all),
    pull: pull && pullView(pull, workstations),
  };
}
