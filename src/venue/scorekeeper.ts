// The venue's own monitoring of every maker, with the code that the terminal uses for the firm.
import type Fraction from 'fraction.js';
import { getOrCreate } from '../shared/base/collections';
import { overlapUs } from '../shared/market/spans';
import type { EpochUs } from '../shared/market/time';
import { capOf } from '../shared/obligations/caps';
import { scoreDay } from '../shared/obligations/day';
import type { Exemption } from '../shared/obligations/exemption';
import { newLedger, type Tally } from '../shared/obligations/ledger';
import { oneForEachLedger, obligationsOf, type Obligation } from '../shared/obligations/obligation';
import { momentAmong } from '../shared/obligations/standing';
import { addTimeAt } from '../shared/obligations/time-by-spread';
import type { VenueFigures } from '../shared/protocol/reports';
import type { Listing } from '../shared/rulebook/listing';
import type { QuoteView } from './engine/types';
import { REPORTED_FIGURES, reportRows, type Reported } from '../shared/obligations/reported';
import { bestHours } from '../shared/obligations/best-hours';

/** A moment is its start, the tightest spread and its size, and the tightest adequate spread. NaN is no quote. */
const NUMBERS_A_MOMENT = 4;

/** One maker's day on one instrument, for one ledger. It is tallied only at the end, since an exemption may reach back. */
class Timeline {
  private readonly live: QuoteView[] = [];
  /** Bare numbers, because a day has a million moments and the collector would walk through objects. */
  private readonly moments: number[] = [];

  change(obligation: Obligation, quote: QuoteView, atUs: EpochUs): void {
    const { live, moments } = this;
    const known = live.findIndex(({ quoteId }) => quoteId === quote.quoteId);
    if (quote.state === 'live') live[known < 0 ? live.length : known] = quote;
    else if (known >= 0) {
      live[known] = live.at(-1) ?? quote;
      live.pop();
    }
    const { tightest, adequate } = momentAmong(obligation, live);
    // A moment that lasted no time is written over.
    const last = moments.length - NUMBERS_A_MOMENT;
    const at = last >= 0 && moments[last] === atUs ? last : moments.length;
    moments[at] = atUs;
    moments[at + 1] = tightest ? tightest.spread : NaN;
    moments[at + 2] = tightest ? tightest.size : NaN;
    moments[at + 3] = adequate ? adequate.spread : NaN;
  }

  tally({ counted }: Obligation): Tally {
    const { moments } = this;
    const { tally } = newLedger();
    for (let at = 0; at < moments.length; at += NUMBERS_A_MOMENT) {
      const spread = moments[at + 1] ?? NaN;
      const adequateSpread = moments[at + 3] ?? NaN;
      const forUs = overlapUs(counted, moments[at] ?? 0, moments[at + NUMBERS_A_MOMENT] ?? Infinity);
      if (forUs <= 0 || Number.isNaN(spread)) continue;
      addTimeAt(tally.tightest, spread, moments[at + 2] ?? 0, forUs);
      if (!Number.isNaN(adequateSpread)) addTimeAt(tally.adequate, adequateSpread, 0, forUs);
    }
    return tally;
  }
}

interface Score {
  listing: Listing;
  /** One obligation for each ledger, with its timelines by maker. */
  ledgers: { obligation: Obligation; timelines: Map<string, Timeline> }[];
}

function figure(value: number | null): string | undefined {
  return value?.toFixed(6).replace(/\.?0+$/, '');
}

export class Scorekeeper {
  /** Those that hold for every maker. */
  readonly exemptions: Exemption[] = [];
  private readonly scores = new Map<string, Score>();

  list(listing: Listing): void {
    const ledgers = oneForEachLedger(obligationsOf(listing)).map((obligation) => ({
      obligation,
      timelines: new Map<string, Timeline>(),
    }));
    this.scores.set(listing.isin, { listing, ledgers });
  }

  quoteChanged(quote: QuoteView, atUs: EpochUs): void {
    for (const { obligation, timelines } of this.scores.get(quote.isin)?.ledgers ?? [])
      getOrCreate(timelines, quote.participant, () => new Timeline()).change(obligation, quote, atUs);
  }

  /** The best-hours spread of each maker who quoted, under the instrument's first scheme. */
  makerSpreads(isin: string): Map<string, Fraction> {
    const [obligation] = this.obligations(isin);
    return obligation ? spreadsOf(obligation, this.tallies(obligation)) : new Map<string, Fraction>();
  }

  /** The firm is scored against the caps as they are published, so that it can check its ratio. */
  reportFor(firm: string): VenueFigures[] {
    return [...this.scores.keys()].flatMap((isin) => {
      const byLedger = new Map<string, Map<string, Tally>>();
      const reported = this.obligations(isin).map((obligation): [string, Reported] => {
        const tallies = getOrCreate(byLedger, obligation.ledgerKey, () => this.tallies(obligation));
        const cap = figure(
          capOf(obligation, { makerSpreads: [...spreadsOf(obligation, tallies).values()] }).value,
        );
        const day = scoreDay(obligation, tallies.get(firm) ?? newLedger().tally, { venue: { cap } });
        const figures = REPORTED_FIGURES.map((name) => [name, figure(day[name])] as const);
        return [obligation.scheme.id, { cap, ...Object.fromEntries(figures) }];
      });
      return reportRows(isin, new Map(reported));
    });
  }

  /** By maker. */
  private tallies(obligation: Obligation): Map<string, Tally> {
    const ledger = this.scores
      .get(obligation.listing.isin)
      ?.ledgers.find((it) => it.obligation.ledgerKey === obligation.ledgerKey);
    return new Map(
      Array.from(ledger?.timelines ?? [], ([maker, timeline]) => [maker, timeline.tally(obligation)]),
    );
  }

  private obligations(isin: string): Obligation[] {
    const score = this.scores.get(isin);
    return score ? obligationsOf(score.listing, this.exemptions) : [];
  }
}

function spreadsOf(obligation: Obligation, tallies: ReadonlyMap<string, Tally>): Map<string, Fraction> {
  const spreads = new Map<string, Fraction>();
  for (const [maker, tally] of tallies) {
    const { best } = bestHours(tally, obligation.bestHoursUs);
    if (best) spreads.set(maker, best.spread);
  }
  return spreads;
}
