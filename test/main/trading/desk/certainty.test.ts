import { expect, test } from 'vitest';
import { dayChartTopic, enterQuote, groupsTopic, rowTopic } from '../../../../src/shared/desk/api';
import { HOUR_US } from '../../../../src/shared/market/time';
import { underCap } from '../../../../src/shared/desk/strip';
import { capViewOf } from '../../../../src/shared/obligations/forecast/cap-view';
import { bandEdges } from '../../../../src/shared/rulebook/spread-format';
import { ISINS, obligationFor, situationAt, band } from '../../../shared/obligations/forecast/situations';
import { rigFor } from '../../../support/rig';
import { figureText } from '../../../../src/shared/obligations/forecast/figure';
import { BOND, deskFor } from '../../../shared/compliance/support';
import { rowView } from '../../../../src/shared/views/sheet';
import { ceasedToCount } from '../../../../src/shared/compliance/alerts/causes';

// The floor is 1.5 bp, and the band runs from 2 to 2.42.
const SPREADS = [1.5, 2, 2.42, 2.421];

test.each([
  [{}, ['counts', 'capUnknown']],
  [{ estimate: band(2) }, ['counts', 'likelyCounts', 'nearCap', 'likelyTooWide']],
  [{ venue: { cap: '2' } }, ['counts', 'tooWide']],
])('the strip is no surer of a spread than the cap allows: %j', (story, reasons) => {
  const { outlook } = capViewOf(situationAt(obligationFor('olo'), '12:00', story));
  const strip = SPREADS.map((spread, fromUs) => ({
    fromUs,
    toUs: fromUs + 1,
    reason: 'counts' as const,
    spread,
    size: 10,
  }));
  expect(underCap(strip, outlook).map(({ reason }) => reason)).toEqual(reasons);
});

test('with no estimate, the row, the group and the strip all leave a wide quote open', async () => {
  const isin = ISINS.olo;
  const rig = await rigFor([isin], { venue: { scenario: { takers: false } } });
  const sides = { bid: '90', bidSize: '10', ask: '99', askSize: '10' };
  await rig.call(enterQuote, { isin, quoteId: 'Q1', marketMaking: true, ...sides });
  await rig.runTo('08:01');
  expect(rig.view(rowTopic, isin)?.counting.label).toBe('Cap unknown');
  expect(rig.view(groupsTopic)).toMatchObject([{ countingNow: 0, inDoubt: 1 }]);
  expect(figureText(rig.view(groupsTopic)[0].counting)).toBe('≥0');
  expect(rig.view(dayChartTopic, isin)?.schemes[1].strip).toMatchObject([{ reason: 'capUnknown' }]);
});

test('the row and its group both know of a day that still earns a share', async () => {
  const rig = await rigFor([ISINS.olo], { venue: { scenario: { takers: false } } });
  await rig.runTo('12:45', HOUR_US);
  expect(rig.view(rowTopic, ISINS.olo)?.binding).toMatchObject({ state: 'lost', partial: true });
  expect(rig.view(groupsTopic)).toMatchObject([{ states: { lost: 1 }, partDays: 1, urgent: 1 }]);
});

test('a band is rounded outwards', () => {
  expect(bandEdges({ low: 1.635, high: 3.064 }, 'bp')).toEqual([1.63, 3.07]);
  expect(bandEdges({ low: 1.15, high: 2.2 }, 'bp')).toEqual([1.15, 2.2]);
});

test('sizes that differ make a row red only while the Strategy still needs hours', () => {
  const day = deskFor();
  day.snapshot('07:40');
  day.local('07:45', { kind: 'link', state: 'up', reason: '' });
  day.local('07:50', {
    kind: 'estimate',
    isin: BOND,
    estimate: { bands: { commitments: band(8), strategy: band(10) }, reports: 5 },
  });
  day.quote('09:00', 'entered', '100.00x10', '100.10x20');
  expect(rowView(day.desk, BOND)).toMatchObject({ counting: { reason: 'sizesDiffer' }, attention: 'urgent' });
  const strategy = {
    bankedUs: 5 * HOUR_US,
    possiblyBankedUs: 5 * HOUR_US,
    laterRequiredUs: 0,
    laterWindowUs: 0,
  };
  day.local('09:00', { kind: 'monthCarried', carried: { [BOND]: { strategy } } });
  expect(rowView(day.desk, BOND)).toMatchObject({ attention: 'loud', nextStep: 'Tighten to 8 cents' });
  expect(ceasedToCount(day.desk, BOND, 'counts').finding).toBeNull();
});
