// What was learnt about a day, from the firm log and the venue's own reports.
import { groupBy } from '../../../shared/base/collections';
import type { EventOf } from '../../../shared/desk/events';
import type { Exemption } from '../../../shared/obligations/exemption';
import type { PeerSpread } from '../../../shared/compliance/imports/events';
import type { VenueFigures } from '../../../shared/protocol/reports';
import { withPeers, withRow } from '../../../shared/obligations/reported';

export type FactEvent = EventOf<'exemption' | 'venueReport' | 'reportImported' | 'peersImported'>;

export class DayFacts {
  /** The latest state of each, by id. */
  readonly exemptions = new Map<string, EventOf<'exemption'>>();

  /** By ISIN, as are the peers. */
  readonly venue = new Map<string, VenueFigures[]>();

  readonly peers = new Map<string, PeerSpread[]>();

  add(fact: FactEvent): void {
    if (fact.kind === 'exemption') {
      this.exemptions.set(fact.id, fact);
    } else if (fact.kind === 'peersImported') {
      for (const [isin, rows] of groupBy(fact.rows, (row) => row.isin))
        this.peers.set(isin, withPeers(this.peers.get(isin) ?? [], rows));
    } else {
      for (const row of fact.rows) this.venue.set(row.isin, withRow(this.venue.get(row.isin) ?? [], row));
    }
  }

  get accepted(): Exemption[] {
    return [...this.exemptions.values()].filter((it) => it.state === 'accepted').map((it) => it.exemption);
  }
}
