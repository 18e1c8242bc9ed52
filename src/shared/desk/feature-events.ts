import type { AlertEvent } from '../alerts/events';
import type { CancellationEvent } from '../cancellation/events';
import type { ControlEvent } from '../controls/events';
import type { LinkEvent } from '../links/events';
import type { DrillEvent } from '../notices/events';
import type { PeriodsEvent } from '../periods/events';
import type { PositionEvent } from '../positions/events';
import type { QuotingEvent } from '../quoting/events';
import type { RulesEvent } from '../rules/events';
import type { SettlementEvent } from '../settlement/events';
import type { VerdictEvent } from '../verdicts/events';

/** What the features record, each defined beside its rules. */
export type FeatureEvent =
  | AlertEvent
  | CancellationEvent
  | ControlEvent
  | LinkEvent
  | DrillEvent
  | PeriodsEvent
  | PositionEvent
  | QuotingEvent
  | RulesEvent
  | SettlementEvent
  | VerdictEvent;
