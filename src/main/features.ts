import type { Feature } from './core/core';
import type { Station } from './core/station';
import { deskCommandsFeature } from './desk/commands';
import { capEstimatesFeature } from './desk/estimates';
import { deskStatusFeature } from './desk/status';
import { verdictsFeature } from './desk/verdicts';
import { deskViewsFeature } from './desk/views';
import { replayFeature } from './replay/feature';
import { cancellationFeature } from './trades/cancellation';
import { noticeExemptionsFeature, drillsFeature } from './trades/notices';
import { settlementFeature } from './trades/settlement';
import { tradeViewsFeature } from './trades/views';

/** These need only a folder of records, so they also serve a review without a venue. */
export const STATION_FEATURES: readonly ((station: Station) => void | Promise<void>)[] = [
  deskViewsFeature,
  replayFeature,
  tradeViewsFeature,
];

export const LIVE_FEATURES: readonly Feature[] = [
  ...STATION_FEATURES,
  deskCommandsFeature,
  capEstimatesFeature,
  deskStatusFeature,
  verdictsFeature,
  cancellationFeature,
  noticeExemptionsFeature,
  drillsFeature,
  settlementFeature,
];
