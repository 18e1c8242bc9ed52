// A disk that stays full in the end costs rows. The records must then not pass for whole: the quote before the
// hole would count right through it. So the hole is written as a gap, which the desk's own quotes end.
import type { Desk } from '../../shared/desk/desk';
import type { DeskEvent } from '../../shared/desk/events';
import { BULK_KINDS } from '../../shared/desk/stamp';
import { toWireSide } from '../../shared/protocol/fields';
import type { AppendOptions, Journal } from '../storage/journal/journal';

const HOLE = 'Reports were lost while recording had stopped';

/** Null while the desk itself waits for the venue's list. */
function snapshotOf({ state }: Desk, localUs: number): DeskEvent | null {
  if (!state.resume || state.gapFromUs !== null) return null;
  const quotes = [...state.instruments].flatMap(([isin, instrument]) =>
    [...instrument.quotes.values()]
      .filter((quote) => quote.state !== 'removed')
      .map(({ bid, ask, sinceUs, cause, ...quote }) => ({
        ...quote,
        isin,
        bid: toWireSide(bid),
        ask: toWireSide(ask),
      })),
  );
  const partial = [...state.instruments.values()].some(({ record }) =>
    record.unobserved.some(({ toUs }) => toUs === Infinity),
  );
  return {
    kind: 'snapshot',
    venueUs: state.nowUs,
    localUs,
    ...state.resume,
    phase: state.phase,
    quotes,
    partial,
  };
}

export class Appender {
  /** Set while there is a hole: the reports in it that are few enough to keep, which is all but the quotes. */
  private kept: DeskEvent[] | null = null;

  constructor(private readonly journal: Journal) {}

  /** `desk` is as it stood before `event`. */
  append(
    event: DeskEvent,
    desk: Desk | null,
    { asRow = !BULK_KINDS.has(event.kind), json }: AppendOptions,
  ): void {
    if (this.kept && desk && this.journal.makeRoom()) this.closeHole(this.kept, desk, event.localUs);
    // A confirmation from within the hole would vouch for it.
    if (asRow || !this.kept) this.add(event, asRow, json);
  }

  private add(event: DeskEvent, asRow: boolean, json?: string): void {
    if (asRow && !this.journal.makeRoom()) {
      this.kept ??= [];
      if ('seq' in event && event.kind !== 'quote') this.kept.push(event);
    }
    this.journal.append(event, { asRow, json });
  }

  private closeHole(kept: DeskEvent[], desk: Desk, localUs: number): void {
    const gap: DeskEvent = { kind: 'gap', venueUs: desk.state.nowUs, localUs, reason: HOLE };
    this.kept = null;
    for (const event of [gap, ...kept, snapshotOf(desk, localUs)]) if (event) this.add(event, true);
  }
}
