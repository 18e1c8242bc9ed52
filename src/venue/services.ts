import { cancellationService } from './cancellation/service';
import { drillsService } from './drills/service';
import { listingsService } from './listings/service';
import { greyMarketService } from './orders/grey-market-service';
import { midPriceService } from './orders/mid-price-service';
import { rolesService } from './orders/roles-service';
import { simulatedStrikersService } from './orders/strikers-service';
import { requestsService } from './requests/service';
import { settlementService } from './settlement/service';
import { supervisionService } from './supervision/service';
import type { ServiceFactory } from './service';

export const SERVICES: readonly ServiceFactory[] = [
  cancellationService,
  drillsService,
  listingsService,
  greyMarketService,
  midPriceService,
  rolesService,
  simulatedStrikersService,
  requestsService,
  settlementService,
  supervisionService,
];
