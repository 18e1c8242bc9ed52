import type { Rig, RigOptions } from '../../src/main/hosts/practice/rig';
import { enterQuote } from '../../src/shared/desk/api';
import { automaticTopic } from '../../src/shared/trading/quoting/api';
import { saveSetting } from '../../src/shared/protocol/setting';
import { limitsSetting, type Limits } from '../../src/shared/trading/risk/limits';
import type { DeskEvent, EventOf } from '../../src/shared/desk/events';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { toWireSide } from '../../src/shared/protocol/fields';
import { PARTICIPANT } from '../../src/main/hosts/practice/first-start';
import { asCounterparty } from './counterparty';
import { rigFor } from './rig';

/** BGB 0 22/10/31, with a minimum size of 10. */
export const OLO = 'BE0000352618';
/** BE-strips 22/06/30, quoted in yield, with a minimum size of 5. */
export const STRIP = 'BE0008517782';
export const DANISH = 'DK0009924102';

/** An open market with no simulated participant, so that every price in it is the test's own. */
export async function emptyMarket(isins = [OLO], options: Partial<RigOptions> = {}) {
  const venue = { scenario: { populated: false }, ...options.venue };
  const rig = await rigFor(isins, { journalPort: inThreadPort(), ...options, venue });
  await rig.runTo('09:00', 3600e6);
  return rig;
}

/** Another participant's two-way quote. */
export function showMarket(rig: Rig, bid: string, ask: string, isin = OLO) {
  const sides = { bid: { price: bid, size: '50' }, ask: { price: ask, size: '50' } };
  return asCounterparty(rig, {
    kind: 'enterQuote',
    isin,
    quoteId: 'M',
    ...sides,
    marketMaking: false,
    asOfSeq: 1e9,
  });
}

export function quoteByHand(rig: Rig, bid: string, ask: string, more: Record<string, string> = {}) {
  return rig.call(enterQuote, {
    isin: OLO,
    quoteId: 'Q1',
    bid,
    bidSize: '10',
    ask,
    askSize: '10',
    marketMaking: true,
    ...more,
  });
}

/** The firm's live quotes as the venue itself holds them, such as `10 95.02 / 95.12 10`. */
export function atVenue(rig: Rig, isin = OLO) {
  return rig.venue.market.exchange
    .quotesOf(PARTICIPANT, isin)
    .filter(({ state }) => state === 'live')
    .map((quote) => {
      const [bid, ask] = [quote.bid, quote.ask].map(toWireSide);
      return `${bid ? `${bid.size} ${bid.price}` : '-'} / ${ask ? `${ask.price} ${ask.size}` : '-'}`;
    });
}

export function labelOf(rig: Rig, isin = OLO) {
  return rig.view(automaticTopic, isin)?.label;
}

export async function setLimits(
  rig: Rig,
  { EUR, ...rest }: Partial<Omit<Limits, 'EUR'>> & { EUR?: Partial<Limits['EUR']> },
) {
  const { limits } = rig.core.facts;
  const value = { ...limits, ...rest, EUR: { ...limits.EUR, ...EUR } };
  await rig.call(saveSetting, { name: limitsSetting.name, value });
}

/** Fills with the events of one kind from now on. */
export function collect<Kind extends DeskEvent['kind']>(rig: Rig, kind: Kind) {
  const events: EventOf<Kind>[] = [];
  rig.core.recorder.recorded.on((event) => event.kind === kind && events.push(event as EventOf<Kind>));
  return events;
}
