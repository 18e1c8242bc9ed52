// The pre-trade controls. They are checks of the command gate, so no flow, manual or automatic, goes round them.
import { controlsTopic, liftFillStop, LIMIT_REFUSAL, previewLimits } from '../../../shared/trading/risk/api';
import { breachesOf, selfCross } from '../../../shared/trading/risk/breaches';
import { breakerWarning } from '../../../shared/trading/risk/breaker-warning';
import { fillStopDue } from '../../../shared/trading/risk/fill-stop';
import { legsOf, type Leg } from '../../../shared/trading/risk/legs';
import { limitsSetting, type Limits } from '../../../shared/trading/risk/limits';
import { controlsSlice } from '../../../shared/trading/risk/slice';
import { controlsView } from '../../../shared/trading/risk/view';
import type { Desk } from '../../../shared/desk/desk';
import type { LocalEvent } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { parseSize, parseTyped } from '../../../shared/market/units';
import { COMMAND_KINDS } from '../../../shared/protocol/commands';
import { carryAcrossDays } from '../../core/carry-over';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';
import { guardRestingQuotes, quotesStoppedBy } from './guard';
import { recordFirmLimits, setLimits } from './set-limits';
import type { MessageRate } from './message-rate';
import { bookSideOf } from '../../../shared/protocol/fields';
import { limitDoubts } from '../../../shared/trading/risk/doubts';
import type { Check } from '../../core/command-gate';
import type { FirmDatabase } from '../../core/firm-database';
import { SYSTEM_ACCOUNT } from '../../storage/firm-log/author';
import { authorisations } from './people-checks';

function breachWords(desk: Desk, limits: Limits, legs: Leg[]): string[] {
  return [...new Set(legs.flatMap((leg) => breachesOf(desk, limits, leg, legs)).map(({ words }) => words))];
}

export function limitsCheck(core: Core, rate: MessageRate): Check {
  // A later check may still refuse the command, so its override waits until the command itself is recorded.
  const overrides = new Map<string, LocalEvent>();

  core.recorder.recorded.on((event) => {
    if (!COMMAND_KINDS.has(event.kind) || !('requestId' in event) || !event.requestId) return;
    rate.note();
    const override = overrides.get(event.requestId);
    overrides.delete(event.requestId);
    if (override) core.recorder.record(override);
  });
  const authorise = authorisations(core);
  return (command, desk, override) => {
    const legs = legsOf(command, desk);
    if (!legs[0]) return null;
    // The limits that somebody chose are in what is lost, and no reason overrides that.
    if (core.firmLog.fault) return `No limits are in force. ${core.firmLog.fault}`;
    const [crossing] = legs.flatMap((leg) => selfCross(desk, leg) ?? []);
    if (crossing) return crossing;

    const limits = core.facts.limits;
    const breaches = breachWords(desk, limits, legs);
    if (rate.lastSecond() >= rate.limit)
      breaches.push(`the limit of ${rate.limit} messages a second is reached`);
    if (breaches.length === 0) return null;
    const reason = override?.trim();
    if (!reason || command.algorithm !== null) return LIMIT_REFUSAL + breaches.join('; ');
    const { connection } = core.facts;
    const authorised =
      connection && limits.overrideNeeds === 'authorisation' ? authorise(desk, legs, breaches, reason) : {};
    if ('lacking' in authorised) return `${LIMIT_REFUSAL}${breaches.join('; ')}. ${authorised.lacking}`;
    const { requestId: commandId, trader } = command;
    overrides.set(commandId, {
      kind: 'limitOverridden',
      commandId,
      isin: legs[0].isin,
      limits: breaches,
      reason,
      trader,
      account: connection?.login ?? SYSTEM_ACCOUNT,
      ...authorised,
    });
    return null;
  };
}

function stopAfterRepeatedFills(core: Core): void {
  const { recorder, registry } = core;
  carryAcrossDays(
    core,
    (desk) => desk.slice(controlsSlice).carried,
    (previous) => ({
      kind: 'fillStopsCarried',
      stops: [...(previous?.slice(controlsSlice).stops.values() ?? [])],
    }),
  );
  // Several fills of one message are folded before the stop that the first of them called for.
  const unrecorded = new Set<string | null>();
  recorder.recorded.on((event) => {
    if (event.kind === 'fillStop') unrecorded.delete(event.isin);
    if (event.kind !== 'fill' || !core.desk) return;
    const stop = fillStopDue(core.desk, core.facts.limits, event.isin);
    if (!stop || unrecorded.has(stop.isin)) return;
    unrecorded.add(stop.isin);
    recorder.record({ kind: 'fillStop', ...stop });
  });
  registry.act(liftFillStop, ({ isin }, context) => {
    if (!requireDesk(context).slice(controlsSlice).stops.has(isin))
      throw new InputError('There is no such stop');
    recorder.record({ kind: 'fillStopLifted', isin, trader: core.trader });
  });
}

export function controlsFeature(core: Core, { database }: { database: FirmDatabase }): void {
  core.offer(limitsSetting, {
    get: () => core.facts.limits,
    set: (input, context) => setLimits(core, database, input, context),
  });
  recordFirmLimits(core);
  core.askBeforeSaving(limitsSetting, (limits) => [
    ...limitDoubts(limits, core.facts.limits),
    core.desk && quotesStoppedBy(core.desk, limits),
  ]);
  stopAfterRepeatedFills(core);
  guardRestingQuotes(core);
}

export function controlViewsFeature(station: Station): void {
  const { registry } = station;
  station.offer(limitsSetting, {
    get: () => station.facts.limits,
    set() {
      throw new InputError('The records under review are never changed');
    },
  });
  registry.publishDesk(controlsTopic, {
    view: controlsView,
    revision: (desk) => `${desk.slice(controlsSlice).log.length} ${desk.slice(controlsSlice).stops.size}`,
  });
  registry.serve(previewLimits, ({ isin, quoteId, legs: typed }, context) => {
    const desk = requireDesk(context);
    const legs = typed.map(({ side, price, size }) => ({
      isin,
      quoteId,
      side: bookSideOf(side),
      price: price.trim() ? parseTyped(price, 'Price') : null,
      size: parseSize(size, 'Size'),
    }));
    const crossings = legs.flatMap((leg) => selfCross(desk, leg) ?? []);
    const breaches = breachWords(desk, station.facts.limits, legs).map((words) => LIMIT_REFUSAL + words);
    const warnings = legs.flatMap((leg) => breakerWarning(desk, leg) ?? []);
    return { breaches: [...crossings, ...breaches], warnings };
  });
}
