import { enterOpeningPosition, positionsTopic } from '../../../shared/trading/positions/api';
import { InputError } from '../../../shared/base/errors';
import { formatMicros, parseSize, parseTyped } from '../../../shared/market/units';
import { carriedFrom, markOf } from '../../../shared/trading/positions/position';
import { cleanPriceOf, instrumentOf, positionsSlice } from '../../../shared/trading/positions/slice';
import { positionsView } from '../../../shared/trading/positions/view';
import { checkCleanPrice, costDoubt, positionDoubt } from '../../../shared/trading/risk/doubts';
import { carryAcrossDays } from '../../core/carry-over';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';

export function positionViewsFeature(station: Station): void {
  station.registry.publishDesk(positionsTopic, {
    view: positionsView,
    revision: (desk) => desk.slice(positionsSlice).revision,
    refreshMs: 1000,
  });
}

export function positionsFeature(core: Core): void {
  carryAcrossDays(
    core,
    (desk) => desk.slice(positionsSlice).carried !== null,
    (previous, { date }) => ({
      kind: 'positionsCarried',
      positions: previous ? carriedFrom(previous, date) : [],
      cancelled: [...(previous?.slice(positionsSlice).cancelled ?? [])],
    }),
  );

  core.registry.act(enterOpeningPosition, async ({ isin, ...typed }, context) => {
    const desk = requireDesk(context);
    const instrument = instrumentOf(desk, isin);
    if (!instrument) throw new InputError(`${isin} is not on the instrument list`);
    if (instrument.maturity <= desk.date) throw new InputError(`${instrument.description} has matured`);
    const nominal = parseSize(typed.nominal, 'Nominal');
    const price = nominal === 0 ? 0 : parseTyped(typed.price, 'Average price');
    if (nominal !== 0) checkCleanPrice(price);
    const { limits } = core.facts;
    const mark = markOf(desk, isin);
    askAbout(
      context,
      positionDoubt(limits, instrument, nominal),
      mark && nominal !== 0 ? costDoubt(price, cleanPriceOf(desk, isin, mark.quoted)) : null,
    );
    const body = { isin, nominal: formatMicros(nominal), price: formatMicros(price) };
    await core.logWriter.append(core.author, { kind: 'openingPosition', from: desk.date, body });
  });
}
