import { setFlagsFromString } from 'node:v8';

let done = false;

/**
 * Call it before folding a day. The first book and quote of each instrument all outlive a collection, from which V8
 * concludes that every later one belongs in the old heap. That heap then fills with garbage, and takes long pauses.
 * Not done at the start of the process, since Node compiles its own modules afresh once a flag has changed.
 */
export function keepEventsYoung(): void {
  if (!done) setFlagsFromString('--no-allocation-site-pretenuring');
  done = true;
}
