import * as api from '../../../shared/trading/post-trade/api';
import { InputError } from '../../../shared/base/errors';
import { formatMicros, MICROS, parseTyped } from '../../../shared/market/units';
import { indexRatioKey, settlementSlice } from '../../../shared/trading/post-trade/settlement/slice';
import { unsettled } from '../../../shared/trading/post-trade/unsettled';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import { servePhoneTrades } from './phone-trades';

const USUAL_RATIOS = { from: 0.8 * MICROS, to: 2.5 * MICROS };

/** Each day's file holds the trades that are still to settle, so that its list is whole in replay too. */
function carrySettlements(core: Core): void {
  let previous = core.desk;
  core.recorder.recorded.on((event) => {
    if (event.kind !== 'dayOpened') return;
    const { date } = event.rules;
    const settlements = previous ? unsettled(previous).filter((it) => it.settlementDate >= date) : [];
    previous = core.desk;
    if (settlements.length > 0) core.recorder.record({ kind: 'settlementsCarried', settlements });
  });
}

export function settlementFeature(core: Core): void {
  const { registry, recorder } = core;
  carrySettlements(core);

  registry.act(api.enterIndexRatio, ({ isin, settlementDate, indexRatio }, context) => {
    const ratio = parseTyped(indexRatio, 'The index ratio');
    if (ratio <= 0) throw new InputError('The index ratio must be above zero');
    const known = requireDesk(context)
      .slice(settlementSlice)
      .indexRatios.get(indexRatioKey(isin, settlementDate));
    if (known?.from === 'venue')
      throw new InputError(`The venue has given the index ratio: ${known.indexRatio}`);
    if (ratio < USUAL_RATIOS.from || ratio > USUAL_RATIOS.to) {
      const words = `An index ratio of ${formatMicros(ratio)} multiplies the cash by as much. A ratio is usually near 1.`;
      askAbout(context, { words, gross: ratio >= 10 * MICROS });
    }
    const entered = { isin, settlementDate, indexRatio: formatMicros(ratio), trader: core.trader };
    recorder.record({ kind: 'indexRatioEntered', ...entered });
  });

  servePhoneTrades(core);
}
