// A live link reads messages as a log does. These show what the desk makes of that.
import { describe, expect, test } from 'vitest';
import { pullQuotes } from '../../../../src/shared/desk/api';
import { formatFixTime } from '../../../../src/shared/protocol/fix/message';
import { differencesOf } from '../../../../src/shared/trading/links/slice';
import { copiedQuote } from '../../../support/fix-gateway';
import { at, FixTerminal, OLO, RFG } from '../../../support/fix-terminal';

/** With a quote that has been live since 09:00. */
async function quoting(options?: ConstructorParameters<typeof FixTerminal>[0]) {
  const it = await new FixTerminal(options).start();
  await it.quote();
  await it.runTo('10:00');
  return { it, name: it.trading.ofType('S')[0].need(117) };
}

describe('quotes', () => {
  test('a repeated acceptance changes nothing, and a fill that names its quote in 117 takes the bid', async () => {
    const { it, name } = await quoting();
    it.trading.send(`35=AI|117=${name}|48=${OLO}|297=0`);
    await it.runTo('10:30');
    it.trading.send(`35=8|150=F|17=E1|117=${name}|48=${OLO}|54=1|32=15000000|31=95`);
    await it.runTo('11:00');
    expect([it.minutes(), it.desk.liveQuotes(OLO)[0].bid]).toEqual([{ quoted: 90, unobserved: 0 }, null]);
    expect(it.ofKind('fill')).toMatchObject([{ quoteId: 'Q1', marketMaking: true }]);
  });

  test.each([
    ['16', 1, undefined],
    ['14', 0, 'The quote was removed at once'],
    ['5|300=8', 0, 'The venue refused the quote (300=8)'],
  ])('a quote answered with 297=%s is no longer pending', async (status, live, reason) => {
    const it = await new FixTerminal().start();
    it.trading.handlers.S = (quote) => {
      for (const each of ['10', status]) it.trading.send(`35=AI|117=${quote.get(117)}|297=${each}`);
    };
    await it.quote();
    const { desk } = it;
    expect([
      desk.state.pending.size,
      desk.liveQuotes(OLO).length,
      desk.instrument(OLO).rejection?.reason,
    ]).toEqual([0, live, reason]);
  });

  test.each([
    ['297=6', (id: string) => [`117=${id}|297=6`]],
    ['297=17', (id: string) => [`117=${id}|297=17`]],
    ['297=0 for each instrument', (id: string) => [OLO, RFG].map((isin) => `117=${id}|48=${isin}|297=0`)],
    ["the quotes' own ids", (_: string, names: string[]) => names.map((name) => `117=${name}|297=17`)],
  ])('a pull that is answered with %s is confirmed', async (_, answers) => {
    const { it } = await quoting();
    await it.quote(RFG);
    const names = it.trading.ofType('S').map((quote) => quote.need(117));
    it.trading.handlers.Z = (cancel) =>
      answers(cancel.need(117), names).forEach((fields) => it.trading.send(`35=AI|${fields}`));
    await it.call(pullQuotes, {});
    expect([it.desk.state.lastPull?.confirmed, it.desk.state.pending.size]).toEqual([2, 0]);
  });

  test('a cancel of all quotes that the terminal did not ask for is a pull, even where no quote rests', async () => {
    const { it, name } = await quoting();
    for (const fields of [`117=${name}|297=4`, '117=OTHER|297=4']) it.trading.send(`35=AI|${fields}`);
    await it.settle();
    expect(it.ofKind('quote').at(-1)).toMatchObject({ state: 'removed', cause: 'pulled' });
    expect(it.ofKind('pulled').map(({ count }) => count)).toEqual([1, 0]);
  });

  test("the terminal's own pull is not taken for another's when it is confirmed twice", async () => {
    const { it } = await quoting();
    it.trading.handlers.Z = (cancel) =>
      [`48=${OLO}|297=1`, '297=4'].forEach((fields) =>
        it.trading.send(`35=AI|117=${cancel.need(117)}|${fields}`),
      );
    await it.call(pullQuotes, {});
    expect(it.ofKind('pulled')).toMatchObject([{ requestId: it.ofKind('pull')[0].requestId }]);
  });

  test('a quote in doubt stays on the desk, and its time is undetermined until the next, across a restart', async () => {
    const { it, name } = await quoting({ session: { listsQuotes: false } });
    it.trading.send(`35=AI|117=${name}|48=${OLO}|297=99`);
    await it.settle();
    expect([...it.core.warnings].join()).toContain('not in FIX: that time is undetermined');
    await it.kill();
    await it.start(2000);
    await it.runTo('10:30');
    expect([it.desk.liveQuotes(OLO).length, it.minutes()]).toEqual([1, { quoted: 60, unobserved: 30 }]);
    await it.quote();
    await it.runTo('11:00');
    expect([it.minutes(), it.minutes(RFG).unobserved]).toEqual([{ quoted: 90, unobserved: 30 }, 0]);
  });

  test('a copied quote ends at its ValidUntilTime, across a restart, and an indicative one never counts', async () => {
    const it = new FixTerminal({ roles: ['dropCopy'] });
    it.dropCopy.send(`${copiedQuote('a', 'ANNE')}|62=${formatFixTime(at('09:45'))}`, at('08:00'));
    it.dropCopy.send(`${copiedQuote('b', 'ANNE', RFG)}|537=0`, at('08:00'));
    await it.start();
    await it.kill();
    await it.start(2000);
    await it.runTo('11:00');
    expect([it.minutes(), it.minutes(RFG).quoted, it.desk.liveQuotes(OLO)]).toEqual([
      { quoted: 105, unobserved: 0 },
      0,
      [],
    ]);
  });

  test("the profile's naming and units hold in both directions", async () => {
    const tags = { instrument: 'symbol', instrumentCodes: { [OLO]: 'OLO92' }, sizeUnit: 'millions' };
    const it = await new FixTerminal({ profile: { tags } }).start();
    it.trading.handlers.S = (quote) => {
      it.trading.send(`35=AI|117=${quote.get(117)}|55=OLO92|297=0`);
      it.trading.send(`35=8|150=F|17=E1|11=${quote.get(117)}|55=OLO92|54=1|32=2.5|31=95`);
    };
    await it.quote();
    expect([it.desk.liveQuotes(OLO)[0].bid?.size, it.ofKind('fill')[0].size]).toEqual([12.5e6, '2.5']);
  });
});

