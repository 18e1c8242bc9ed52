import { listingsService } from './listings/service';
import { greyMarketService } from './orders/grey-market-service';
import { midPriceService } from './orders/mid-price-service';
import { rolesService } from './orders/roles-service';
import { simulatedStrikersService } from './orders/strikers-service';
import type { ServiceFactory } from './service';

export const SERVICES: readonly ServiceFactory[] = [
  listingsService,
  greyMarketService,
  midPriceService,
  rolesService,
  simulatedStrikersService,
];
