// The firm's prices from its own pricing system. A price that is not sent again in time is marked stale,
// whether or not the socket is still open.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { newFeedToken, priceFeedTopic, type PriceFeedView } from '../../../shared/trading/quoting/api';
import type { Desk } from '../../../shared/desk/desk';
import { InputError, messageOf } from '../../../shared/base/errors';
import { isinSchema } from '../../../shared/market/instrument';
import type { Micros } from '../../../shared/market/units';
import { checkedJson } from '../../../shared/protocol/parse';
import { midFrom, readNumber } from '../../../shared/trading/quoting/firm-prices';
import {
  feedTokenSetting,
  priceFeedSetting,
  referencesSetting,
} from '../../../shared/trading/quoting/settings';
import { quotingSlice } from '../../../shared/trading/quoting/slice';
import { type Doubt } from '../../../shared/trading/risk/doubts';
import { every } from '../../base/clock';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import { sha256, startFeedServer, type FeedServer } from './feed-server';

const MAX_PRICES = 500;
const WATCH_MS = 250;

const value = z.union([z.string().max(40), z.number().transform((number) => number.toFixed(6))]).optional();
const messageSchema = z.strictObject({
  type: z.literal('prices'),
  prices: z
    .array(
      z
        .strictObject({ isin: isinSchema, price: value, yield: value })
        .refine(
          (it) => (it.price === undefined) !== (it.yield === undefined),
          'expected a price or a yield, not both',
        ),
    )
    .min(1)
    .max(MAX_PRICES),
});

/** Instruments that do not trade today are passed over, so that a holiday in one market stops no other. */
function midsIn(desk: Desk, text: string): [string, Micros][] {
  return checkedJson(messageSchema, text).prices.flatMap(({ isin, ...given }): [string, Micros][] => {
    const listing = desk.terms.get(isin)?.listing;
    const unit = given.price === undefined ? 'yield' : 'price';
    try {
      if (listing) return [[isin, midFrom(listing, readNumber(given[unit] ?? '', `The ${unit}`), unit)]];
      if (desk.state.rules.instruments.some((instrument) => instrument.isin === isin)) return [];
      throw new InputError('not on the instrument list');
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${isin}: ${error.message}`, { cause: error })
        : error;
    }
  });
}

class PriceFeed {
  private server: FeedServer | null = null;
  private restarting = Promise.resolve();
  private readonly heardMs = new Map<string, number>();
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
    const oldestMs = clock.monotonicMs() - settings.get(referencesSetting).feedSeconds * 1000;
    const isins = [...this.heardMs].filter(([, atMs]) => atMs < oldestMs).map(([isin]) => isin);
    for (const isin of isins) this.heardMs.delete(isin);
    if (isins.length > 0 && !recorder.sealed) recorder.record({ kind: 'feedStale', isins });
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
    const { firmPrices } = desk.slice(quotingSlice);
    const mids = midsIn(desk, text);
    for (const [isin] of mids) this.heardMs.set(isin, this.core.clock.monotonicMs());
    // A repeated price only shows that the feed is alive.
    const changed = mids.filter(([isin, mid]) => {
      const known = firmPrices.get(isin);
      return known?.mid !== mid || known.expiresUs !== Infinity;
    });
    if (changed.length > 0) this.core.recorder.record({ kind: 'feedPrices', mids: changed });
    this.news.accepted++;
    return mids.length;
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
    await feed.restart();
    return token;
  });
  await feed.restart();
}