describe('trade capture reports', () => {
  test('with no ExecID, one is a trade, and one that repeats a fill is not another', async () => {
    const { it, name } = await quoting();
    const terms = `48=${OLO}|31=95|552=1|54=1|11=${name}`;
    it.trading.send(`35=8|150=F|17=E1|32=2500000|${terms}`);
    it.trading.trades.push(`571=T1|32=2500000|${terms}`, `571=T2|32=5000000|${terms}`);
    it.trading.cut();
    await it.pass(2000);
    expect(it.ofKind('fill').map(({ tradeId }) => tradeId)).toEqual(['E1', 'T2']);
    expect(differencesOf(it.desk).filter(({ about }) => about === 'trade')).toMatchObject([{ id: 'T2' }]);
  });

  test('unasked, they report, replace and cancel a trade', async () => {
    const { it, name } = await quoting();
    const terms = `1003=T|48=${OLO}|32=2500000|552=1|54=1|11=${name}`;
    for (const head of [
      '571=R1|31=95',
      '571=R2|572=R1|487=2|31=95.01',
      '571=R3|487=1|31=95.01',
      '571=R3|487=1|31=95.01',
    ])
      it.trading.send(`35=AE|${head}|${terms}`);
    await it.settle();
    expect(it.ofKind('fill').map(({ tradeId, price }) => `${tradeId} ${price}`)).toEqual([
      'T 95',
      'R2 95.01',
    ]);
    expect(it.ofKind('tradeCancelled').map(({ tradeId }) => tradeId)).toEqual(['T', 'R2']);
    expect(it.desk.liveQuotes(OLO)[0].bid?.size).toBe(12.5e6);
  });
});
