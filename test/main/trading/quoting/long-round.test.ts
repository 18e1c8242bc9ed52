import { expect, it } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { Turns } from '../../../../src/main/base/turns';
import { pullQuotes } from '../../../../src/shared/desk/api';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { startAutomatic } from '../../../../src/shared/trading/quoting/api';
import { atVenue, emptyMarket, showMarket } from '../../../support/quoting';

const ISINS = rulesOn(BUILT_IN_RULES, '2022-03-15')
  .instruments.filter((it) => it.class === 'OLO' && it.maturity > '2026')
  .slice(0, 14)
  .map(({ isin }) => isin);
const plan = { width: { kind: 'fixed', spread: '3' }, size: '10' } as const;

/** A desk on which every step of long work uses up its slice. */
async function slowDesk() {
  const rig = await emptyMarket(ISINS);
  for (const isin of ISINS) await showMarket(rig, '94.50', '95.50', isin);
  let nowMs = 0;
  const clock = Object.assign(new ManualClock(), { monotonicMs: () => nowMs++ });
  Object.assign(rig.core, { turns: new Turns(clock) });
  return { rig, quoted: () => ISINS.filter((isin) => atVenue(rig, isin).length > 0) };
}

it('finishes a round that takes many turns', async () => {
  const { rig, quoted } = await slowDesk();
  await rig.call(startAutomatic, { isins: ISINS, plan });
  expect(quoted()).toEqual(ISINS);
});

it('lets a pull in during a round, and sends nothing after it', async () => {
  const { rig, quoted } = await slowDesk();
  const sent: string[] = [];
  const pulled = new Promise((resolve) =>
    rig.core.recorder.recorded.on(({ kind }) => {
      if (kind !== 'enterQuote' && kind !== 'pull') return;
      if (sent.push(kind) === 1) setImmediate(() => resolve(rig.call(pullQuotes, {})));
    }),
  );
  await rig.call(startAutomatic, { isins: ISINS, plan });
  await pulled;
  await rig.pass(2000);
  expect(sent.at(-1)).toBe('pull');
  expect(sent.length).toBeLessThan(ISINS.length);
  expect(quoted()).toEqual([]);
});
