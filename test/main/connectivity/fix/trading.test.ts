import { describe, expect, test } from 'vitest';
import { changeQuote, pullQuotes, sendOrder } from '../../../../src/shared/desk/api';
import { differencesOf } from '../../../../src/shared/trading/links/slice';
import { BILL, FixTerminal, OLO, RFG } from '../../../support/fix-terminal';

const started = (options?: ConstructorParameters<typeof FixTerminal>[0]) => new FixTerminal(options).start();
const ORDER = { isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: '95.10', size: '10' };
const Q1 = { isin: OLO, quoteId: 'Q1' };

describe('quotes', () => {
  test('a quote counts from its acknowledgement, shrinks with a fill, and ends with the day', async () => {
    const it = await started();
    await it.quote();
    const sent = it.trading.ofType('S')[0];
    expect([48, 132, 133, 134, 448, 452, 528].map((tag) => sent.get(tag))).toEqual([
      OLO,
      '95',
      '95.1',
      '15000000',
      'TRD1',
      '12',
      'P',
    ]);
    await it.runTo('11:00');
    it.trading.hitBid(OLO, 5);
    await it.settle();
    expect(it.ofKind('fill')).toMatchObject([
      {
        side: 'buy',
        size: '5',
        price: '95',
        passive: true,
        quoteId: 'Q1',
        trader: 'TRD1',
        marketMaking: true,
      },
    ]);
    expect(it.desk.liveQuotes(OLO)).toMatchObject([
      { quoteId: 'Q1', bid: { size: 10e6 }, ask: { size: 15e6 } },
    ]);
    await it.runTo('17:31');
    expect([it.desk.state.phase, it.desk.liveQuotes(OLO), it.minutes().quoted]).toEqual(['closed', [], 510]);
  });

  test('yields travel as fractions', async () => {
    const it = await started();
    await it.quote(BILL, { bid: '-0.55', ask: '-0.57' });
    expect([632, 634, 132].map((tag) => it.trading.ofType('S')[0].get(tag))).toEqual([
      '-0.0055',
      '-0.0057',
      undefined,
    ]);
    it.trading.hitBid(BILL, 5);
    await it.settle();
    expect(it.ofKind('fill')[0].price).toBe('-0.55');
  });

  test.each([
    ['a status report', (name?: string) => `35=AI|117=${name}|297=5|58=Too wide`],
    ['a session reject', (_?: string, seq?: string) => `35=3|45=${seq}|58=Too wide`],
    ['a business reject', (name?: string) => `35=j|372=S|379=${name}|380=0|58=Too wide`],
  ])('a refusal by %s leaves the earlier quote live', async (_, refusal) => {
    const it = await started();
    await it.quote();
    it.trading.handlers.S = (quote) => it.trading.send(refusal(quote.get(117), quote.get(34)));
    await it.quote(OLO, { ask: '99.00' });
    expect(it.desk.instrument(OLO).rejection).toMatchObject({ by: 'venue', reason: 'Too wide' });
    expect([it.desk.liveQuotes(OLO)[0].ask?.price, it.desk.state.pending.size]).toEqual([95.1e6, 0]);
  });

  test('quotes that are ready together go as one mass quote, whose entries are refused one by one', async () => {
    const it = await started({ profile: { massQuotes: true } });
    it.trading.handlers.i = (mass) =>
      it.trading.send(
        `35=b|117=${mass.get(117)}|297=0|296=1|302=1|295=1|299=${mass.group(295)[1].get(299)}|368=8`,
      );
    await Promise.all([it.quote(OLO), it.quote(RFG)]);
    expect([it.trading.ofType('i').length, it.trading.ofType('S').length]).toEqual([1, 0]);
    expect([
      it.desk.liveQuotes(OLO).length,
      it.desk.liveQuotes(RFG).length,
      it.desk.state.pending.size,
    ]).toEqual([1, 0, 0]);
    expect(it.desk.instrument(RFG).rejection?.reason).toContain('368=8');
  });

  test('a second quote on an instrument replaces the first, as it does at the venue', async () => {
    const it = await started();
    await it.quote();
    await it.quote(OLO, { quoteId: 'Q2' });
    expect(it.desk.liveQuotes(OLO).map(({ quoteId }) => quoteId)).toEqual(['Q2']);
  });

  test('a suspended quote leaves the venue, and comes back as it was', async () => {
    const it = await started();
    await it.quote();
    await it.call(changeQuote, { ...Q1, kind: 'suspendQuote' });
    expect([it.trading.quotes.size, it.desk.instrument(OLO).quotes.get('Q1')?.state]).toEqual([
      0,
      'suspended',
    ]);
    await it.call(changeQuote, { ...Q1, kind: 'resumeQuote' });
    expect(it.trading.ofType('S')[1].get(133)).toBe('95.1');
    await it.call(changeQuote, { ...Q1, kind: 'suspendQuote' });
    await it.call(changeQuote, { ...Q1, kind: 'withdrawQuote' });
    expect(it.ofKind('quote').map(({ cause }) => cause)).toEqual([
      'entered',
      'suspended',
      'resumed',
      'suspended',
      'withdrawn',
    ]);
    expect(it.desk.state.pending.size).toBe(0);
  });

  test('a pull is confirmed once its last quote has gone, and one of another trader takes none', async () => {
    const it = await started();
    await it.quote(OLO);
    await it.quote(RFG);
    await it.call(pullQuotes, { ofTrader: 'TRD2' });
    expect([it.desk.state.lastPull?.confirmed, it.trading.quotes.size]).toEqual([0, 2]);
    await it.call(pullQuotes, { ofTrader: 'TRD1' });
    expect([it.desk.state.lastPull?.confirmed, it.trading.quotes.size]).toEqual([2, 0]);
  });

  test('withdrawing a quote that the venue no longer has ends in one clear state', async () => {
    const it = await started();
    await it.quote();
    it.trading.quotes.clear();
    await it.call(changeQuote, { ...Q1, kind: 'withdrawQuote' });
    await it.pass(1000);
    expect([it.desk.liveQuotes(OLO), it.desk.state.pending.size, it.trading.ofType('Z').length]).toEqual([
      [],
      0,
      1,
    ]);
  });

  test('what FIX cannot carry is refused with the reason, and the flag goes in the mapped tag', async () => {
    const plain = await started();
    await expect(plain.quote(OLO, { marketMaking: false })).rejects.toThrow('maps no market-making tag');
    const draft = {
      kind: 'answerCancellation',
      tradeId: 'E1',
      agree: true,
      trader: 'TRD1',
      algorithm: null,
    } as const;
    expect(() => plain.core.gate.submit(draft)).toThrow('A FIX link carries only plain quotes');
    expect(plain.session.unsupported).toMatchObject({
      quotes: null,
      unflagged: expect.stringMatching(/no market-making tag/),
      services: expect.stringMatching(/^A FIX link/),
    });

    const mapped = await started({ profile: { tags: { marketMaking: '5003=Y', trader: 'tag:5001' } } });
    await mapped.quote(OLO);
    await mapped.quote(RFG, { marketMaking: false });
    expect(
      mapped.trading.ofType('S').map((quote) => [quote.get(5003), quote.get(5001), quote.get(453)]),
    ).toEqual([
      ['Y', 'TRD1', undefined],
      [undefined, 'TRD1', undefined],
    ]);
    expect(mapped.desk.liveQuotes(RFG)[0].marketMaking).toBe(false);
  });
});

