import { expect, test } from 'vitest';
import { controlsOfFacts } from '../../../../src/shared/audit/review/fact-controls';
import { appetiteTopic, setAppetite } from '../../../../src/shared/compliance/verdicts/api';
import { adviseQuote, enterQuote, rowTopic } from '../../../../src/shared/desk/api';
import { HOUR_US, MINUTE_US } from '../../../../src/shared/market/time';
import { APPETITES } from '../../../../src/shared/obligations/forecast/appetite';
import { aimOf, type Shape } from '../../../../src/shared/trading/quoting/aim';
import { planSchema } from '../../../../src/shared/trading/quoting/plan';
import { capQuantile } from '../../../../src/shared/obligations/forecast/cap-distribution';
import { forecastVerdictOf } from '../../../../src/shared/compliance/verdicts/verdict';
import { rigFor } from '../../../support/rig';

const isin = 'FI4000507231';

test("the firm's appetite moves the advice, the row and automatic quoting, and outlives a restart and the day", async () => {
  const rig = await rigFor([isin], { venue: { scenario: { takers: false } } });
  await rig.runTo('08:30', HOUR_US / 6);
  async function under(level: keyof typeof APPETITES) {
    await rig.call(setAppetite, APPETITES[level]);
    const advised = await rig.call(adviseQuote, { isin });
    const { shape } = aimOf(rig.desk, rig.desk.terms.get(isin).listing, {
      plan: planSchema.parse({}),
    } as never);
    const automatic = Math.min(...(shape as Shape).spreads.map(({ spread }) => spread));
    return { advised, width: Number(advised.ask) - Number(advised.bid), automatic };
  }

  const bold = await under('bold');
  await rig.call(enterQuote, { isin, quoteId: 'Q1', marketMaking: true, ...bold.advised });
  expect(rig.view(rowTopic, isin)).toMatchObject({ binding: { state: 'onCourse' }, attention: 'quiet' });
  // As the next round would: the last verdict, without a quote, was at risk.
  rig.core.recorder.record({
    kind: 'verdict',
    isin,
    verdict: forecastVerdictOf(rig.desk, isin),
    engine: 'test',
  });
  const cautious = await under('cautious');
  expect(rig.view(rowTopic, isin).binding.state).toBe('likely');
  expect(cautious.width).toBeLessThan(bold.width);
  expect(cautious.automatic).toBeLessThan(bold.automatic);

  await rig.call(setAppetite, APPETITES.cautious);
  await expect(rig.call(setAppetite, { aimPct: 60, actPct: 70 })).rejects.toThrow('cannot be above');
  const changes = controlsOfFacts(rig.core.facts).filter(({ what }) => what === 'Risk appetite');
  expect(changes.map((it) => it.changes[0])).toMatchObject([
    { old: '95%', new: '80%' },
    { old: '80%', new: '99%' },
  ]);

  await rig.restart();
  expect(rig.desk.state.appetite).toEqual(APPETITES.cautious);
  await rig.finishDay(2 * HOUR_US);
  await rig.call(setAppetite, APPETITES.bold);
  await rig.nextDay();
  expect([rig.desk.state.appetite, rig.view(appetiteTopic).appetite]).toEqual([
    APPETITES.bold,
    APPETITES.bold,
  ]);
});

test('a row that is at risk stays loud until its odds are ten points clear', async () => {
  const rig = await rigFor([isin], { venue: { scenario: { populated: false } } });
  await rig.runTo('08:40', HOUR_US / 6);
  const quote = { bid: '97.90', ask: '98.10', bidSize: '10', askSize: '10' };
  await rig.call(enterQuote, { isin, quoteId: 'Q1', marketMaking: true, ...quote });
  const seen = [];
  for (const chance of [0.7, 0.52, 0.48, 0.52, 0.58, 0.62, 0.52]) {
    const mid = 20 / capQuantile({ low: 1 / 1.2, mid: 1, high: 1.2 }, 1 - chance);
    const band = { low: mid / 1.2, mid, high: mid * 1.2 };
    const estimate = { bands: { commitments: band, strategy: band }, reports: 5 };
    rig.core.recorder.record({ kind: 'estimate', isin, estimate, market: null, engine: 'test' });
    await rig.runTo(rig.venue.nowUs + 2 * MINUTE_US);
    seen.push(rig.view(rowTopic, isin).attention);
  }
  expect(seen).toEqual(['quiet', 'quiet', 'loud', 'loud', 'loud', 'quiet', 'quiet']);
});
