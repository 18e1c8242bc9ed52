import { describe, expect, it } from 'vitest';
import { terminalInstant, formatClock } from '../../src/shared/market/time';
import { toMicros } from '../../src/shared/market/units';
import { capOf } from '../../src/shared/obligations/caps';
import { scoreDay } from '../../src/shared/obligations/day';
import { ledgerOf, tallyAt } from '../../src/shared/obligations/ledger';
import { fromWireSide } from '../../src/shared/protocol/fields';
import type { Scenario } from '../../src/venue/venue';
import { BILL, DKB, marketOf, OLO, RFG } from './support';
import { obligationsOf } from '../../src/shared/obligations/obligation';
import { reportedFor } from '../../src/shared/obligations/reported';

/** For a whole day, which then costs a tenth. */
const CALM = { activity: 0.1 };

function spreadsAtClose(scenario: Scenario, date = '2022-03-15') {
  const { venue } = marketOf({ scenario: { ...scenario, ...CALM }, date, startAt: '17:31' });
  return new Map(
    [...venue.market.scores.makerSpreads(OLO)].map(([maker, spread]) => [maker, spread.valueOf()]),
  );
}

describe('the simulated market', () => {
  it('is the same for a seed however the clock is stepped, and another for another seed', () => {
    const marketData = (seed: number, stops: string[]) => {
      const { logOn, runTo } = marketOf({ seed, scenario: {}, startAt: '08:00' });
      const alpha = logOn();
      stops.forEach(runTo);
      return alpha.messagesOf('frame').flatMap((frame) => frame.market);
    };
    const day = marketData(1, ['08:30']);
    expect(day.length).toBeGreaterThan(50);
    expect(marketData(1, ['08:00:07', '08:11:13', '08:30'])).toEqual(day);
    expect(marketData(2, ['08:30'])).not.toEqual(day);
  });

  it('has makers of different habits, which change from day to day', () => {
    const [today, tomorrow] = [spreadsAtClose({}), spreadsAtClose({}, '2022-03-16')];
    expect(today.size).toBeGreaterThanOrEqual(9);
    expect(Math.max(...today.values()) / Math.min(...today.values())).toBeGreaterThan(1.8);
    const changes = [...today].flatMap(([maker, spread]) =>
      tomorrow.has(maker) ? spread / tomorrow.get(maker) : [],
    );
    expect(Math.max(...changes) / Math.min(...changes)).toBeGreaterThan(1.2);
  });

  it('wideOutsiders doubles the widest makers and leaves the tightest', () => {
    const [usual, wide] = [spreadsAtClose({}), spreadsAtClose({ wideOutsiders: true })];
    expect(Math.max(...wide.values()) / Math.max(...usual.values())).toBeCloseTo(2, 0);
    expect(Math.min(...wide.values()) / Math.min(...usual.values())).toBeCloseTo(1, 0);
  });

  it('afternoonShift leaves the morning alone and moves the afternoon', () => {
    const widths = (afternoonShift: boolean) => {
      const { venue, runTo } = marketOf({ scenario: { afternoonShift, ...CALM }, startAt: '12:29' });
      const meanWidth = () => {
        const quotes = venue.market.exchange.quotesOn(OLO).filter(({ bid, ask }) => bid && ask);
        return quotes.reduce((total, { bid, ask }) => total + ask.price - bid.price, 0) / quotes.length;
      };
      const morning = meanWidth();
      runTo('15:00');
      return { morning, afternoon: meanWidth() };
    };
    const [usual, shifted] = [widths(false), widths(true)];
    expect(shifted.morning).toBe(usual.morning);
    expect(Math.abs(Math.log(shifted.afternoon / usual.afternoon))).toBeGreaterThan(0.25);
  });

  it('uses every way to trade, and never trades anyone with itself', () => {
    const { venue } = marketOf({ scenario: CALM, isins: [OLO, DKB], startAt: '17:31' });
    const trades = [...venue.market.trades.values()];
    const parties = new Set(trades.flatMap(({ buyer, seller }) => [buyer.participant, seller.participant]));
    expect([...parties]).toEqual(expect.arrayContaining(['DEALER1', 'TAKER1', 'PROVIDER1', 'MIDPRICE1']));
    expect(trades.filter(({ buyer, seller }) => buyer.participant === seller.participant)).toEqual([]);
  });

  it('hits a firm that is alone at the best price', () => {
    const { logOn, runTo, venue } = marketOf({ scenario: {} });
    const alpha = logOn();
    alpha.quote(`10 @ ${(venue.fairValue(OLO) / 1e6 - 0.02).toFixed(2)}`, null);
    runTo('08:20');
    expect(alpha.reportsOf('fill')[0]).toMatchObject({ side: 'buy', passive: true, quoteId: 'Q1' });
  });

  it('lists an instrument during the day, with makers', () => {
    const { logOn, runTo, venue } = marketOf({ scenario: {} });
    const alpha = logOn();
    const instrument = { ...venue.market.listings.get(OLO).instrument, isin: 'BE0000999999' };
    alpha.control({ action: 'listInstruments', instruments: [instrument, instrument] });
    runTo('08:16');
    expect(alpha.books.get(instrument.isin)?.bids.length).toBeGreaterThan(2);
  });
});

