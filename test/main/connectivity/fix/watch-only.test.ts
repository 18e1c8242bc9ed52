import { describe, expect, test } from 'vitest';
import { changeQuote, pullQuotes } from '../../../../src/shared/desk/api';
import { differencesOf } from '../../../../src/shared/trading/links/slice';
import { copiedQuote } from '../../../support/fix-gateway';
import { at, BILL, FixTerminal, OLO, RFG } from '../../../support/fix-terminal';

const watching = (options = {}) =>
  new FixTerminal({ roles: ['dropCopy', 'marketData'], time: '11:00', ...options });

async function withMorning(options = {}) {
  const it = watching(options);
  it.dropCopy.send(copiedQuote('a', 'ANNE'), at('08:00'));
  return it.start();
}

describe('a drop copy', () => {
  test('backfills the morning of two traders, and can neither quote nor pull', async () => {
    const it = watching();
    it.dropCopy.send(copiedQuote('a', 'ANNE'), at('08:00'));
    it.dropCopy.send(
      `35=S|115=ALGO|117=b|453=1|448=BEN|447=D|452=12|48=${OLO}|132=94.9|133=95.2|134=10000000|135=10000000`,
      at('09:30'),
    );
    it.dropCopy.send('35=AI|117=b|297=0', at('09:30'));
    it.dropCopy.send(`35=AI|117=a|48=${OLO}|297=6`, at('09:00') + 1800e6);
    it.dropCopy.send(`35=8|150=F|17=E1|11=b|48=${OLO}|54=2|32=10000000|31=95.2`, at('10:30'));
    it.dropCopy.send(copiedQuote('c', 'ANNE', 'IT0005436693'), at('10:40'));
    await it.start();
    expect(it.minutes()).toEqual({ quoted: 150, unobserved: 0 });
    expect(it.desk.liveQuotes(OLO)).toMatchObject([{ quoteId: 'ALGO/BEN', trader: 'BEN', ask: null }]);
    expect(it.ofKind('fill')).toMatchObject([{ trader: 'BEN', side: 'sell', passive: true }]);
    await expect(it.quote()).rejects.toThrow('Watch-only');
    await expect(it.call(pullQuotes, {})).rejects.toThrow('cannot pull quotes');
    expect(it.dropCopy.received.filter(({ type }) => !'A0125'.includes(type))).toEqual([]);
  });

  test('reads the mapped tags', async () => {
    const it = watching({
      profile: { tags: { trader: 'tag:5001', algorithm: 'tag:5002', marketMaking: '5003=Y' } },
    });
    it.dropCopy.send(`${copiedQuote('a', 'X')}|5001=Anne B|5002=MM7|5003=Y`, at('08:00'));
    it.dropCopy.send(`${copiedQuote('b', 'X', RFG)}|5001=BEN`, at('08:00'));
    await it.start();
    expect(it.desk.liveQuotes(OLO)).toMatchObject([
      { trader: expect.stringMatching(/^Anne_B-/), algorithm: 'MM7' },
    ]);
    expect([it.minutes(OLO).quoted, it.minutes(RFG).quoted]).toEqual([180, 0]);
  });

  test.each([
    ['has nothing to replay', () => {}],
    ['skips its history', (it: FixTerminal) => (it.dropCopy.nextOut = 500)],
  ])('that %s leaves each instrument undetermined until it speaks of it', async (_, prepare) => {
    const it = watching();
    prepare(it);
    await it.start();
    await it.runTo('11:30');
    it.dropCopy.send(copiedQuote('a', 'ANNE'));
    await it.runTo('12:00');
    expect([it.minutes(OLO), it.minutes(RFG)]).toEqual([
      { quoted: 30, unobserved: 210 },
      { quoted: 0, unobserved: 240 },
    ]);
  });

  test('goes on after a restart from where the records end', async () => {
    const it = await withMorning();
    await it.kill();
    it.dropCopy.send(`35=8|150=F|17=E1|11=a|48=${OLO}|54=1|32=15000000|31=95`, at('11:20'));
    await it.runTo('12:00');
    await it.start();
    expect(it.minutes()).toEqual({ quoted: 200, unobserved: 0 });
    expect(it.ofKind('quote')).toHaveLength(2);
  });

  test('beside a trading session adds other systems, and holds the clock while it is down', async () => {
    const it = await withMorning({ roles: ['trading', 'dropCopy'] });
    await it.quote(RFG);
    it.dropCopy.send(copiedQuote(it.trading.ofType('S')[0].need(117), 'TRD1', RFG));
    await it.settle();
    expect([OLO, RFG].map((isin) => it.desk.liveQuotes(isin).map(({ quoteId }) => quoteId))).toEqual([
      ['ALGO/ANNE'],
      ['Q1'],
    ]);
    await expect(
      it.call(changeQuote, { isin: OLO, quoteId: 'ALGO/ANNE', kind: 'withdrawQuote' }),
    ).rejects.toThrow('Another system');

    it.dropCopy.unplugged = true;
    it.dropCopy.cut();
    await it.runTo('12:00');
    it.trading.hitBid(RFG, 2.5);
    await it.settle();
    expect([it.minutes(OLO).quoted, it.desk.state.fills.size]).toEqual([180, 1]);
    expect(it.core.link.reason).toMatch(/^Drop copy: /);
    it.dropCopy.unplugged = false;
    await it.pass(2000);
    expect([it.minutes(OLO).quoted, it.core.link.state]).toEqual([240, 'up']);
  });
});

