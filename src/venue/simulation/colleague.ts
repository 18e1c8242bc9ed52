// A simulated colleague, who quotes for the firm from another system and makes a few mistakes each day.
import { terminalInstant, type EpochUs } from '../../shared/market/time';
import { toMicros, type Micros } from '../../shared/market/units';
import type { Command } from '../../shared/protocol/commands';
import type { Market } from '../market';
import type { Random } from '../random';
import { startShiftUs } from './habits';
import { isStale, onSizeStep, pricesAround, type Pitch } from './pitch';

export const COLLEAGUE = { trader: 'SIM1', algorithm: 'SIMQ', quoteId: 'Q1' } as const;

/** The bond that the manual uses to show the size-difference rule. */
const UNEQUAL_SIZES_ISIN = 'FI4000507231';
const STALE_MARGIN = 0.28;

interface Plan {
  /** Of the instrument's usual width. */
  width: number;
  from: string;
  pause?: [from: string, to: string];
  askSizeFactor?: number;
}

const MISTAKES: readonly Plan[] = [
  { width: 0.92, from: '13:15' },
  { width: 1.9, from: '07:50' },
  { width: 1.45, from: '07:50' },
  { width: 1.3, from: '07:50' },
  { width: 0.92, from: '07:50', pause: ['08:50', '13:50'] },
];

interface Job {
  plan: Plan;
  fromUs: EpochUs;
  pauseUs: EpochUs[];
  leftAlone: boolean;
  widthFactor: number;
}

export class Colleague {
  private readonly jobs = new Map<string, Job>();
  private readonly mistakes = new Map<string, Plan>();

  constructor(
    private readonly market: Market,
    readonly firm: string,
    public quoting: boolean,
    private readonly random: Random,
  ) {
    const isins = [...market.listings.values()]
      .filter((it) => it.isin !== UNEQUAL_SIZES_ISIN && it.quotedIn === 'price' && it.residualYears > 3)
      .map((it) => it.isin);
    for (const mistake of MISTAKES.slice(0, Math.floor(isins.length / 4))) {
      this.mistakes.set(random.pick(isins.filter((isin) => !this.mistakes.has(isin))), mistake);
    }
    this.mistakes.set(UNEQUAL_SIZES_ISIN, { width: 1, from: '07:50', askSizeFactor: 2 });
  }

  list({ listing }: Pitch): void {
    if (listing.instrument.assigned === false) return;
    const plan = this.mistakes.get(listing.isin) ?? { width: this.random.between(0.88, 1), from: '07:50' };
    const instant = (time: string): EpochUs =>
      terminalInstant(listing.rules.date, time) + startShiftUs(listing);
    const pauseUs = plan.pause?.map(instant) ?? [];
    this.jobs.set(listing.isin, {
      plan,
      fromUs: instant(plan.from),
      pauseUs,
      leftAlone: false,
      widthFactor: 1,
    });
  }

  /** Starting again takes up every instrument on which the terminal has no quote of that id. */
  setQuoting(quoting: boolean): void {
    this.quoting = quoting;
    for (const [isin, job] of this.jobs) {
      const quote = this.market.exchange.quote(this.firm, isin, COLLEAGUE.quoteId);
      const own = quote?.algorithm === COLLEAGUE.algorithm;
      if (quoting) job.leftAlone = quote !== undefined && !own;
      else if (own) this.market.exchange.remove(quote, 'withdrawn');
    }
  }

  /** Sees each command of the firm's terminal that the venue accepted. */
  notice(command: Command): void {
    let isins: readonly string[] = [];
    if (command.kind === 'pull') {
      if (command.ofTrader && command.ofTrader !== COLLEAGUE.trader) return;
      if (!command.isins) this.quoting = false;
      isins = command.isins ?? [];
    } else if ('quoteId' in command && 'isin' in command && command.quoteId === COLLEAGUE.quoteId) {
      isins = [command.isin];
    }
    for (const isin of isins) {
      const job = this.jobs.get(isin);
      if (job) job.leftAlone = true;
    }
  }

  step(pitch: Pitch, fairValue: Micros, widthFactor: number): void {
    const { exchange, nowUs } = this.market;
    const { listing } = pitch;
    const job = this.jobs.get(listing.isin);
    if (!this.quoting || !job || job.leftAlone || nowUs < job.fromUs) return;
    const quote = exchange.quote(this.firm, listing.isin, COLLEAGUE.quoteId);
    const [pauseFromUs = 0, pauseToUs = 0] = job.pauseUs;
    if (pauseFromUs <= nowUs && nowUs < pauseToUs) {
      if (quote) exchange.remove(quote, 'withdrawn');
      return;
    }
    const bidSize = onSizeStep(listing, pitch.size);
    const askSize = bidSize * (job.plan.askSizeFactor ?? 1);
    const intact = quote?.state === 'live' && quote.bid?.size === bidSize && quote.ask?.size === askSize;
    const current = Math.abs(widthFactor / job.widthFactor - 1) < 0.1;
    const [bid = 0, ask = 0] = [quote?.bid?.price, quote?.ask?.price];
    if (intact && current && !isStale(bid, ask, fairValue, STALE_MARGIN, listing.lots.priceStep)) return;

    job.widthFactor = widthFactor;
    const width = Math.min(pitch.width * widthFactor * job.plan.width, widestUnderFixedCap(pitch));
    const prices = pricesAround(listing, fairValue, width);
    exchange.enterQuote({
      participant: this.firm,
      ...COLLEAGUE,
      isin: listing.isin,
      bid: { price: prices.bid, size: bidSize },
      ask: { price: prices.ask, size: askSize },
      marketMaking: true,
    });
  }
}

export function widestUnderFixedCap({ listing }: Pitch): number {
  // A cap in bp on a price is no fixed distance as quoted.
  const asQuoted = listing.schemes.filter((it) => listing.quotedIn === 'yield' || it.spreadUnit !== 'bp');
  return Math.min(
    ...asQuoted.map(({ cap }) => (cap.formula === 'fixed' ? (0.9 * toMicros(cap.value)) / 100 : Infinity)),
  );
}