describe('orders and trades', () => {
  test('a fill-and-kill order ends with what filled and what was killed', async () => {
    const it = await started();
    it.trading.handlers.D = (order) => {
      it.trading.send(
        `35=8|11=${order.get(11)}|17=X1|150=F|39=1|48=${OLO}|54=1|32=2500000|31=95.1|14=2500000`,
      );
      it.trading.send(`35=8|11=${order.get(11)}|17=X2|150=4|39=4|48=${OLO}|54=1|14=2500000`);
    };
    await it.call(sendOrder, ORDER);
    expect([54, 38, 44, 59].map((tag) => it.trading.ofType('D')[0].get(tag))).toEqual([
      '1',
      '10000000',
      '95.1',
      '3',
    ]);
    expect(it.desk.instrument(OLO).lastOrder).toMatchObject({ filled: '2.5', killed: '7.5' });
    expect(it.ofKind('fill')).toMatchObject([{ passive: false, marketMaking: false }]);
    expect(differencesOf(it.desk)).toEqual([]);
  });

  test('a fill that comes again after a restart counts once, and a cancelled one is reported', async () => {
    const it = await started();
    await it.quote();
    it.trading.hitBid(OLO, 2.5);
    await it.settle();
    await it.kill();
    await it.start(2000);
    it.trading.send(`35=8|97=Y|150=F|39=1|${it.trading.trades[0]}`);
    it.trading.hitBid(OLO, 2.5);
    it.trading.send(`35=8|150=H|17=C1|19=E1|48=${OLO}|58=Off market`);
    await it.settle();
    expect([it.desk.state.fills.size, it.desk.liveQuotes(OLO)[0].bid?.size]).toEqual([2, 10e6]);
    expect(it.ofKind('tradeCancelled')).toMatchObject([{ tradeId: 'E1', size: '2.5', reason: 'Off market' }]);
  });
});

