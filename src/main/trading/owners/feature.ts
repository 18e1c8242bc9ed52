import { repeatedEvent } from '../../../shared/audit/firm-log/day-events';
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import { firmSetting } from '../../../shared/desk/firm-setting';
import { terminalInstant, formatMinute } from '../../../shared/market/time';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import * as api from '../../../shared/trading/owners/api';
import { OWNER_KINDS } from '../../../shared/trading/owners/facts';
import { ownersView } from '../../../shared/trading/owners/owners';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';

function ownersOn({ facts, trader }: Station, desk: Desk, replay = false): api.OwnersView {
  const { nowUs } = desk.state;
  const known = facts.of(...OWNER_KINDS).filter(({ venueUs }) => !replay || venueUs <= nowUs);
  return ownersView(
    known.map((fact) => ({ ...repeatedEvent(fact), date: fact.from })),
    { date: desk.date, nowUs, trader, trades: (isin) => desk.terms.has(isin) },
  );
}

export function ownerViewsFeature(station: Station): void {
  station.registry.publish(api.ownersTopic, {
    view: ({ desk, client }) => desk && ownersOn(station, desk, client.replay !== null),
    revision: () => station.facts,
    refreshMs: 1000,
  });
}

export function ownersFeature(core: Core): void {
  const { registry, logWriter } = core;
  function requireRegistered(trader: string): void {
    if (!core.settings.get(firmSetting).traders.includes(trader))
      throw new InputError(`${trader} is not among the trader codes in Settings › Firm`);
  }

  registry.act(api.nameOwner, async (body, context) => {
    const desk = requireDesk(context);
    const unknown = body.isins.find((isin) => !desk.state.rules.instruments.some((it) => it.isin === isin));
    if (unknown) throw new InputError(`${unknown} is not on the instrument list`);
    if (body.owner) requireRegistered(body.owner);
    await logWriter.append(core.author, { kind: 'ownerNamed', from: desk.date, body });
  });

  registry.act(api.handOverBonds, async ({ to, until }, context) => {
    const desk = requireDesk(context);
    const { mine, handOvers } = ownersOn(core, desk);
    const untilUs = terminalInstant(desk.date, parseTimeOfDay(until, 'Until'));
    requireRegistered(to);
    if (to === core.trader) throw new InputError('Choose another trader than yourself');
    if (mine.length === 0) throw new InputError('You hold no bonds to hand over');
    if (untilUs <= desk.state.nowUs) throw new InputError(`${formatMinute(untilUs)} has passed`);
    const away = handOvers.findLast(({ from }) => from === to);
    askAbout(context, away && { words: `${to} is away too, until ${formatMinute(away.untilUs)}.` });
    const body = { isins: mine, from: core.trader, to, untilUs };
    await logWriter.append(core.author, { kind: 'bondsHandedOver', from: desk.date, body });
  });

  registry.act(api.takeBackBonds, async (_, context) => {
    const desk = requireDesk(context);
    const given = ownersOn(core, desk).handOvers.filter(({ from }) => from === core.trader);
    if (given.length === 0) throw new InputError('None of your bonds is handed over');
    const body = { isins: [...new Set(given.flatMap(({ isins }) => isins))], by: core.trader };
    await logWriter.append(core.author, { kind: 'bondsTakenBack', from: desk.date, body });
  });
}
