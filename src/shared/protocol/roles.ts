// The four roles. A participant has one for each class of instrument.
import { z } from 'zod';
import { instrumentClassSchema, type InstrumentClass } from '../market/instrument';
import type { Command } from './commands';

export const ROLES = ['marketMaker', 'liquidityProvider', 'priceTaker', 'midPriceOnly'] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_NAMES: Record<Role, string> = {
  marketMaker: 'Market maker',
  liquidityProvider: 'Liquidity provider',
  priceTaker: 'Price taker',
  midPriceOnly: 'Mid-price-only participant',
};

/** In a class that is not named, the firm is a market maker. */
export const rolesSchema = z.partialRecord(instrumentClassSchema, z.enum(ROLES));
export type Roles = z.infer<typeof rolesSchema>;

export function roleIn(roles: Roles, instrumentClass: InstrumentClass): Role {
  return roles[instrumentClass] ?? 'marketMaker';
}

/** Every role may send mid-price orders, and take back what it has in the market. */
export interface Permissions {
  quotes: boolean;
  /** May flag a quote as market making. */
  marketMaking: boolean;
  orders: boolean;
}

export const PERMISSIONS: Record<Role, Permissions> = {
  marketMaker: { quotes: true, marketMaking: true, orders: true },
  liquidityProvider: { quotes: true, marketMaking: false, orders: true },
  priceTaker: { quotes: false, marketMaking: false, orders: true },
  midPriceOnly: { quotes: false, marketMaking: false, orders: false },
};

const ACTION_WORDS: Record<keyof Permissions, string> = {
  quotes: 'quote',
  marketMaking: 'flag a quote as market making',
  orders: 'send orders other than mid-price orders',
};

export function roleFault(
  roles: Roles,
  instrumentClass: InstrumentClass,
  action: keyof Permissions,
): string | null {
  const role = roleIn(roles, instrumentClass);
  if (PERMISSIONS[role][action]) return null;
  return `The firm is a ${ROLE_NAMES[role].toLowerCase()} in ${instrumentClass}, and may not ${ACTION_WORDS[action]}`;
}

export function quoteRoleFault(
  roles: Roles,
  instrumentClass: InstrumentClass,
  marketMaking: boolean,
): string | null {
  const fault = roleFault(roles, instrumentClass, 'quotes');
  return fault ?? (marketMaking ? roleFault(roles, instrumentClass, 'marketMaking') : null);
}

export function commandRoleFault(
  roles: Roles,
  instrumentClass: InstrumentClass,
  command: Command,
): string | null {
  if (command.kind === 'enterQuote') return quoteRoleFault(roles, instrumentClass, command.marketMaking);
  if (command.kind === 'resumeQuote') return roleFault(roles, instrumentClass, 'quotes');
  return command.kind === 'sendOrder' ? roleFault(roles, instrumentClass, 'orders') : null;
}
