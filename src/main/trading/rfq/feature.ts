// Requests for quote, clicks and registrations, from the screen to the command gate.
import { requestChoicesTopic, sendRequest, type RequestChoices } from '../../../shared/trading/rfq/api';
import type { Desk } from '../../../shared/desk/desk';
import { haltOf } from '../../../shared/trading/halts/slice';
import { acceptsOrders, PHASE_NAMES } from '../../../shared/market/phases';
import { formatMicros } from '../../../shared/market/units';
import { PERMISSIONS, ROLE_NAMES, roleFault, ROLES, type Roles } from '../../../shared/protocol/roles';
import { rolesSetting } from '../../../shared/trading/orders/settings';
import {
  isRequestCommand,
  registrationSizes,
  requestFault,
  type Standing,
  requestRulesOf,
} from '../../../shared/trading/rfq/rules';
import { settlementSlice } from '../../../shared/trading/post-trade/settlement/slice';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import { readRequestDraft } from './drafts';
import { guardOfferedTerms } from './guard';
import type { Check } from '../../core/command-gate';

function standingOf(desk: Desk, roles: Roles): Standing {
  const { nowUs, phase } = desk.state;
  return {
    nowUs,
    roles,
    listingOf: (isin) => desk.terms.get(isin)?.listing,
    tradingFault(isin) {
      if (!acceptsOrders(phase)) return `Nothing trades in the ${PHASE_NAMES[phase]} phase`;
      return haltOf(desk, isin) ? `${desk.describe(isin)} is halted` : null;
    },
  };
}

/** The venue's list gives a role by name. Where it gives none, the venue judges the request. */
function mayByName(roleName: string, action: 'quotes' | 'orders'): boolean {
  const role = ROLES.find((it) => ROLE_NAMES[it] === roleName);
  return !role || PERMISSIONS[role][action];
}

function choicesOf(desk: Desk, roles: Roles): RequestChoices {
  const instruments = [...desk.terms.values()]
    .filter(({ listing }) => !roleFault(roles, listing.instrument.class, 'orders'))
    .map(({ listing }) => {
      const { isin, quotedIn } = listing;
      const { min, max } = registrationSizes(listing);
      return {
        isin,
        description: desk.describe(isin),
        quotedIn,
        minSize: formatMicros(min),
        maxSize: formatMicros(max),
        rules: requestRulesOf(listing),
      };
    });
  const participants = desk
    .slice(settlementSlice)
    .participants.filter(
      ({ participant, role }) => participant !== desk.state.participant && mayByName(role, 'orders'),
    )
    .map(({ participant, name, role }) => ({ participant, name, dealer: mayByName(role, 'quotes') }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  return { instruments, participants };
}

export function requestCheck({ settings }: Core): Check {
  return (command, desk) =>
    isRequestCommand(command)
      ? requestFault(standingOf(desk, settings.get(rolesSetting).roles), command)
      : null;
}

export function requestsFeature(core: Core): void {
  const { registry, gate } = core;
  const roles = (): Roles => core.settings.get(rolesSetting).roles;
  registry.act(sendRequest, ({ draft, override }, context) =>
    gate.submit(readRequestDraft(requireDesk(context), draft, core.trader), override),
  );
  registry.publish(requestChoicesTopic, {
    view: ({ desk }) => desk && choicesOf(desk, roles()),
    refreshMs: 1000,
  });
  guardOfferedTerms(core);
}
