// The venue's own monitoring of every maker, with the code that the terminal uses for the firm.
import type Fraction from 'fraction.js';
import { getOrCreate } from '../shared/base/collections';
import { overlapUs } from '../shared/market/spans';
import type { EpochUs } from '../shared/market/time';
import { capOf } from '../shared/obligations/caps';
import { scoreDay } from '../shared/obligations/day';
import type { Exemption } from '../shared/obligations/exemption';
import { addTime, newLedger, applyChange, type Tally } from '../shared/obligations/ledger';
import { oneForEachLedger, obligationsOf, type Obligation } from '../shared/obligations/obligation';
import type { Moment } from '../shared/obligations/standing';
import type { VenueFigures } from '../shared/protocol/reports';
import type { Listing } from '../shared/rulebook/listing';
import type { QuoteView } from './engine/types';
import { REPORTED_FIGURES, reportRows, type Reported } from '../shared/obligations/reported';
import { bestHours } from '../shared/obligations/best-hours';

/** One maker's day on one instrument, for one ledger. It is tallied only at the end, since an exemption may reach back. */
class Timeline {
  /** Kept for its moment alone: every change is given the same time, so it tallies nothing. */
  private readonly ledger = newLedger();
  private readonly startsUs: EpochUs[] = [];
  private readonly moments: Moment[] = [];

  constructor(private readonly knownMoments: Map<string, Moment>) {}

  change(obligation: Obligation, { quoteId, state, bid, ask, marketMaking }: QuoteView, atUs: EpochUs): void {
    applyChange(this.ledger, obligation, {
      atUs: 0,
      quoteId,
      bid,
      ask,
      marketMaking: marketMaking && state === 'live',
    });
    // Millions of changes share a few hundred different moments.
    const { moment } = this.ledger;
    const key = `${moment.tightest?.spread} ${moment.tightest?.size} ${moment.adequate?.spread}`;
    this.startsUs.push(atUs);
    this.moments.push(getOrCreate(this.knownMoments, key, () => moment));
  }

  tally({ counted }: Obligation): Tally {
    const { tally } = newLedger();
    this.moments.forEach((moment, index) => {
      addTime(
        tally,
        moment,
        overlapUs(counted, this.startsUs[index] ?? 0, this.startsUs[index + 1] ?? Infinity),
      );
    });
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
  private readonly knownMoments = new Map<string, Moment>();

  list(listing: Listing): void {
    const ledgers = oneForEachLedger(obligationsOf(listing)).map((obligation) => ({
      obligation,
      timelines: new Map<string, Timeline>(),
    }));
    this.scores.set(listing.isin, { listing, ledgers });
  }

  quoteChanged(quote: QuoteView, atUs: EpochUs): void {
    for (const { obligation, timelines } of this.scores.get(quote.isin)?.ledgers ?? [])
      getOrCreate(timelines, quote.participant, () => new Timeline(this.knownMoments)).change(
        obligation,
        quote,
        atUs,
      );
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
