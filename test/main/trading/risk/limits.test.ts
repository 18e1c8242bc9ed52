import { describe, expect, it } from 'vitest';
import { isLimitRefusal, liftFillStop, previewLimits } from '../../../../src/shared/trading/risk/api';
import { changeQuote, sendOrder } from '../../../../src/shared/desk/api';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import { startAutomatic } from '../../../../src/shared/trading/quoting/api';
import { legsOf } from '../../../../src/shared/trading/risk/legs';
import { HOUR_US } from '../../../../src/shared/market/time';
import { commandSchema, type Command } from '../../../../src/shared/protocol/commands';
import type { WireSide } from '../../../../src/shared/protocol/fields';
import { hit } from '../../../support/counterparty';
import {
  atVenue,
  collect,
  emptyMarket,
  labelOf,
  OLO,
  quoteByHand,
  setLimits,
  showMarket,
  STRIP,
} from '../../../support/quoting';

const NEVER_TRADE = [
  'suspendQuote',
  'withdrawQuote',
  'pull',
  'cancelMidOrder',
  'requestCancellation',
  'answerCancellation',
  'answerPoll',
  'cancelRfq',
  'withdrawRfqAnswer',
  'passRfq',
  'watchDealerPrices',
  'rejectRegistration',
  'withdrawRegistration',
];

async function market(isins = [OLO]) {
  const rig = await emptyMarket(isins);
  await showMarket(rig, '95.00', '95.20');
  return rig;
}

const order = (side: 'buy' | 'sell', limit: string, size: string, isin = OLO) =>
  ({ isin, orderType: 'fillAndKill', side, limit, size }) as const;

