// A scheme that needs only some of a group's instruments: which of them make the group's day.
import { getOrCreate } from '../base/collections';
import type { EpochUs } from '../market/time';
import { compliantUs } from '../obligations/day';
import { jointChance, type Judged } from '../obligations/forecast/forecast';
import { worstOf, type OutlookState, type Situation } from '../obligations/forecast/types';
import type { Obligation } from '../obligations/obligation';
import type { Desk } from './desk';
import { ledgerFor } from './quote-record';
import type { InstrumentState } from './state';

/** Every member asks about all the others, so each one's prospects are kept for as long as they cannot change. */
interface Member {
  obligation: Obligation;
  instrument: InstrumentState;
  revision: number;
  untilUs: EpochUs;
  state: OutlookState;
  chance: number | null;
}

interface Group {
  members: Member[];
  /** The answer below stands while the desk's `touches` does, and until this time. */
  touches: number;
  untilUs: EpochUs;
  makers: Obligation[];
  madeBy: Situation['madeBy'];
}

type Alone = (desk: Desk, obligation: Obligation) => Judged;

const groupsByTerms = new WeakMap<Desk['terms'], Map<Obligation, Group>>();

function groupsOf(desk: Desk): Map<Obligation, Group> {
  const [byName, groups] = [new Map<string, Group>(), new Map<Obligation, Group>()];
  const newGroup = (): Group => ({ members: [], touches: -1, untilUs: 0, makers: [], madeBy: null });
  for (const obligation of [...desk.terms.values()].flatMap(({ obligations }) => obligations)) {
    const { listing, scheme } = obligation;
    const group = getOrCreate(
      byName,
      JSON.stringify([listing.rulebook.id, scheme.id, scheme.group]),
      newGroup,
    );
    const instrument = desk.instrument(listing.isin);
    group.members.push({
      obligation,
      instrument,
      revision: -1,
      untilUs: 0,
      state: 'undetermined',
      chance: null,
    });
    groups.set(obligation, group);
  }
  groupsByTerms.set(desk.terms, groups);
  return groups;
}

function isMade({ state }: { state: OutlookState }): boolean {
  return state === 'secured' || state === 'met';
}

/**
 * Until when time alone cannot change whether the day is made, on course or neither, nor its chance. Those go by the
 * whole day with unchanged quoting, which is the same from whatever moment it is seen.
 */
function steadyUntilUs(
  desk: Desk,
  { record }: InstrumentState,
  { situation, caps, requiredUs }: Judged,
): EpochUs {
  const { obligation, nowUs, tally } = situation;
  if (desk.state.gapFromUs !== null || nowUs < ledgerFor(record, obligation).atUs) return nowUs;
  const edgesUs = [obligation.counted.at(-1)?.toUs ?? 0, obligation.window.toUs];
  const securedUs = nowUs + requiredUs - compliantUs(tally, caps.outlook.widest.certain);
  return Math.min(...[securedUs, ...edgesUs].filter((atUs) => atUs > nowUs));
}

function findMakers(desk: Desk, group: Group, needed: number, alone: Alone): void {
  const made: Member[] = [];
  const onCourse: Member[] = [];
  let untilUs = Infinity;
  for (const member of group.members) {
    const { instrument } = member;
    if (member.revision !== instrument.revision || desk.state.nowUs >= member.untilUs) {
      const judged = alone(desk, member.obligation);
      member.state = judged.state;
      member.chance = judged.chance;
      member.revision = instrument.revision;
      member.untilUs = steadyUntilUs(desk, instrument, judged);
    }
    untilUs = Math.min(untilUs, member.untilUs);
    if (isMade(member)) made.push(member);
    else if (member.state === 'onCourse' && onCourse.length < needed) onCourse.push(member);
    if (made.length === needed) break;
  }
  const makers = made.concat(onCourse).slice(0, needed);
  group.touches = desk.touches;
  group.untilUs = untilUs;
  group.makers = makers.map(({ obligation }) => obligation);
  group.madeBy =
    makers.length < needed
      ? null
      : {
          state: worstOf(makers.map(({ state }) => state)),
          chance: jointChance(makers),
          instruments: group.makers.map(({ listing }) => listing.instrument.description),
        };
}

/** The others that make the day of `ours`'s group, certain ones first. `alone` judges one as if it had no group. */
export function groupMadeBy(desk: Desk, ours: Judged, alone: Alone): Situation['madeBy'] {
  const { obligation, nowUs } = ours.situation;
  const { pass } = obligation.scheme;
  const needed = pass.by === 'everyDay' && pass.minInstruments;
  const group = needed && (groupsByTerms.get(desk.terms) ?? groupsOf(desk)).get(obligation);
  if (!group) return null;
  if (group.touches !== desk.touches || nowUs >= group.untilUs) findMakers(desk, group, needed, alone);
  return !group.madeBy || group.makers.includes(obligation) || isMade(ours) ? null : group.madeBy;
}
