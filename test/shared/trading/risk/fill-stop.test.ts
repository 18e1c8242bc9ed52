import { expect, test } from 'vitest';
import { fillStopDue } from '../../../../src/shared/trading/risk/fill-stop';
import { controlsSlice } from '../../../../src/shared/trading/risk/slice';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { rigFor } from '../../../support/rig';

const isin = 'BE0000352618';

test('a fill that comes late makes no burst of all the fills since', async () => {
  const { desk, core } = await rigFor([isin]);
  const { limits } = core.facts;
  const fillAt = (minute: number) => {
    desk.slice(controlsSlice).fills.push({ isin, atUs: desk.state.nowUs + minute * MINUTE_US });
    return fillStopDue(desk, limits, isin);
  };
  for (let minute = 1; minute <= 10; minute++) fillAt(minute);
  expect(fillAt(0)).toBeNull();

  for (let count = 1; count < limits.fillsPerInstrument; count++) expect(fillAt(20)).toBeNull();
  expect(fillAt(20)).toMatchObject({ isin, fills: 8 });
});
