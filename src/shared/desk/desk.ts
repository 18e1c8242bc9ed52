// The fold. Live trading, restart, replay and reports all build a day by passing its events to `apply`.
import { getOrCreate, groupBy } from '../base/collections';
import { messageOf } from '../base/errors';
import type { IsoDate } from '../market/dates';
import type { Span } from '../market/spans';
import { covers, type Exemption } from '../obligations/exemption';
import { obligationsOf, oneForEachLedger, tallyAlike, type Obligation } from '../obligations/obligation';
import type { VenueFigures } from '../protocol/reports';
import type { DayRules } from '../rulebook/day-rules';
import { listingsOn, type Listing } from '../rulebook/listing';
import { studyQuietBooks, studyStandingBook } from './book-studies';
import { addEstimate } from './estimate-log';
import type { DeskEvent, EventOf } from './events';
import { foldGap, foldQuote, foldSnapshot } from './own-quotes';
import { foldRequest } from './requests';
import { setAside } from './set-aside';
import type { Slice } from './slice';
import { BULK_KINDS } from './stamp';
import {
  newDeskState,
  newInstrumentState,
  type DeskState,
  type InstrumentState,
  type OwnQuote,
} from './state';
import { withRow, withPeers } from '../obligations/reported';
import { ledgerFor } from './quote-record';
import type { Steps } from '../base/steps';

export interface Terms {
  listing: Listing;
  /** In the rulebook's order. */
  obligations: Obligation[];
  /** One of them for each ledger. */
  tallied: Obligation[];
}

type Concerned = (listing: Listing) => boolean;

/** Rises whenever the fold or its state changes, so that older snapshots are set aside. */
export const FOLD_VERSION = 16;

export class Desk {
  /** Every instrument that trades today, in the order of the list. */
  terms = new Map<string, Terms>();
  /** Rises with every event but the bulk kinds. */
  revision = 0;
  /** Rises with the revision of any instrument. */
  touches = 0;
  /** Told before the fold may change an instrument, so that a copy of the desk can be made while it goes on. */
  beforeChange: ((isin: string) => void) | null = null;
  private folding = false;

  /** The instruments whose ledgers may be missing. */
  private readonly untallied = new Set<string>();
  /** Each slice with its state, so that an event need not look them up. */
  private readonly folds: { slice: Slice<unknown>; state: unknown }[];
  private readonly bulkFolds: Desk['folds'];

  constructor(
    readonly state: DeskState,
    readonly slices: readonly Slice<unknown>[],
  ) {
    this.folds = slices.map((slice) => ({ slice, state: this.slice(slice) }));
    this.bulkFolds = this.folds.filter(({ slice }) => slice.applyBulk);
    this.deriveTerms(listingsOn(state.rules));
    for (const [isin, { tallied }] of this.terms) {
      const { changes, ledgers } = this.instrument(isin).record;
      if (changes.length > 0 && ledgers.size < tallied.length) this.untallied.add(isin);
    }
  }

  static open(event: EventOf<'dayOpened'>, slices: readonly Slice<unknown>[]): Desk {
    return new Desk(newDeskState(event), slices);
  }

  get date(): IsoDate {
    return this.state.rules.date;
  }

  /** False while the firm's quotes may differ from what is shown. */
  get synchronised(): boolean {
    return this.state.link.state === 'up' && this.state.gapFromUs === null;
  }

  /** The fold reaches every instrument that it changes through this. */
  instrument(isin: string): InstrumentState {
    if (this.folding) this.beforeChange?.(isin);
    return getOrCreate(this.state.instruments, isin, newInstrumentState);
  }

  /** The instrument's state, for changing. */
  touch(isin: string): InstrumentState {
    const instrument = this.instrument(isin);
    instrument.revision++;
    this.touches++;
    return instrument;
  }

  obligations(isin: string): Obligation[] {
    return this.terms.get(isin)?.obligations ?? [];
  }

  /** The instrument's name, or the ISIN of one that is not listed today. */
  describe(isin: string): string {
    return this.terms.get(isin)?.listing.instrument.description ?? isin;
  }

  liveQuotes(isin: string): OwnQuote[] {
    return [...this.instrument(isin).quotes.values()].filter((quote) => quote.state === 'live');
  }

