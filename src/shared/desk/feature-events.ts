/** What the features record, each defined beside its rules. */
export type FeatureEvent = never;
