// The venue's own monitoring of every maker, with the code that the terminal uses for the firm.
import type Fraction from 'fraction.js';
import { getOrCreate } from '../shared/base/collections';
import { overlapUs } from '../shared/market/spans';
import type { EpochUs } from '../shared/market/time';
import { bestFiveHours } from '../shared/obligations/best-five-hours';
import { capOf, type ObligationName } from '../shared/obligations/caps';
import { scoreDay } from '../shared/obligations/day';
import type { Exemption } from '../shared/obligations/exemption';
import { addTime, newLedger, type Tally } from '../shared/obligations/ledger';
import { obligationOf, type Obligation } from '../shared/obligations/obligation';
import { momentOf, standingOf, type Moment, type Standing } from '../shared/obligations/standing';
import type { VenueFigures } from '../shared/protocol/reports';
import type { Listing } from '../shared/rulebook/listing';
import type { QuoteView } from './engine/types';

/** One maker's day on one instrument. It is tallied only at the end, since an exemption may reach back. */
class Timeline {
  private readonly standings = new Map<string, Standing>();
  private readonly startsUs: EpochUs[] = [];
  private readonly moments: Moment[] = [];

  constructor(private readonly knownMoments: Map<string, Moment>) {}

  change(quoteId: string, standing: Standing | null, atUs: EpochUs): void {
    if (standing) this.standings.set(quoteId, standing);
    else this.standings.delete(quoteId);
    // Millions of changes share a few hundred different moments.
    const moment = momentOf(this.standings.values());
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
  obligation: Obligation;
  timelines: Map<string, Timeline>;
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
    const obligation = obligationOf(listing);
    if (obligation) this.scores.set(listing.isin, { obligation, timelines: new Map() });
  }

  quoteChanged(quote: QuoteView, atUs: EpochUs): void {
    const score = this.scores.get(quote.isin);
    if (!score) return;
    const timeline = getOrCreate(score.timelines, quote.participant, () => new Timeline(this.knownMoments));
    const standing = quote.state === 'live' ? standingOf(score.obligation, quote) : null;
    timeline.change(quote.quoteId, standing, atUs);
  }

  /** The best-five-hours spread of each maker who quoted. */
  makerSpreads(isin: string): Map<string, Fraction> {
    const spreads = new Map<string, Fraction>();
    const obligation = this.obligation(isin);
    if (!obligation) return spreads;
    for (const [maker, timeline] of this.scores.get(isin)?.timelines ?? []) {
      const { best } = bestFiveHours(timeline.tally(obligation), obligation.commitmentsUs);
      if (best) spreads.set(maker, best.spread);
    }
    return spreads;
  }

  /** The firm is scored against the caps as they are published, so that it can check its ratio. */
  reportFor(firm: string): VenueFigures[] {
    return [...this.scores].flatMap(([isin, { timelines }]) => {
      const obligation = this.obligation(isin);
      if (!obligation) return [];
      const makerSpreads = [...this.makerSpreads(isin).values()];
      const cap = (name: ObligationName): string | undefined =>
        figure(capOf(obligation.listing, name, { makerSpreads }).value);
      const caps = { isin, commitmentsCap: cap('commitments'), strategyCap: cap('strategy') };
      const day = scoreDay(obligation, timelines.get(firm)?.tally(obligation) ?? newLedger().tally, {
        venue: caps,
      });
      return {
        ...caps,
        quotedSeconds: figure(day.quotedSeconds),
        bestSpread: figure(day.bestSpread),
        bestSize: figure(day.bestSize),
        ratio: figure(day.commitments.ratio),
      };
    });
  }

  private obligation(isin: string): Obligation | null {
    const score = this.scores.get(isin);
    return score ? obligationOf(score.obligation.listing, this.exemptions) : null;
  }
}
