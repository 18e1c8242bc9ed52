import { listingsService } from './listings/service';
import type { ServiceFactory } from './service';

export const SERVICES: readonly ServiceFactory[] = [listingsService];
