// Stored events carry the version of their kind, and are brought up to date as they are read, so that the rest of
// the program knows one shape of each. Version 1 is not written, which is also how the first release stored them.
import { InputError, messageOf } from '../base/errors';
import { upgradedChange, upgradedRules } from '../rulebook/format-one';
import type { DeskEvent } from './events';
import { setAsideEvent } from './set-aside';
import type { Stamp } from './stamp';

type Stored = Stamp & Record<string, unknown>;

/** Takes an event one version further. It keeps the kind, by which files are searched. */
export type Upgrader = (event: Stored) => Stored;
/** The first release had a field for each of its two schemes. */
function byScheme({ commitments, strategy, ...rest }: Record<string, unknown>, name: string): object {
  const schemes = Object.entries({ commitments, strategy }).filter(([, value]) => value);
  return { [name]: Object.fromEntries(schemes), ...rest };
}

const estimateByScheme: Upgrader = (event) => ({
  ...event,
  estimate: event.estimate && byScheme(event.estimate as Stored, 'bands'),
});

const verdictByScheme: Upgrader = (event) => ({
  ...event,
  verdict: byScheme(event.verdict as Stored, 'states'),
});

const carriedByScheme: Upgrader = ({ months, ...event }) => ({
  ...event,
  carried: Object.fromEntries(
    Object.entries(months as object).map(([isin, strategy]) => [isin, { strategy }]),
  ),
});

type Upgraders = ReadonlyMap<string, readonly Upgrader[]>;

/** Rulebooks went to format 2, and a day's rules came to hold one for each market. */
const withMarkets: Upgrader = (event) => ({ ...event, rules: upgradedRules(event.rules) });

/** By kind. The first takes version 1 to 2, and so on. To change a kind's shape, add one and raise `FOLD_VERSION`. */
const UPGRADERS: Upgraders = new Map<DeskEvent['kind'], Upgrader[]>([
  ['estimate', [estimateByScheme]],
  ['verdict', [verdictByScheme]],
  ['monthCarried', [carriedByScheme]],
  ['dayOpened', [withMarkets]],
  ['rulesChanged', [withMarkets]],
  ['logImported', [withMarkets]],
  ['ruleChange', [(event) => ({ ...event, change: upgradedChange(event.change) })]],
]);

export function versioned<Event extends Stamp>(event: Event, upgraders = UPGRADERS): Event {
  const steps = upgraders.get(event.kind);
  return steps ? { ...event, v: steps.length + 1 } : event;
}

/** One that cannot be upgraded is set aside. One from a newer release is refused, since that release can read it. */
export function upgraded(stored: Stamp & { v?: number }, upgraders = UPGRADERS): DeskEvent {
  const steps = upgraders.get(stored.kind);
  if (!steps && stored.v === undefined) return stored as DeskEvent;
  const { v: version = 1, ...event } = stored;
  const known = (steps?.length ?? 0) + 1;
  if (version > known)
    throw new InputError(
      `The records hold a "${stored.kind}" entry of version ${version}, and this Bestfive reads up to ${known}. Update Bestfive to open them`,
    );
  try {
    return (steps ?? []).slice(version - 1).reduce((it, step) => step(it), event as Stored) as DeskEvent;
  } catch (error) {
    return setAsideEvent(stored, `it cannot be upgraded from version ${version}: ${messageOf(error)}`);
  }
}
