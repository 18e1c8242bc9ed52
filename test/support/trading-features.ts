import { alertWatchFeature } from '../../src/main/alerts/watch';
import { controlsFeature } from '../../src/main/controls/feature';
import { deskCommandsFeature } from '../../src/main/desk/commands';
import { deskStatusFeature } from '../../src/main/desk/status';
import { deskViewsFeature } from '../../src/main/desk/views';
import { clockDriftFeature, linkHealthFeature } from '../../src/main/links/health';
import { positionsFeature } from '../../src/main/positions/feature';
import { automaticQuotingFeature } from '../../src/main/quoting/feature';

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