  /** Includes a gap that is still open. */
  unobserved(isin: string): Span[] {
    const { gapFromUs } = this.state;
    const spans = this.instrument(isin).record.unobserved;
    return gapFromUs === null ? spans : [...spans, { fromUs: gapFromUs, toUs: Infinity }];
  }

  acceptedExemptions(): Exemption[] {
    return [...this.state.exemptions.values()].flatMap((it) =>
      it.state === 'accepted' ? [it.exemption] : [],
    );
  }

  slice<State>(slice: Slice<State>): State {
    return getOrCreate(this.state.slices, slice.name, slice.initial) as State;
  }

  /** For the fold alone: the whole day is scored again under these rules. */
  changeRules(rules: DayRules): void {
    this.state.rules = rules;
    this.rescore(listingsOn(rules));
  }

  /** For the fold alone. To tally a busy day again takes a second, which is left to `tallySteps` or the next reader. */
  dropLedgers(isin: string): void {
    this.touch(isin).record.ledgers.clear();
    this.untallied.add(isin);
  }

  /** Work on the trading thread runs these first, since one forecast can read the ledgers of a whole group. */
  *tallySteps(): Steps<void> {
    for (const isin of this.untallied) {
      this.untallied.delete(isin);
      for (const obligation of this.terms.get(isin)?.tallied ?? []) {
        ledgerFor(this.instrument(isin).record, obligation);
      }
      yield;
    }
  }

  /** Never throws: an event that the journal holds would otherwise stop every later start. */
  apply(event: DeskEvent): void {
    const { rules } = this.state;
    this.folding = true;
    try {
      this.fold(event);
    } catch (error) {
      // Everything else is read under the rules and the exemptions, so they must be left usable.
      if (event.kind === 'exemption') this.state.exemptions.delete(event.id);
      if (event.kind === 'exemption' || this.state.rules !== rules) this.changeRules(rules);
      setAside(this, event, messageOf(error));
    } finally {
      this.folding = false;
    }
  }

  private fold(event: DeskEvent): void {
    if (BULK_KINDS.has(event.kind)) {
      this.foldBulk(event);
      for (const { slice, state } of this.bulkFolds) slice.applyBulk?.(state, event, this);
      return;
    }
    if (this.isRepeat(event)) return;
    this.revision++;
    this.foldRow(event);
    foldRequest(this, event);
    for (const { slice, state } of this.folds) {
      try {
        slice.apply(state, event, this);
      } catch (error) {
        // The others still get the event: a fill must reach the positions whatever else fails.
        setAside(this, event, `${slice.name}: ${messageOf(error)}`);
      }
    }
  }

  private isRepeat(event: DeskEvent): boolean {
    if (!('seq' in event)) return false;
    const { resume } = this.state;
    if (resume?.stream === event.stream && event.seq <= resume.lastSeq) return true;
    this.state.resume = { stream: event.stream, lastSeq: event.seq };
    // Reports come in order, so each vouches for the time before it. One FIX session cannot vouch for another.
    if (!event.origin) this.state.nowUs = Math.max(this.state.nowUs, event.venueUs);
    return event.kind === 'fill' && this.state.fills.has(event.tradeId);
  }

  private foldBulk(event: DeskEvent): void {
    if (event.kind === 'confirmed') {
      this.state.nowUs = Math.max(this.state.nowUs, event.venueUs);
      studyQuietBooks(this, event.venueUs);
    } else if (event.kind === 'book') {
      studyStandingBook(this, event.isin, event.venueUs);
      this.instrument(event.isin).book = event;
    } else if (event.kind === 'lastTrade') {
      this.instrument(event.isin).lastTrade = event;
    } else if (event.kind === 'estimate') {
      addEstimate(this.touch(event.isin).estimates, { atUs: event.venueUs, estimate: event.estimate });
    }
  }

