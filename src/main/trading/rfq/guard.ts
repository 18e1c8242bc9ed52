// Terms that were within the limits when they were offered may not be after a fill. Like a quote, they are withdrawn.
import { restingBreach, type Breach } from '../../../shared/trading/risk/breaches';
import { legsOfRequest } from '../../../shared/trading/risk/legs';
import { controlsSlice } from '../../../shared/trading/risk/slice';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { openRequests, requestsSlice, type Request } from '../../../shared/trading/rfq/slice';
import { canSendQuotes, reaction } from '../risk/reaction';
import type { Core } from '../../core/core';

function breachOf(core: Core, desk: Desk, request: Request): Breach | undefined {
  const limits = core.facts.limits;
  const overridden = desk
    .slice(controlsSlice)
    .log.some((event) => event.kind === 'limitOverridden' && event.commandId === request.commandId);
  return legsOfRequest(request)
    .map((leg) => restingBreach(desk, limits, leg, overridden))
    .find(Boolean);
}

function withdraw(core: Core, { report: { kind, orderId } }: Request, { words }: Breach): void {
  try {
    const command = kind === 'rfq' ? 'withdrawRfqAnswer' : 'withdrawRegistration';
    core.gate.submit({ kind: command, orderId, trader: core.trader, algorithm: null });
    core.warn(`Our terms in ${orderId} are being withdrawn: ${words}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    core.warn(`Our terms in ${orderId} are over a limit and could not be withdrawn: ${error.message}`);
  }
}

export function guardOfferedTerms(core: Core): void {
  const guard = reaction(core, (desk) => {
    if (!canSendQuotes(core)) return;
    const unanswered = [...desk.slice(requestsSlice).unanswered.values()];
    for (const request of openRequests(desk)) {
      const changing = unanswered.some((it) => 'orderId' in it && it.orderId === request.report.orderId);
      const breach = changing ? undefined : breachOf(core, desk, request);
      if (breach) withdraw(core, request, breach);
    }
  });
  const causes = new Set(['fill', 'fillStop', 'tradeCancelled', 'settingChanged', 'rfq', 'registration']);
  core.recorder.recorded.on(({ kind }) => {
    if (causes.has(kind)) guard();
  });
}
