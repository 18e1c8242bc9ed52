// The simulated participants. Each has the same role in every class.
import type { Role } from '../../shared/protocol/roles';
import { DEALERS } from './habits';

export const TAKERS = ['TAKER1', 'TAKER2', 'TAKER3', 'TAKER4'];
export const LIQUIDITY_PROVIDER = 'PROVIDER1';
export const MID_PRICE_ONLY = 'MIDPRICE1';

export const SIMULATED_ROLES: ReadonlyMap<string, Role> = new Map<string, Role>([
  ...DEALERS.map((dealer) => [dealer, 'marketMaker'] as const),
  ...TAKERS.map((taker) => [taker, 'priceTaker'] as const),
  [LIQUIDITY_PROVIDER, 'liquidityProvider'],
  [MID_PRICE_ONLY, 'midPriceOnly'],
]);
