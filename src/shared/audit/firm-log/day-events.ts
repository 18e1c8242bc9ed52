// A day's fold sees only its own file, so each fact about the day on the desk is recorded there too.
import type { Desk } from '../../desk/desk';
import type { EventOf, LocalEvent } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { DayRules } from '../../rulebook/day-rules';
import { OWNER_KINDS } from '../../trading/owners/facts';
import type { Fact } from './fact';
import type { Facts } from './facts';
import { DEFAULT_APPETITE, sameAppetite } from '../../obligations/forecast/appetite';

export const IMPORTED_KINDS = ['quotes', 'venueReport', 'peers'] as const;
export type ImportedPart = Fact<(typeof IMPORTED_KINDS)[number]>;

/** `fact` names what the event repeats, so that it is never lifted into the log again. */
type DayEvent = LocalEvent & { fact: string };

interface FactsSeen {
  ids: Set<string>;
  /** The imports that the file held before the firm log did are off the desk. */
  cleared: boolean;
}

export const factsSeenSlice: Slice<FactsSeen> = {
  name: 'factsSeen',
  initial: () => ({ ids: new Set(), cleared: false }),
  apply(state, event, desk) {
    if (event.kind === 'importsCleared' && event.date === desk.date) {
      for (const id of event.facts) state.ids.delete(id);
      state.cleared = true;
    } else if (event.kind === 'openingPositionWithdrawn') {
      state.ids.delete(event.fact ?? '');
    } else if (event.fact && event.kind !== 'exemption') {
      state.ids.add(event.fact);
    }
  },
};

export function exemptionEvent({ from, author, body, ...fact }: Fact<'exemption'>): EventOf<'exemption'> {
  const { id, state, exemption } = body;
  const times = { venueUs: fact.venueUs, localUs: fact.recordedUs };
  return { kind: 'exemption', id, date: from, state, exemption, trader: author, ...times };
}

export function logEvent(facts: Facts, fact: Fact<'quotes'>, rules: () => DayRules): EventOf<'logImported'> {
  const { from: date, author: trader, body, venueUs, recordedUs: localUs } = fact;
  const about = { id: date, date, file: facts.fileOf(fact), trader, venueUs, localUs };
  return { kind: 'logImported', ...about, ...body, rules: body.rules ?? rules() };
}

export function importEvent(
  facts: Facts,
  fact: Fact<'venueReport' | 'peers'>,
): EventOf<'reportImported' | 'peersImported'> {
  const { from: date, author: trader, venueUs, recordedUs: localUs } = fact;
  const about = { date, file: facts.fileOf(fact), trader, venueUs, localUs };
  return fact.kind === 'peers'
    ? { kind: 'peersImported', ...about, ...fact.body }
    : { kind: 'reportImported', ...about, ...fact.body };
}

/** The day's journal repeats each of these as it stands, under its own kind. */
const REPEATED_KINDS = ['openingPosition', 'eventScheduled', 'eventCancelled', ...OWNER_KINDS] as const;
type RepeatedKind = (typeof REPEATED_KINDS)[number];

export function repeatedEvent<Kind extends RepeatedKind>({
  kind,
  body,
  author,
}: Fact<Kind>): Extract<LocalEvent, { kind: Kind }> {
  return { kind, ...body, trader: author } as unknown as Extract<LocalEvent, { kind: Kind }>;
}

function withdrawnPosition(
  { date }: Desk,
  facts: Facts,
  isOnDesk: (fact: Fact) => boolean,
): DayEvent | undefined {
  const gone = facts.withdrawnOn(date, 'openingPosition').find(isOnDesk);
  if (!gone) return undefined;
  const { isin } = gone.body;
  const last = facts.on(date, 'openingPosition').findLast(({ body }) => body.isin === isin)?.body;
  const { author: trader } = facts.withdrawalOf(gone.partOf ?? gone.id) ?? gone;
  const standing = last ? { nominal: last.nominal, price: last.price } : null;
  return { kind: 'openingPositionWithdrawn', isin, standing, trader, fact: gone.id };
}

function partOnDesk({ state }: Desk, facts: Facts, fact: ImportedPart): DayEvent {
  if (fact.kind !== 'quotes') return { ...importEvent(facts, fact), fact: fact.id };
  const log = logEvent(facts, fact, () => state.rules);
  // Of today a log cannot know more than the terminal does.
  return { ...log, untilUs: Math.min(log.untilUs, state.gapFromUs ?? state.nowUs), fact: fact.id };
}

function missingExemption({ date, state }: Desk, facts: Facts): DayEvent | undefined {
  const standing = facts.exemptionsOn(date);
  const behind = standing.find(({ body }) => state.exemptions.get(body.id)?.state !== body.state);
  if (behind) return { ...exemptionEvent(behind), fact: behind.id };
  for (const fact of facts.withdrawnOn(date, 'exemption')) {
    const shown = state.exemptions.get(fact.body.id);
    const withdrawal = facts.withdrawalOf(fact.id) ?? facts.withdrawalOf(fact.partOf ?? '');
    if (!withdrawal || !shown || shown.state === 'withdrawn') continue;
    if (standing.some(({ body }) => body.id === shown.id)) continue;
    return { ...shown, state: 'withdrawn', trader: withdrawal.author, fact: withdrawal.id };
  }
  return undefined;
}

/** The next event that the desk lacks to agree with the firm log. `loaded` gives a part once its body is in memory. */
export function missingEvent(
  desk: Desk,
  facts: Facts,
  loaded: (wanted: ImportedPart[]) => ImportedPart | undefined,
): DayEvent | undefined {
  const { date } = desk;
  const { ids, cleared } = desk.slice(factsSeenSlice);
  const isOnDesk = ({ id, liftedFrom, partOf }: Fact): boolean =>
    ids.has(id) || (liftedFrom !== null && liftedFrom >= date && !(cleared && partOf));
  const chosen = facts.of('appetite').at(-1);
  if (chosen && !sameAppetite(chosen.body, desk.state.appetite ?? DEFAULT_APPETITE))
    return { kind: 'appetite', appetite: chosen.body, trader: chosen.author, fact: chosen.id };
  const imported = facts.on(date, ...IMPORTED_KINDS);
  const withdrawn = facts.withdrawnOn(date, ...IMPORTED_KINDS).filter(isOnDesk);
  // A later import overlays an earlier one, so all are taken off and those that stand are put on again.
  if (withdrawn[0]) {
    const all = [...withdrawn, ...imported].map(({ id }) => id);
    return { kind: 'importsCleared', date, facts: all, fact: withdrawn[0].id };
  }
  const wanted = imported.filter((fact) => !isOnDesk(fact));
  const part = wanted.length > 0 && loaded(wanted);
  if (part) return partOnDesk(desk, facts, part);
  const fresh = facts.on(date, ...REPEATED_KINDS).find((fact) => !isOnDesk(fact));
  if (fresh) return { ...repeatedEvent(fresh), fact: fresh.id };
  return withdrawnPosition(desk, facts, ({ id }) => ids.has(id)) ?? missingExemption(desk, facts);
}