  private foldRow(event: DeskEvent): void {
    const { state } = this;
    switch (event.kind) {
      case 'quote':
        studyStandingBook(this, event.isin, event.venueUs);
        return foldQuote(this, event);
      case 'setAside':
        return setAside(this, { ...event, kind: event.of }, event.reason);
      case 'gap':
        return foldGap(this);
      case 'snapshot':
        return foldSnapshot(this, event);
      case 'fill':
        state.fills.set(event.tradeId, event);
        return;
      case 'phase':
        state.phase = event.phase;
        return;
      case 'started':
      case 'link': {
        const link = event.kind === 'link' ? event : ({ state: 'down', reason: 'Logging on' } as const);
        if (event.kind === 'link' && event.state === 'up' && event.venueName !== state.venueName)
          state.venueName = event.venueName;
        state.link = { state: link.state, reason: link.reason, sinceUs: event.venueUs };
        return this.touchAll();
      }
      case 'venueReport':
        if (event.date !== this.date) return;
        state.venuesOwnFigures.push(...event.rows);
        return this.takeVenueFigures(event.rows);
      case 'importsCleared':
        if (event.date === this.date) this.clearImports();
        return;
      case 'reportImported':
        if (event.date === this.date) this.takeVenueFigures(event.rows);
        return;
      case 'peersImported':
        if (event.date === this.date) this.takePeers(event);
        return;
      case 'exemption':
        return this.takeExemption(event);
      case 'rulesChanged':
        return this.changeRules(event.rules);
      case 'appetite':
        state.appetite = event.appetite;
        return this.touchAll();
      case 'monthCarried':
        for (const [isin, carried] of Object.entries(event.carried)) this.touch(isin).carried = carried;
        return;
    }
  }

  /** Only an accepted exemption changes a figure, and scoring the day again is slow. */
  private takeExemption(event: EventOf<'exemption'>): void {
    if (event.date !== this.date) return;
    const accepted = [this.state.exemptions.get(event.id), event].flatMap((it) =>
      it?.state === 'accepted' ? it.exemption : [],
    );
    this.state.exemptions.set(event.id, event);
    if (accepted.length === 0) return;
    const listings = Array.from(this.terms.values(), ({ listing }) => listing);
    this.rescore(listings, (listing) => accepted.some((it) => covers(it, listing)));
  }

  private takeVenueFigures(rows: readonly VenueFigures[]): void {
    this.state.venueReported = true;
    for (const row of rows) {
      const instrument = this.touch(row.isin);
      instrument.venue = withRow(instrument.venue, row);
    }
  }

  private clearImports(): void {
    const { state } = this;
    for (const isin of state.instruments.keys()) Object.assign(this.touch(isin), { venue: [], peers: [] });
    state.venueReported = false;
    if (state.venuesOwnFigures.length > 0) this.takeVenueFigures(state.venuesOwnFigures);
  }

  private takePeers({ rows }: EventOf<'peersImported'>): void {
    for (const [isin, peers] of groupBy(rows, (row) => row.isin))
      this.touch(isin).peers = withPeers(this.instrument(isin).peers, peers);
  }

  /** The terms of a listing that is not `concerned` stay as they are. */
  private deriveTerms(listings: readonly Listing[], concerned?: Concerned): void {
    const exemptions = this.acceptedExemptions();
    this.terms = new Map(
      listings.map((listing) => {
        const kept = concerned && !concerned(listing) && this.terms.get(listing.isin);
        if (kept) return [listing.isin, kept];
        const obligations = obligationsOf(listing, exemptions);
        return [listing.isin, { listing, obligations, tallied: oneForEachLedger(obligations) }];
      }),
    );
    for (const { isin } of listings) this.instrument(isin);
  }

  private rescore(listings: readonly Listing[], concerned?: Concerned): void {
    const before = this.terms;
    this.deriveTerms(listings, concerned);
    const texts = new Map<object, string>();
    const textOf = (part: object): string => getOrCreate(texts, part, () => JSON.stringify(part));
    const same = (a: object, b: object): boolean => a === b || textOf(a) === textOf(b);
    for (const [isin, { tallied }] of this.terms) {
      const was = before.get(isin)?.tallied ?? [];
      const kept = (it: Obligation): boolean => was.some((old) => tallyAlike(old, it, same));
      if (was.length === tallied.length && tallied.every(kept)) this.touch(isin);
      else this.dropLedgers(isin);
    }
  }

  private touchAll(): void {
    for (const isin of this.state.instruments.keys()) this.touch(isin);
  }
}
