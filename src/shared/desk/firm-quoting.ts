// The firm's quoting on an instrument, from each workstation that recorded the day and from imported logs.
import { without, type Span } from '../market/spans';
import type { Quoting } from '../obligations/evidence';
import type { EventOf } from './events';
import {
  importPrefix,
  inTimeOrder,
  joinedLog,
  loggedWithin,
  spansFilled,
  standingLogs,
} from './logged-quotes';
import type { RecordedChange } from './packed-changes';

export const ALL_TIME: Span = { fromUs: 0, toUs: Infinity };

export type RecordedQuoting = Quoting<RecordedChange>;

/** Of a day that is over. The venue reports all of a firm's quotes to each workstation, so time is unobserved only where none saw it. */
export function mergedQuoting(workstations: readonly RecordedQuoting[]): RecordedQuoting {
  const [only, second] = workstations;
  if (only && !second) return only;
  const observed = workstations.flatMap(({ unobserved }) => without([ALL_TIME], unobserved));
  // Each further workstation has its number before its quote ids, so that none ends another's quote.
  const changesOf = (quoting: RecordedQuoting, index: number): readonly RecordedChange[] =>
    index === 0
      ? quoting.changes()
      : quoting.changes().map((it) => ({ ...it, quoteId: `${index + 1}#${it.quoteId}` }));
  return {
    untilUs: Infinity,
    unobserved: without([ALL_TIME], observed),
    imported: [],
    changes: () => inTimeOrder(workstations.flatMap(changesOf)),
    halts: () => workstations.flatMap((quoting) => quoting.halts()),
  };
}

/** `logs` are the day's, oldest first. */
export function withLogs(
  quoting: RecordedQuoting,
  logs: readonly EventOf<'logImported'>[],
  isin: string,
  window: Span,
): RecordedQuoting {
  const index = logs.findLastIndex(({ quotes }) => isin in quotes);
  if (index < 0) return quoting;
  const own = logs.flatMap(({ untilUs, venues, quotes: { [isin]: rows } }) =>
    rows ? { untilUs, venues, rows } : [],
  );
  const { untilUs, rows } = joinedLog(own.reduce(standingLogs, []));
  const imported = spansFilled(window, untilUs, quoting.unobserved, rows);
  if (imported.length === 0) return quoting;
  const logged = (): RecordedChange[] => loggedWithin(rows, importPrefix(index + 1), imported);
  return {
    untilUs: quoting.untilUs,
    unobserved: without(quoting.unobserved, imported),
    imported,
    changes: () => inTimeOrder([...quoting.changes(), ...logged()]),
    halts: () => quoting.halts(),
  };
}
