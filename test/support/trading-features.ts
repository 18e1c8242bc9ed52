import { alertWatchFeature } from '../../src/main/compliance/alerts/watch';
import { controlsFeature } from '../../src/main/trading/risk/feature';
import { deskCommandsFeature } from '../../src/main/trading/desk/commands';
import { deskStatusFeature } from '../../src/main/trading/desk/status';
import { deskViewsFeature } from '../../src/main/trading/desk/views';
import { clockDriftFeature, linkHealthFeature } from '../../src/main/trading/links/health';
import { positionsFeature } from '../../src/main/trading/positions/feature';
import { automaticQuotingFeature } from '../../src/main/trading/quoting/feature';

/** The features that trade and watch the link. None starts a thread, so a restart is cheap. */
export const TRADING_FEATURES = [
  deskViewsFeature,
  linkHealthFeature,
  alertWatchFeature,
  controlsFeature,
  deskCommandsFeature,
  deskStatusFeature,
  clockDriftFeature,
  positionsFeature,
  automaticQuotingFeature,
];
