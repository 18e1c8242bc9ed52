import { startDrill } from '../../../shared/trading/halts/api';
import { InputError } from '../../../shared/base/errors';
import { drillFault } from '../../../shared/trading/halts/drills';
import { exemptionsOf } from '../../../shared/trading/halts/notice-exemptions';
import { noticesSlice } from '../../../shared/trading/halts/notices-slice';
import type { Core } from '../../core/core';
import { exemptionRaiser } from './exemptions';
import { requireDesk } from '../../core/registry';

/** A notice's exemption is an ordinary fact, so that the month, the quarter and every report take it in. */
export function noticeExemptionsFeature(core: Core): void {
  const raise = exemptionRaiser(core);
  core.recorder.recorded.on(({ kind }) => {
    const { desk } = core;
    // A snapshot follows every logon, and makes up for a crash between a notice and its exemption.
    if (!desk || (kind !== 'notice' && kind !== 'snapshot')) return;
    for (const notice of desk.slice(noticesSlice).notices)
      for (const step of exemptionsOf(desk, notice)) raise(step, 'venue');
  });
}

export function drillsFeature(core: Core): void {
  core.registry.act(startDrill, ({ drill, isin }, context) => {
    const desk = requireDesk(context);
    if (core.mode !== 'practice') throw new InputError('Drills run only on the practice venue');
    const fault = drillFault(drill, desk.state.phase);
    if (fault) throw new InputError(fault);
    if (isin && !desk.terms.has(isin)) throw new InputError(`${isin} does not trade on ${desk.date}`);
    if (!core.session.control({ action: 'drill', drill, isin })) {
      throw new InputError('No practice venue is connected');
    }
    core.recorder.record({ kind: 'drillStarted', drill, isin, trader: core.trader });
  });
}
