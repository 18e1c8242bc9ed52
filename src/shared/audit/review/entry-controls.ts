// The control events among a day file's entries.
import { capitalise, spaced } from '../../base/words';
import type { DeskEvent, EventOf } from '../../desk/events';
import type { IsoDate } from '../../market/dates';
import { certificatesSetting } from '../../trading/quoting/settings';
import { limitsSetting } from '../../trading/risk/limits';
import { settingChanges } from '../records/changes';
import { describeEntry } from '../records/entry-words';
import { controlEvent, type ControlDetail, type ControlEvent } from './control-event';
import { actorWords } from '../firm-log/provenance';

type Readers = { [Kind in DeskEvent['kind']]?: (event: EventOf<Kind>) => ControlDetail | null };

/** The firm log has these changes, and the day file only repeats them. */
const LOGGED_SETTINGS: readonly string[] = [limitsSetting.name, certificatesSetting.name];

const incident = (what: string): ControlDetail => ({ kind: 'incident', what });
const scopeOf = ({ isin }: { isin: string | null }): string => (isin ? 'Quoting' : 'All quoting');

const READERS: Readers = {
  limitOverridden: ({ limits, reason, trader, account = null, authorisedBy = null }) => ({
    kind: 'override',
    what: capitalise(limits.join('; ')),
    actor: actorWords({ by: trader, account }),
    reason,
    wantsApproval: true,
    approver: authorisedBy,
  }),
  settingChanged: (event) => {
    const changes = LOGGED_SETTINGS.includes(event.name) ? [] : settingChanges(event);
    return changes.length > 0 ? { kind: 'setting', what: capitalise(spaced(event.name)), changes } : null;
  },
  fillStop: (it) => ({
    kind: 'stop',
    what: `${scopeOf(it)} stopped after ${it.fills} fills within ${it.seconds} seconds`,
  }),
  fillStopLifted: (it) => ({ kind: 'stop', what: `${scopeOf(it)} allowed again after repeated fills` }),
  sidesStopped: ({ sides, reason }) => ({
    kind: 'stop',
    what: `${capitalise(sides.join(' and '))} withdrawn: ${reason}`,
  }),
  pull: (it) => ({ kind: 'pull', what: `${describeEntry(it)} pulled` }),
  supervisorPull: ({ pull, supervisor }) => ({
    kind: 'stop',
    what: `The supervisor pulled the quotes of every workstation (pull no. ${pull})`,
    actor: supervisor,
  }),
  refused: ({ reason }) => ({ kind: 'refusal', what: capitalise(reason) }),
  recording: ({ state, reason }) => incident(`Recording ${state}${reason && `: ${reason}`}`),
  link: ({ state, reason }) => (state === 'down' ? incident(`Link down${reason && `: ${reason}`}`) : null),
  gap: ({ reason }) => incident(`Reports from the venue were lost: ${reason}`),
  setAside: ({ reason }) => incident(`An entry was left out of the figures: ${reason}`),
  clockDrift: ({ how, offsetMs }) =>
    incident(
      `The workstation's clock ${how === 'jump' ? 'jumped by' : 'was off by'} ${Math.round(offsetMs)} ms`,
    ),
};

/** All that a reader need fetch from a day file. */
export const CONTROL_ENTRY_KINDS = Object.keys(READERS);

/** `fingerprint` is that of the file's key. */
export function controlsOfEntries(
  { date, fingerprint }: { date: IsoDate; fingerprint: string },
  entries: Iterable<{ position: number; event: DeskEvent }>,
): ControlEvent[] {
  return Array.from(entries).flatMap(({ position, event }) => {
    const read = READERS[event.kind] as ((event: DeskEvent) => ControlDetail | null) | undefined;
    const detail = read?.(event);
    if (!detail) return [];
    const { isin = null, trader = null, algorithm } = event as Partial<EventOf<'refused'>>;
    const actor = algorithm ? `${algorithm} for ${trader}` : trader;
    const id = `${fingerprint}-${date}-${position}`;
    return controlEvent({ id, date, atUs: event.venueUs, isin, actor }, detail);
  });
}
