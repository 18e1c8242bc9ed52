// The firm's prices and positions from its own systems. A figure that is not sent again in time is marked stale,
// whether or not the socket is still open.
import { randomBytes } from 'node:crypto';
import { newFeedToken, priceFeedTopic, type PriceFeedView } from '../../../shared/trading/quoting/api';
import { messageOf } from '../../../shared/base/errors';
import { BOOK_SIDES } from '../../../shared/market/quote';
import type { Micros } from '../../../shared/market/units';
import type { FirmLevel } from '../../../shared/trading/quoting/events';
import {
  feedTokenSetting,
  priceFeedSetting,
  referencesSetting,
} from '../../../shared/trading/quoting/settings';
import { quotingSlice, type QuotingState } from '../../../shared/trading/quoting/slice';
import { type Doubt } from '../../../shared/trading/risk/doubts';
import { every } from '../../base/clock';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import { readFeedMessage } from './feed-messages';
import { sha256, startFeedServer, type FeedServer } from './feed-server';

const WATCH_MS = 250;

/** Takes out of `heardMs` what was last heard before `oldestMs`. */
function overdue(heardMs: Map<string, number>, oldestMs: number): string[] {
  const isins = [...heardMs].filter(([, atMs]) => atMs < oldestMs).map(([isin]) => isin);
  for (const isin of isins) heardMs.delete(isin);
  return isins;
}

class PriceFeed {
  private server: FeedServer | null = null;
  private restarting = Promise.resolve();
  private readonly heardMs = { prices: new Map<string, number>(), positions: new Map<string, number>() };
  private readonly news = {
    fault: null as string | null,
    accepted: 0,
    refused: 0,
    lastRefusal: null as string | null,
  };

  constructor(private readonly core: Core) {}

  view(): PriceFeedView {
    return {
      ...this.news,
      address: this.server?.address ?? null,
      hasToken: this.core.settings.get(feedTokenSetting).sha256 !== null,
      clients: this.server?.clients() ?? 0,
    };
  }

  restart(): Promise<void> {
    return (this.restarting = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.restarting = this.restarting.then(async () => {
      await this.server?.close();
      this.server = null;
    }));
  }

  markStale(): void {
    const { clock, settings, recorder } = this.core;
    const { feedSeconds, positionSeconds } = settings.get(referencesSetting);
    const prices = overdue(this.heardMs.prices, clock.monotonicMs() - feedSeconds * 1000);
    const positions = overdue(this.heardMs.positions, clock.monotonicMs() - positionSeconds * 1000);
    if (recorder.sealed) return;
    if (prices.length > 0) recorder.record({ kind: 'feedStale', isins: prices });
    if (positions.length > 0) recorder.record({ kind: 'feedPositionsStale', isins: positions });
  }

  private async start(): Promise<void> {
    const { settings, clock } = this.core;
    const { enabled, port } = settings.get(priceFeedSetting);
    const tokenSha256 = settings.get(feedTokenSetting).sha256;
    this.news.fault = enabled && !tokenSha256 ? 'It has no token yet' : null;
    if (!enabled || !tokenSha256) return;
    try {
      const take = (text: string): number => this.take(text);
      this.server = await startFeedServer({
        port,
        tokenSha256,
        clock,
        take,
        refused: (reason) => this.refused(reason),
      });
    } catch (error) {
      this.news.fault = `Port ${port} could not be opened: ${messageOf(error)}`;
      this.core.warn(`The price feed is off. ${this.news.fault}`);
    }
  }

  private take(text: string): number {
    const desk = requireDesk(this.core);
    const message = readFeedMessage(desk, this.core.facts.limits, text);
    const entries = message.type === 'prices' ? message.levels : message.nominals;
    for (const [isin] of entries) this.heardMs[message.type].set(isin, this.core.clock.monotonicMs());
    if (message.type === 'prices') this.recordPrices(desk.slice(quotingSlice), message.levels);
    else this.recordPositions(desk.slice(quotingSlice), message.nominals);
    this.news.accepted++;
    return entries.length;
  }

  /** A repeated price only shows that the feed is alive. */
  private recordPrices({ firmPrices }: QuotingState, levels: FirmLevel[]): void {
    const mids = levels.filter(([isin, mid, sides]) => {
      const known = firmPrices.get(isin);
      return (
        known?.mid !== mid ||
        known.expiresUs !== Infinity ||
        BOOK_SIDES.some((side) => known.sides?.[side] !== sides?.[side])
      );
    });
    if (mids.length > 0) this.core.recorder.record({ kind: 'feedPrices', mids });
  }

  private recordPositions({ elsewhere }: QuotingState, sent: [string, Micros][]): void {
    const { recorder } = this.core;
    const nominals = sent.filter(
      ([isin, nominal]) => elsewhere.get(isin)?.nominal !== nominal || elsewhere.get(isin)?.stale,
    );
    // A sealed day would gain a successor only for the evening's figures.
    if (nominals.length > 0 && !recorder.sealed) recorder.record({ kind: 'feedPositions', nominals });
  }

  private refused(reason: string): void {
    this.news.refused++;
    this.news.lastRefusal = reason.slice(0, 200);
    this.core.recordBadMessage('price feed', reason);
  }
}

function followsFeed({ desk }: Core): Doubt | null {
  const { runs, firmPrices } = desk?.slice(quotingSlice) ?? {};
  const fed = [...(runs?.values() ?? [])].some(
    ({ isin, plan, suspension }) =>
      !suspension && plan.reference.kind === 'firm' && firmPrices?.get(isin)?.expiresUs === Infinity,
  );
  return fed
    ? { words: 'This drops the price feed, and the automatic quotes that follow it will be withdrawn.' }
    : null;
}

export async function priceFeedFeature(core: Core): Promise<void> {
  const { registry, settings } = core;
  const feed = new PriceFeed(core);
  core.offer(priceFeedSetting);
  core.askBeforeSaving(priceFeedSetting, () => [followsFeed(core)]);
  core.onClose(() => feed.stop());
  core.onClose(every(core.clock, WATCH_MS, () => feed.markStale()));
  core.onClose(
    settings.changed.on(({ setting }) => {
      if (setting.name === priceFeedSetting.name) void feed.restart();
    }),
  );
  registry.publish(priceFeedTopic, { view: () => feed.view(), refreshMs: 250 });
  registry.act(newFeedToken, async (_, context) => {
    askAbout(context, followsFeed(core));
    const token = randomBytes(24).toString('base64url');
    settings.set(feedTokenSetting, { sha256: sha256(token).toString('hex') });
    await Promise.all([feed.restart(), settings.saved()]);
    return token;
  });
  await feed.restart();
}
