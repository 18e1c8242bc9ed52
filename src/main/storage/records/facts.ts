// What was learnt about a day, in whichever day's file it was recorded.
import { getOrCreate, groupBy } from '../../../shared/base/collections';
import type { EventOf } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Exemption } from '../../../shared/obligations/exemption';
import type { PeerSpread } from '../../../shared/compliance/imports/events';
import type { VenueFigures } from '../../../shared/protocol/reports';

export const FACT_KINDS = ['exemption', 'venueReport', 'reportImported', 'peersImported'] as const;
export type FactEvent = EventOf<(typeof FACT_KINDS)[number]>;

export class DayFacts {
  /** The latest state of each, by id. */
  readonly exemptions = new Map<string, EventOf<'exemption'>>();
  readonly venue = new Map<string, VenueFigures>();
  /** By ISIN. A later file replaces all of an instrument's peers. */
  readonly peers = new Map<string, PeerSpread[]>();

  add(fact: FactEvent): void {
    if (fact.kind === 'exemption') {
      this.exemptions.set(fact.id, fact);
    } else if (fact.kind === 'peersImported') {
      for (const [isin, rows] of groupBy(fact.rows, (row) => row.isin)) this.peers.set(isin, rows);
    } else {
      for (const row of fact.rows) this.venue.set(row.isin, { ...this.venue.get(row.isin), ...row });
    }
  }

  get accepted(): Exemption[] {
    return [...this.exemptions.values()].filter((it) => it.state === 'accepted').map((it) => it.exemption);
  }
}

/** `events` are oldest first. */
export function factsByDate(events: Iterable<FactEvent>): Map<IsoDate, DayFacts> {
  const facts = new Map<IsoDate, DayFacts>();
  for (const event of events) getOrCreate(facts, event.date, () => new DayFacts()).add(event);
  return facts;
}
