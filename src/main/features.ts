import type { Feature } from './core/core';
import type { Station } from './core/station';
import { deskCommandsFeature } from './desk/commands';
import { capEstimatesFeature } from './desk/estimates';
import { deskStatusFeature } from './desk/status';
import { deskViewsFeature } from './desk/views';

/** These need only a folder of records, so they also serve a review without a venue. */
export const STATION_FEATURES: readonly ((station: Station) => void | Promise<void>)[] = [deskViewsFeature];

export const LIVE_FEATURES: readonly Feature[] = [
  ...STATION_FEATURES,
  deskCommandsFeature,
  capEstimatesFeature,
  deskStatusFeature,
];