describe('pre-trade limits', () => {
  it('names each limit that a command would pass, and sends nothing', async () => {
    const rig = await market([OLO, STRIP]);
    await showMarket(rig, '0.520', '0.480', STRIP);
    const sent = collect(rig, 'sendOrder');
    const refusal = (...terms: Parameters<typeof order>) =>
      expect(rig.call(sendOrder, order(...terms))).rejects;

    await refusal('buy', '98.00', '10').toThrow(/buying at 98.00 is 31.\d bp through the mid of 95.10/);
    await refusal('sell', '92.00', '10').toThrow('the collar is 25 bp');
    await refusal('buy', '0.249', '5', STRIP).toThrow('25.1 bp through the mid');
    await refusal('buy', '95.20', '100.5').toThrow('a size of 100.5 is over the maximum of 100');
    await setLimits(rig, { EUR: { maxValue: '9.5' } });
    await refusal('buy', '95.20', '10').toThrow('a value of EUR 9,520,000 is over');
    await setLimits(rig, { EUR: { maxValue: '150', maxBondDv01: '9000' } });
    // 10 million at 95.10, with a modified duration of 9.6 / 1.00525.
    await refusal('buy', '95.20', '10').toThrow(/the bond's DV01 could reach 9,08\d/);
    await setLimits(rig, { EUR: { maxBondDv01: '250000', maxTotalDv01: '20000' } });
    await rig.call(enterOpeningPosition, { isin: STRIP, nominal: '20', price: '96' });
    await refusal('buy', '95.20', '10').toThrow('the EUR DV01 could reach');
    expect(sent).toEqual([]);
  });

  it('counts what already rests towards the position, and lets a position be reduced', async () => {
    const rig = await market();
    await setLimits(rig, { positionByIsin: { [OLO]: '15' } });
    await quoteByHand(rig, '95.05', '95.15');
    await quoteByHand(rig, '95.06', '95.16');
    await expect(rig.call(sendOrder, order('buy', '95.20', '10'))).rejects.toThrow('could reach 20 long');
    await rig.call(enterOpeningPosition, { isin: OLO, nominal: '40', price: '95' });
    await rig.call(sendOrder, order('sell', '95.00', '10'));
    expect(rig.desk.state.fills.size).toBe(1);
  });

  it('sees hidden size, and the limit of a striker', async () => {
    const rig = await market();
    const send = (bid: WireSide) => () =>
      rig.core.gate.submit({
        kind: 'enterQuote',
        isin: OLO,
        quoteId: 'Q1',
        bid,
        ask: null,
        marketMaking: false,
        asOfSeq: 0,
        trader: 'TRD1',
        algorithm: null,
      });
    expect(send({ price: '95.05', size: '10', hiddenSize: '95' })).toThrow('a size of 105');
    expect(send({ price: '95.05', size: '10', strikerLimit: '99' })).toThrow('buying at 99.00');
  });

  it('lets one order pass for a recorded reason', async () => {
    const rig = await market();
    await setLimits(rig, { EUR: { maxSize: '5' } });
    const [overrides, quotes] = [collect(rig, 'limitOverridden'), collect(rig, 'enterQuote')];
    await quoteByHand(rig, '95.05', '95.15', { override: 'Client axe' });
    expect(overrides).toMatchObject([
      { commandId: quotes[0]?.requestId, reason: 'Client axe', trader: 'TRD1' },
    ]);
    expect(atVenue(rig)).toEqual(['10 95.05 / 95.15 10']);
    await expect(quoteByHand(rig, '95.04', '95.15')).rejects.toSatisfy((error) =>
      isLimitRefusal(error.message),
    );
  });

  it("lets no reason cross the firm's own quote, not even by resuming one", async () => {
    const rig = await market();
    await quoteByHand(rig, '95.05', '95.10');
    const crossing = () => quoteByHand(rig, '95.10', '95.15', { quoteId: 'Q2', override: 'Insist' });
    await expect(crossing()).rejects.toThrow('would reach our own ask of 95.10 in quote Q1');
    await rig.call(changeQuote, { isin: OLO, quoteId: 'Q1', kind: 'suspendQuote' });
    await crossing();
    await expect(rig.call(changeQuote, { isin: OLO, quoteId: 'Q1', kind: 'resumeQuote' })).rejects.toThrow(
      'our own bid',
    );
  });

  it('limits the message rate, but never a withdrawal', async () => {
    const rig = await market();
    await setLimits(rig, { messagesPerSecond: 2 });
    await quoteByHand(rig, '95.01', '95.15');
    await quoteByHand(rig, '95.02', '95.15');
    await expect(quoteByHand(rig, '95.03', '95.15')).rejects.toThrow('2 messages a second');
    await rig.call(changeQuote, { isin: OLO, quoteId: 'Q1', kind: 'withdrawQuote' });
    expect(atVenue(rig)).toEqual([]);
    await rig.pass(1000);
    await quoteByHand(rig, '95.03', '95.15');
    expect(atVenue(rig)).toHaveLength(1);
  });

  it('stops after repeated fills until a person lifts the stop, whatever restarts or days pass', async () => {
    const rig = await market();
    await setLimits(rig, { fillsPerInstrument: 3 });
    const start = () =>
      rig.call(startAutomatic, {
        isins: [OLO],
        plan: { width: { kind: 'fixed', spread: '1.2' }, refillSeconds: 0 },
      });
    await start();
    for (let fills = 0; fills < 3; fills++) {
      expect(atVenue(rig)).toHaveLength(1);
      await hit(rig, { isin: OLO, side: 'sell', limit: '95.05', size: '2.5' });
    }
    expect([labelOf(rig), atVenue(rig)]).toEqual(['Bid stopped: fill stop', []]);
    await rig.finishDay(9 * HOUR_US);
    await rig.restart(() => rig.venue.nextDay());
    await rig.runTo('09:00', 9 * HOUR_US);
    await showMarket(rig, '95.00', '95.20');
    await expect(quoteByHand(rig, '95.01', '95.19')).rejects.toThrow('stopped after 3 fills in 30 s');
    await start();
    expect(atVenue(rig)).toEqual([]);
    await rig.call(liftFillStop, { isin: OLO });
    expect(atVenue(rig)).toHaveLength(1);
  });

  it('warns of a circuit breaker before the order is sent', async () => {
    const rig = await market();
    await rig.call(sendOrder, order('buy', '95.20', '10'));
    const preview = (price: string) =>
      rig.call(previewLimits, { isin: OLO, legs: [{ side: 'sell', price, size: '10' }] });
    expect(await preview('95,00')).toEqual({ breaches: [], warnings: [] });
    expect(await preview('75')).toEqual({
      breaches: [expect.stringContaining('collar')],
      warnings: [expect.stringMatching(/breaker/i)],
    });
  });
});

describe('commands of other kinds', () => {
  it('are limited by their terms, on the command or in its legs', async () => {
    const { desk } = await emptyMarket();
    const terms = { isin: OLO, side: 'sell', size: '5' };
    const legs = (fields: object) => legsOf(fields as Command, desk);
    expect(legs({ kind: 'clickToTrade', ...terms, price: '95.1' })).toEqual([
      { isin: OLO, side: 'ask', price: 95_100_000, size: 5e6 },
    ]);
    expect(legs({ kind: 'sendRfq', legs: [terms, { ...terms, side: 'buy' }] })).toMatchObject([
      { side: 'ask', price: null },
      { side: 'bid' },
    ]);
    expect(() => legs({ kind: 'other', nominal: '5' })).toThrow('do not know the command other');
  });

  it('either show their terms to the limits or are known not to trade', () => {
    const unread = commandSchema.options
      .filter(({ shape }) => !('legs' in shape) && !['isin', 'side', 'size'].every((field) => field in shape))
      .map(({ shape }) => shape.kind.value)
      .filter((kind) => !['enterQuote', 'resumeQuote', ...NEVER_TRADE].includes(kind));
    expect(unread, 'give these isin, side and size (or legs), or list them as never trading').toEqual([]);
  });
});
