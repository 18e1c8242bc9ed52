import type { AlertEvent } from '../compliance/alerts/events';
import type { CancellationEvent } from '../trading/post-trade/cancellation/events';
import type { RiskEvent } from '../trading/risk/events';
import type { LinkEvent } from '../trading/links/events';
import type { DrillEvent } from '../trading/halts/events';
import type { OwnerEvent } from '../trading/owners/facts';
import type { PeriodsEvent } from '../compliance/imports/events';
import type { PositionEvent } from '../trading/positions/events';
import type { QuotingEvent } from '../trading/quoting/events';
import type { RulesEvent } from '../compliance/rule-changes/events';
import type { SettlementEvent } from '../trading/post-trade/settlement/events';
import type { VerdictEvent } from '../compliance/verdicts/events';
import type { SupervisionEvent } from '../compliance/supervision/events';

/** What the features record, each defined beside its rules. */
type FeatureEvent =
  | AlertEvent
  | CancellationEvent
  | RiskEvent
  | LinkEvent
  | DrillEvent
  | OwnerEvent
  | PeriodsEvent
  | PositionEvent
  | QuotingEvent
  | RulesEvent
  | SettlementEvent
  | SupervisionEvent
  | VerdictEvent;

declare module '../desk/events' {
  interface FeatureEvents {
    all: FeatureEvent;
  }
}
