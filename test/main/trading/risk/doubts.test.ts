import { describe, expect, it } from 'vitest';
import { tradeTable } from '../../../../src/main/audit/reports/export-entries';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { saveSetting } from '../../../../src/shared/protocol/setting';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import { holdingOf } from '../../../../src/shared/trading/positions/position';
import * as trades from '../../../../src/shared/trading/post-trade/api';
import {
  firmPricesTopic,
  pastePrices,
  previewPaste,
  startAutomatic,
} from '../../../../src/shared/trading/quoting/api';
import { atVenue, emptyMarket, labelOf, OLO, quoteByHand, showMarket } from '../../../support/quoting';
import { personAt } from '../../../support/window';

const OLO_2066 = 'BE0000340498';
const WIDTH = { kind: 'fixed', spread: '1.2' } as const;
const PHONED = {
  tradeId: 'T1',
  isin: OLO,
  side: 'buy',
  price: '99,6',
  size: '5',
  time: '8:55',
  counterparty: '',
} as const;

async function market() {
  const rig = await emptyMarket([OLO, OLO_2066]);
  await showMarket(rig, '99.55', '99.65');
  return rig;
}

describe('a reference', () => {
  it('is left out of a paste where it is outside the collar, or may be mixed with a size', async () => {
    const rig = await market();
    const read = async (text: string) =>
      (await rig.call(previewPaste, { text, unit: 'quoted' })).map((it) =>
        'fault' in it ? it.fault : it.price.mid,
      )[0];
    expect(await read(`${OLO}\t69.90`)).toMatch(
      /^69.90 is .* bp from the mid of 99.60, and the collar is 25 bp/,
    );
    expect(await read(`${OLO}\t99.60\t100`)).toContain('may be a size');
    expect(await read(`${OLO}\t99.60\t100.00`)).toContain('may be a size');
    expect(await read(`ISIN\tPrice\tSize\n${OLO}\t99.60\t100`)).toBe('99.60');
    expect(await read(`ISIN\tBid\tAsk\n${OLO}\t99.60\t100`)).toBe('99.80');
    expect(await read(`${OLO}\t99.50\t99.70`)).toBe('99.60');
    await expect(rig.call(pastePrices, { text: `${OLO}\t150.40`, unit: 'quoted' })).rejects.toThrow(
      'no price',
    );
  });

  it('is not followed while the feed has it outside the collar', async () => {
    const rig = await market();
    await rig.call(startAutomatic, { isins: [OLO], plan: { reference: { kind: 'firm' }, width: WIDTH } });
    const feed = (mid: number) => (
      rig.core.recorder.record({ kind: 'feedPrices', mids: [[OLO, mid]] }),
      rig.pass(1000)
    );
    await feed(99_600_000);
    expect(atVenue(rig)).toHaveLength(1);
    await feed(150_400_000);
    expect([atVenue(rig), labelOf(rig)]).toEqual([[], 'Outside the collar']);
    expect(rig.view(firmPricesTopic)?.[0]?.outside).toContain('150.40');
  });

  it('cannot be typed, spread or skewed past the collar', async () => {
    const rig = await market();
    const start = (plan: object) =>
      rig.call(startAutomatic, { isins: [OLO], plan: { width: WIDTH, ...plan } });
    await expect(start({ reference: { kind: 'typed', level: '150.40' } })).rejects.toThrow('the collar');
    await showMarket(rig, '140.00', '140.50', OLO_2066);
    await start({ reference: { kind: 'bond', isin: OLO_2066, spreadBp: '-300' } });
    expect(labelOf(rig)).toBe('Outside the collar');
    await start({ bidSteps: 900, askSteps: 900 });
    expect(labelOf(rig)).toBe('Bid stopped: collar');
  });
});

it('the collar in price stops a bid on a long bond that is inside the collar in yield', async () => {
  const rig = await market();
  await showMarket(rig, '140.00', '140.50', OLO_2066);
  await expect(quoteByHand(rig, '149.25', '150.00', { isin: OLO_2066 })).rejects.toThrow(
    '9.00 points through the mid of 140.25, and the collar is 3 points',
  );
});

it('a size that could be read two ways is not sent', async () => {
  await expect(quoteByHand(await market(), '99.50', '99.70', { bidSize: '10,000' })).rejects.toThrow(
    'Type 10 or 10000',
  );
});

it('what cannot be meant is refused, and what is unlikely is put to a person', async () => {
  const rig = await market();
  const phone = (terms: object) => rig.call(trades.recordPhoneTrade, { ...PHONED, ...terms });
  const open = (nominal: string, price: string) =>
    rig.call(enterOpeningPosition, { isin: OLO, nominal, price });
  await expect(phone({ size: '5000000' })).rejects.toThrow('did you mean 5?');
  await expect(phone({ price: '9.96' })).rejects.toThrow('from the mid of 99.60');
  await expect(phone({ time: '14:00' })).rejects.toThrow('has not come yet: it is 09:00');
  await expect(open('-25000000', '99')).rejects.toThrow('did you mean -25?');
  await expect(open('25', '9.9')).rejects.toThrow("far from the market's 99.60");
  const { answerTo } = personAt(rig);
  const limits = { ...rig.core.facts.limits, collarBp: '2500' };
  expect(await answerTo(saveSetting, { name: 'limits', value: limits })).toMatchObject({
    message: '“Collar, bp through the mid” would go from 25 to 2,500.',
  });
  const unlikely = { ...PHONED, size: '500', price: '96.6', time: '3:15' };
  const asked = await answerTo(trades.recordPhoneTrade, unlikely);
  expect(asked?.message).toMatch(/500 million is over the limit.*96.60 is.*03:15 is early/);
  expect(holdingOf(rig.desk, OLO).nominal).toBe(0);
  await answerTo(trades.recordPhoneTrade, unlikely, { confirmed: true });
  expect(holdingOf(rig.desk, OLO).nominal).toBe(500e6);
});

it('a telephone trade is corrected or withdrawn in the positions, the blotter and the export', async () => {
  const rig = await market();
  const held = () => [OLO, OLO_2066].map((isin) => holdingOf(rig.desk, isin).nominal / 1e6);
  for (const tradeId of ['T1', 'T2']) await rig.call(trades.recordPhoneTrade, { ...PHONED, tradeId });
  const correction = {
    ...PHONED,
    isin: OLO_2066,
    side: 'sell',
    price: '140',
    replaces: 'T1',
    reason: 'Misheard',
  } as const;
  await expect(rig.call(trades.correctPhoneTrade, { ...correction, size: 'x' })).rejects.toThrow(
    'not a number',
  );
  await expect(rig.call(trades.withdrawPhoneTrade, { tradeId: 'T2', reason: '' })).rejects.toThrow(
    'Give a reason',
  );
  expect(held()).toEqual([10, 0]);
  await rig.call(trades.correctPhoneTrade, correction);
  await rig.call(trades.withdrawPhoneTrade, { tradeId: 'T2', reason: 'Not ours' });
  await rig.restart();
  expect(held()).toEqual([0, -5]);
  expect(rig.view(trades.tradesTopic)?.rows).toMatchObject([{ tradeId: 'T1', isin: OLO_2066, side: 'sell' }]);
  const { rows } = tradeTable(new RecordSet([rig.core.dataDir], 'practice'), [rig.desk.date]);
  expect([...rows]).toEqual([expect.arrayContaining(['T1', OLO_2066, 'sell'])]);
});
