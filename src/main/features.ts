import type { Feature } from './core/core';
import type { Station } from './core/station';
import { controlsFeature, controlViewsFeature } from './controls/feature';
import { deskCommandsFeature } from './desk/commands';
import { capEstimatesFeature } from './desk/estimates';
import { deskStatusFeature } from './desk/status';
import { verdictsFeature } from './desk/verdicts';
import { deskViewsFeature } from './desk/views';
import { positionsFeature, positionViewsFeature } from './positions/feature';
import { certificationFeature } from './quoting/certification';
import { automaticQuotingFeature, automaticViewsFeature } from './quoting/feature';
import { priceFeedFeature } from './quoting/price-feed';
import { replayFeature } from './replay/feature';
import { cancellationFeature } from './trades/cancellation';
import { noticeExemptionsFeature, drillsFeature } from './trades/notices';
import { settlementFeature } from './trades/settlement';
import { tradeViewsFeature } from './trades/views';

/** These need only a folder of records, so they also serve a review without a venue. */
export const STATION_FEATURES: readonly ((station: Station) => void | Promise<void>)[] = [
  controlViewsFeature,
  deskViewsFeature,
  positionViewsFeature,
  automaticViewsFeature,
  replayFeature,
  tradeViewsFeature,
];

export const LIVE_FEATURES: readonly Feature[] = [
  ...STATION_FEATURES,
  controlsFeature,
  deskCommandsFeature,
  capEstimatesFeature,
  deskStatusFeature,
  verdictsFeature,
  positionsFeature,
  certificationFeature,
  automaticQuotingFeature,
  priceFeedFeature,
  cancellationFeature,
  noticeExemptionsFeature,
  drillsFeature,
  settlementFeature,
];