describe('reconciliation', () => {
  test('a quote, an order and a trade whose reports were skipped are found, recorded and not counted', async () => {
    const it = await started();
    await it.quote(OLO);
    await it.quote(RFG);
    await it.runTo('10:00');
    it.trading.handlers.H = (request) =>
      it.trading.send(`35=8|11=${request.get(11)}|17=0|150=I|39=2|48=${OLO}|14=10000000`);
    await it.call(sendOrder, ORDER);
    it.trading.cut();
    it.trading.hitBid(OLO, 10);
    it.trading.resends = 'gapFill';
    await it.pass(2000);
    expect(
      differencesOf(it.desk)
        .map(({ about, words }) => `${about}: ${words}`)
        .sort(),
    ).toEqual([
      'order: We have fills of 0; the venue says that the order filled 10',
      'quote: We had 15 at 95 / 15 at 95.1, live; the venue has 5 at 95 / 15 at 95.1, live',
      'trade: The venue lists a purchase of 10 at 95 whose report never arrived; it has been added',
    ]);
    expect([it.minutes(OLO).quoted, it.minutes(RFG).quoted]).toEqual([0, 60]);
  });

  test('with no list of quotes, a trade found in the list shrinks its quote from the time of the trade', async () => {
    const it = await started({ session: { listsQuotes: false } });
    await it.quote();
    it.trading.cut();
    await it.runTo('10:00');
    it.trading.hitBid(OLO, 15);
    it.trading.resends = 'gapFill';
    await it.runTo('11:00');
    await it.pass(2000);
    expect([it.core.link.state, it.minutes().quoted]).toEqual(['up', 60]);
  });

  test('a trade that the venue does not list is a difference, shown once', async () => {
    const it = await started();
    await it.quote();
    it.trading.hitBid(OLO, 2.5);
    it.trading.trades.length = 0;
    for (let count = 0; count < 2; count++) {
      it.trading.cut();
      await it.pass(2000);
    }
    expect(differencesOf(it.desk).map(({ words }) => words)).toEqual([
      'We have a purchase of 2.5 at 95; the venue has no such trade',
    ]);
  });

  test('an acknowledgement that a crash cut off is tied to its command after the restart', async () => {
    const it = await started();
    it.trading.losing = true;
    await it.quote(OLO, { quoteId: 'Q7' });
    await it.kill();
    it.trading.losing = false;
    await it.runTo('09:30');
    await it.start(2000);
    expect([it.desk.liveQuotes(OLO)[0].quoteId, it.desk.state.pending.size, it.ofKind('abandoned')]).toEqual([
      'Q7',
      0,
      [],
    ]);
    expect(it.minutes()).toEqual({ quoted: 30, unobserved: 0 });
  });

  test('a gateway that refuses to list is named in a warning', async () => {
    const it = new FixTerminal();
    it.trading.handlers.AD = (request) =>
      it.trading.send(`35=j|45=${request.get(34)}|372=AD|380=3|58=Unsupported`);
    await it.start();
    expect([...it.core.warnings]).toContain(
      "The venue did not list the firm's trades (Unsupported), so they have not been reconciled",
    );
    expect(it.core.link.state).toBe('up');
  });
});
