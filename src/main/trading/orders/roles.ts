// The firm's role in each class: it limits what can be sent, and the practice venue is told of it.
import { sum } from '../../../shared/base/collections';
import { permissionsTopic, type PermissionsView } from '../../../shared/trading/orders/api';
import type { Desk } from '../../../shared/desk/desk';
import { midPriceTerms } from '../../../shared/protocol/mid-price';
import {
  commandRoleFault,
  PERMISSIONS,
  quoteRoleFault,
  roleIn,
  type Roles,
} from '../../../shared/protocol/roles';
import { rolesSetting } from '../../../shared/trading/orders/settings';
import { type Doubt } from '../../../shared/trading/risk/doubts';
import { intendedQuotes } from '../../../shared/views/adjust';
import type { Core } from '../../core/core';
import type { Check } from '../../core/command-gate';

function permissionsView(desk: Desk | null, isin: string, roles: Roles): PermissionsView | null {
  const listing = desk?.terms.get(isin)?.listing;
  if (!listing) return null;
  const role = roleIn(roles, listing.instrument.class);
  return { role, ...PERMISSIONS[role], midOrders: midPriceTerms(listing) !== null };
}

export function roleCheck({ settings }: Core): Check {
  return (command, desk) => {
    const listing = 'isin' in command && command.isin ? desk.terms.get(command.isin)?.listing : undefined;
    return listing
      ? commandRoleFault(settings.get(rolesSetting).roles, listing.instrument.class, command)
      : null;
  };
}

function quotesForbiddenBy(desk: Desk | null, roles: Roles): Doubt | null {
  const count = sum(desk?.terms ?? [], ([isin, { listing }]) => {
    const quotes = desk ? intendedQuotes(desk, isin) : [];
    return quotes.filter((it) => quoteRoleFault(roles, listing.instrument.class, it.marketMaking)).length;
  });
  if (count === 0) return null;
  const quotes = count === 1 ? '1 live quote' : `${count} live quotes`;
  return { words: `These roles do not allow ${quotes}, which the venue may then remove.` };
}

export function rolesFeature(core: Core): void {
  const roles = (): Roles => core.settings.get(rolesSetting).roles;
  core.offer(rolesSetting);
  core.askBeforeSaving(rolesSetting, (next) => [quotesForbiddenBy(core.desk, next.roles)]);
  core.registry.publish(permissionsTopic, {
    view: ({ desk }, isin) => permissionsView(desk, isin, roles()),
    revision: ({ desk }, isin) => desk?.terms.has(isin) && roles(),
  });

  if (core.mode !== 'practice') return;
  const tellVenue = (): void => void core.session.control({ action: 'setRoles', roles: roles() });
  core.recorder.recorded.on((event) => {
    if (event.kind === 'snapshot') tellVenue();
  });
  core.onClose(
    core.settings.changed.on(({ setting }) => (setting.name === rolesSetting.name ? tellVenue() : undefined)),
  );
}
