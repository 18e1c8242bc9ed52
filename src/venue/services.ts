import type { ServiceFactory } from './service';

export const SERVICES: readonly ServiceFactory[] = [];
