import type { Feature } from './core/core';
import type { Station } from './core/station';
import { alertSignalFeature, alertsViewFeature } from './alerts/views';
import { alertWatchFeature } from './alerts/watch';
import { controlsFeature, controlViewsFeature } from './controls/feature';
import { deskCommandsFeature } from './desk/commands';
import { capEstimatesFeature } from './desk/estimates';
import { sheetCommandsFeature } from './desk/sheet-commands';
import { deskStatusFeature } from './desk/status';
import { verdictsFeature } from './desk/verdicts';
import { deskViewsFeature } from './desk/views';
import { clockDriftFeature, linkHealthFeature } from './links/health';
import { profilesFeature } from './links/profiles';
import { greyMarketFeature } from './orders/grey-market';
import { orderCommandsFeature, orderViewsFeature } from './orders/orders';
import { rolesFeature } from './orders/roles';
import { monthCarryFeature } from './periods/carry';
import { exemptionsFeature } from './periods/exemptions';
import { fillInFeature } from './periods/fill-in';
import { periodsViewsFeature } from './periods/views';
import { positionsFeature, positionViewsFeature } from './positions/feature';
import { certificationFeature } from './quoting/certification';
import { automaticQuotingFeature, automaticViewsFeature } from './quoting/feature';
import { priceFeedFeature } from './quoting/price-feed';
import { archiveFeature, recordsFeature } from './records/feature';
import { replayFeature } from './replay/feature';
import { requestsFeature } from './requests/feature';
import { requestViewsFeature } from './requests/views';
import { ruleChangesFeature } from './rules/changes';
import { rulesViewsFeature } from './rules/views';
import { cancellationFeature } from './trades/cancellation';
import { noticeExemptionsFeature, drillsFeature } from './trades/notices';
import { settlementFeature } from './trades/settlement';
import { tradeViewsFeature } from './trades/views';
import { whyFeature } from './why/feature';

/** These need only a folder of records, so they also serve a review without a venue. */
export const STATION_FEATURES: readonly ((station: Station) => void | Promise<void>)[] = [
  alertsViewFeature,
  controlViewsFeature,
  deskViewsFeature,
  linkHealthFeature,
  orderViewsFeature,
  periodsViewsFeature,
  positionViewsFeature,
  automaticViewsFeature,
  recordsFeature,
  replayFeature,
  requestViewsFeature,
  rulesViewsFeature,
  tradeViewsFeature,
  whyFeature,
];

export const LIVE_FEATURES: readonly Feature[] = [
  ...STATION_FEATURES,
  alertSignalFeature,
  alertWatchFeature,
  controlsFeature,
  deskCommandsFeature,
  capEstimatesFeature,
  sheetCommandsFeature,
  deskStatusFeature,
  verdictsFeature,
  clockDriftFeature,
  profilesFeature,
  greyMarketFeature,
  orderCommandsFeature,
  rolesFeature,
  monthCarryFeature,
  exemptionsFeature,
  fillInFeature,
  positionsFeature,
  certificationFeature,
  automaticQuotingFeature,
  priceFeedFeature,
  archiveFeature,
  requestsFeature,
  ruleChangesFeature,
  cancellationFeature,
  noticeExemptionsFeature,
  drillsFeature,
  settlementFeature,
];
