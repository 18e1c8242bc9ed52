import type { CancellationEvent } from '../cancellation/events';

/** What the features record, each defined beside its rules. */
export type FeatureEvent = CancellationEvent;