test('a fill that comes while another session is still reconciling is no difference', async () => {
  const it = await withMorning({ roles: ['trading', 'dropCopy'], session: { listsTrades: true } });
  it.dropCopy.handlers.AD = (request) => it.dropCopy.send(`35=AQ|568=${request.get(568)}|748=0|750=1`);
  await it.pass(10_000);
  await it.quote(RFG);
  it.dropCopy.unplugged = true;
  for (const gateway of [it.trading, it.dropCopy]) gateway.cut();
  await it.pass(1500);
  it.trading.hitBid(RFG, 2.5);
  it.dropCopy.unplugged = false;
  await it.pass(3000);
  expect(it.ofKind('snapshot').at(-1)?.trades?.list).toHaveLength(1);
  expect(differencesOf(it.desk)).toEqual([]);
});

describe('market data', () => {
  const bookOf = (it: FixTerminal, isin = OLO) => {
    const { bids = [], asks = [] } = it.desk.instrument(isin).book ?? {};
    return [bids, asks].map((levels) => levels.map((level) => level.join('x')).join(' '));
  };

  test('snapshots and increments make the best five, by price level or by entry id', async () => {
    const it = await withMorning();
    expect(
      it.marketData
        .ofType('V')
        .map((request) => request.get(48))
        .sort(),
    ).toEqual([OLO, RFG, BILL].sort());
    const bids = [95, 94, 93, 92, 91].map((price) => `269=0|270=${price}|271=5000000`).join('|');
    it.marketData.send(`35=W|48=${OLO}|268=6|${bids}|269=1|278=x|270=96|271=5000000`);
    it.marketData.send(
      `35=X|268=3|279=0|269=0|48=${OLO}|270=95.5|271=2500000|279=0|269=1|278=y|270=96|271=10000000|279=0|269=2|270=95.7|271=5000000`,
    );
    await it.settle();
    expect(bookOf(it)).toEqual(['95.5x2.5 95x5 94x5 93x5 92x5', '96x15']);
    expect(it.desk.instrument(OLO).lastTrade?.price).toBe('95.7');
    it.marketData.send(`35=X|268=2|279=2|278=x|279=2|269=0|270=95.5`);
    it.marketData.send(`35=W|48=${BILL}|268=2|269=0|270=-0.0055|271=5000000|269=0|270=-0.0056|271=5000000`);
    await it.settle();
    expect(bookOf(it)).toEqual(['95x5 94x5 93x5 92x5', '96x10']);
    expect(bookOf(it, BILL)).toEqual(['-0.56x5 -0.55x5', '']);
  });

  test('a bad increment empties its book, and a gap is met with new snapshots, not a resend', async () => {
    const it = await withMorning();
    it.marketData.handlers.V = (request) =>
      request.get(263) === '1' &&
      it.marketData.send(`35=W|48=${request.get(48)}|268=1|269=0|270=0.95|271=5000000`);
    it.marketData.send(`35=X|268=1|279=0|269=0|48=${OLO}|270=dear|271=1`);
    await it.settle();
    expect([bookOf(it), it.ofKind('badMessage').length]).toEqual([['', ''], 1]);
    it.marketData.nextOut += 3;
    it.marketData.send('35=0');
    await it.settle();
    expect(it.core.link.reason).toMatch(/^Market data: /);
    await it.pass(5000);
    expect([bookOf(it), it.core.link.state, it.marketData.ofType('2')]).toEqual([['0.95x5', ''], 'up', []]);
  });

  test('security status halts and resumes an instrument', async () => {
    const it = await withMorning();
    it.marketData.send(`35=f|48=${OLO}|326=2|58=Volatility`);
    await it.runTo('11:05');
    it.marketData.send(`35=f|48=${OLO}|326=3`);
    await it.settle();
    expect(it.desk.instrument(OLO).halts).toMatchObject([{ toUs: at('11:05') }]);
    expect(it.ofKind('halt')[0].reason).toBe('Volatility');
  });
});
