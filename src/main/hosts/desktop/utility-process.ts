import { utilityProcess } from 'electron';
import type { VenueChild } from '../practice/venue-process';

export function forkUtility(script: string): VenueChild {
  return utilityProcess.fork(script, [], { serviceName: 'Bestfive practice venue' });
}
