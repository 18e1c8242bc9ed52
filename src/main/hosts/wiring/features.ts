import type { Core } from '../../core/core';
import type { Station } from '../../core/station';
import { alertSignalFeature, alertsViewFeature } from '../../compliance/alerts/views';
import { alertWatchFeature } from '../../compliance/alerts/watch';
import { controlsFeature, controlViewsFeature } from '../../trading/risk/feature';
import { deskCommandsFeature } from '../../trading/desk/commands';
import { appetiteFeature } from '../../compliance/forecast/appetite';
import { capEstimatesFeature } from '../../compliance/forecast/estimates';
import { sheetCommandsFeature } from '../../trading/desk/sheet-commands';
import { deskStatusFeature } from '../../trading/desk/status';
import { verdictsFeature } from '../../compliance/forecast/verdicts';
import { deskViewsFeature } from '../../trading/desk/views';
import { clockDriftFeature, linkHealthFeature } from '../../trading/links/health';
import { trafficFeature } from '../../trading/links/traffic';
import { profilesFeature } from '../../trading/links/profiles';
import { greyMarketFeature } from '../../trading/orders/grey-market';
import { orderCommandsFeature, orderViewsFeature } from '../../trading/orders/orders';
import { rolesFeature } from '../../trading/orders/roles';
import { monthCarryFeature } from '../../compliance/standings/carry';
import { exemptionsFeature } from '../../compliance/exemptions/exemptions';
import { importViewsFeature } from '../../compliance/imports/views';
import { peerEditsFeature } from '../../compliance/standings/peer-edits';
import { periodsViewsFeature } from '../../compliance/standings/views';
import { positionsFeature, positionViewsFeature } from '../../trading/positions/feature';
import { certificationFeature } from '../../trading/quoting/certification';
import { automaticQuotingFeature, automaticViewsFeature } from '../../trading/quoting/feature';
import { priceFeedFeature } from '../../trading/quoting/price-feed';
import { archiveFeature } from '../../audit/records/archive';
import { sendingFeature } from '../../audit/database/feature';
import { recordsFeature } from '../../audit/records/feature';
import { replayFeature } from '../../audit/replay/feature';
import { requestsFeature } from '../../trading/rfq/feature';
import { requestViewsFeature } from '../../trading/rfq/views';
import { ruleChangesFeature } from '../../compliance/rule-changes/changes';
import { rulesViewsFeature } from '../../compliance/rule-changes/views';
import { cancellationFeature } from '../../trading/post-trade/cancellation';
import { noticeExemptionsFeature, drillsFeature } from '../../compliance/exemptions/notices';
import { settlementFeature } from '../../trading/post-trade/settlement';
import { tradeViewsFeature } from '../../trading/post-trade/views';
import { feesFeature } from '../../compliance/costs/fees';
import { costViewsFeature } from '../../compliance/costs/views';
import { whyFeature } from '../../compliance/explain/feature';
import type { Services, StationServices } from './services';
import { ownersFeature, ownerViewsFeature } from '../../trading/owners/feature';
import { peopleFeature } from '../../audit/people/feature';
import { supervisionFeature } from '../../compliance/supervision/feature';
import { workstationReportFeature } from '../../compliance/supervision/reporter';
import { notificationsFeature } from '../../audit/notifications/feature';

export type Feature = (core: Core, services: Services) => void | Promise<void>;

/** These need only a folder of records, so they also serve a review without a venue. */
export const STATION_FEATURES: readonly ((
  station: Station,
  services: StationServices,
) => void | Promise<void>)[] = [
  alertsViewFeature,
  controlViewsFeature,
  costViewsFeature,
  deskViewsFeature,
  importViewsFeature,
  linkHealthFeature,
  orderViewsFeature,
  ownerViewsFeature,
  peopleFeature,
  periodsViewsFeature,
  positionViewsFeature,
  automaticViewsFeature,
  recordsFeature,
  replayFeature,
  requestViewsFeature,
  rulesViewsFeature,
  supervisionFeature,
  tradeViewsFeature,
  whyFeature,
];

export const LIVE_FEATURES: readonly Feature[] = [
  ...STATION_FEATURES,
  alertSignalFeature,
  alertWatchFeature,
  appetiteFeature,
  controlsFeature,
  deskCommandsFeature,
  capEstimatesFeature,
  sheetCommandsFeature,
  deskStatusFeature,
  verdictsFeature,
  clockDriftFeature,
  trafficFeature,
  profilesFeature,
  greyMarketFeature,
  orderCommandsFeature,
  rolesFeature,
  monthCarryFeature,
  exemptionsFeature,
  peerEditsFeature,
  feesFeature,
  ownersFeature,
  positionsFeature,
  certificationFeature,
  automaticQuotingFeature,
  priceFeedFeature,
  archiveFeature,
  sendingFeature,
  requestsFeature,
  ruleChangesFeature,
  cancellationFeature,
  noticeExemptionsFeature,
  drillsFeature,
  settlementFeature,
  notificationsFeature,
  workstationReportFeature,
];