describe("the venue's report", () => {
  it("comes at 17:35, and agrees with the firm's own quotes and every maker's spread", () => {
    const { logOn, runTo, venue } = marketOf({
      scenario: CALM,
      isins: [OLO, RFG, BILL],
      colleague: true,
      startAt: '17:34:59',
    });
    const alpha = logOn();
    expect(alpha.reportsOf('venueReport')).toEqual([]);
    runTo('17:35');
    const [{ rows, venueUs }] = alpha.reportsOf('venueReport');
    expect([rows.length, formatClock(venueUs)]).toEqual([3, '17:35:00']);
    for (const row of rows) {
      const listing = venue.market.listings.get(row.isin);
      const [obligation] = obligationsOf(listing);
      const changes = alpha
        .reportsOf('quote')
        .filter(({ isin }) => isin === row.isin)
        .map((quote) => {
          const [bid, ask] = [quote.bid, quote.ask].map((side) =>
            quote.state === 'live' ? fromWireSide(side) : null,
          );
          return { ...quote, atUs: quote.venueUs, bid, ask };
        });
      const own = scoreDay(obligation, tallyAt(ledgerOf(obligation, changes), obligation), {
        venue: reportedFor([row], obligation),
      });
      expect(Number(row.quotedSeconds)).toBeCloseTo(own.quotedSeconds, 5);
      expect(Number(row.bestSpread)).toBeCloseTo(own.bestSpread, 5);
      expect(Number(row.ratio)).toBeCloseTo(own.ratio, 5);
      const makerSpreads = [...venue.market.scores.makerSpreads(row.isin).values()];
      expect(Number(row.commitmentsCap)).toBeCloseTo(capOf(obligation, { makerSpreads }).value, 5);
      expect(toMicros(row.commitmentsCap)).toBeGreaterThan(2e6);
    }
  });
});

it('reports the day even after a wild quote on a bond about to mature', () => {
  const { logOn, runTo } = marketOf({ date: '2025-06-17', isins: ['BE0000334434'], startAt: '17:29' });
  const alpha = logOn();
  expect(alpha.quote('10 @ 0.01', '10 @ 100').rejection).toBeNull();
  runTo('17:35');
  expect(alpha.reportsOf('venueReport')[0].rows).toMatchObject([
    { quotedSeconds: '60', bestSpread: '1000000000' },
  ]);
});

describe('the simulated colleague', () => {
  const morning = () => {
    const market = marketOf({ scenario: CALM, isins: [OLO, RFG], colleague: true, startAt: '11:00' });
    const alpha = market.logOn();
    const authors = (isin: string) =>
      market.venue.market.exchange.quotesOf('ALPHA', isin).map((it) => `${it.trader} ${it.state}`);
    return { ...market, alpha, authors };
  };

  it('has quoted the morning, one bond with sizes of 10 against 20, and the terminal gets its books', () => {
    const { alpha, venue } = morning();
    const author = { trader: 'SIM1', algorithm: 'SIMQ', quoteId: 'Q1', state: 'live' };
    expect(alpha.messagesOf('snapshot')[0].quotes).toMatchObject([
      { isin: OLO, ...author, bid: { size: '10' }, ask: { size: '10' } },
      { isin: RFG, ...author, bid: { size: '10' }, ask: { size: '20' } },
    ]);
    const books = alpha
      .messagesOf('frame')
      .flatMap(({ market }) => market.filter((it) => it.kind === 'book' && it.isin === OLO));
    expect([books.length, books[0].venueUs]).toEqual([181, terminalInstant(venue.date, '08:00')]);
  });

  it('leaves a quote alone once the terminal has withdrawn it, and keeps the rest through a lost link', () => {
    const { alpha, runTo, authors } = morning();
    alpha.command({ kind: 'withdrawQuote', isin: RFG, quoteId: 'Q1' });
    alpha.connection.closed();
    runTo('11:30');
    expect([authors(RFG), authors(OLO)]).toEqual([[], ['SIM1 live']]);
  });

  it('stops after a pull of all, until it is asked to start again', () => {
    const { alpha, runTo, authors } = morning();
    alpha.command({ kind: 'pull' });
    alpha.quote('10 @ 90', '10 @ 99');
    runTo('11:30');
    expect([authors(RFG), alpha.messagesOf('frame').at(-1)?.practice?.colleagueQuoting]).toEqual([[], false]);
    alpha.control({ action: 'setColleague', quoting: true });
    runTo('11:35');
    expect([authors(RFG), authors(OLO)]).toEqual([['SIM1 live'], ['ALPHA-T live']]);
  });
});
