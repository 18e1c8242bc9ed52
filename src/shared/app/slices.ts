import { factsSeenSlice } from '../audit/firm-log/day-events';
import { alertsSlice } from '../compliance/alerts/slice';
import { cancellationsSlice } from '../trading/post-trade/cancellation/slice';
import { controlsSlice } from '../trading/risk/slice';
import { haltsSlice } from '../trading/halts/slice';
import { linksSlice } from '../trading/links/slice';
import { noticesSlice } from '../trading/halts/notices-slice';
import { ordersSlice } from '../trading/orders/slice';
import { activitySlice } from '../compliance/conduct/activity';
import { outagesSlice } from '../compliance/exemptions/outages';
import { positionsSlice } from '../trading/positions/slice';
import { quotingSlice } from '../trading/quoting/slice';
import { requestsSlice } from '../trading/rfq/slice';
import { settlementSlice } from '../trading/post-trade/settlement/slice';
import { verdictsSlice } from '../compliance/verdicts/verdict';
import type { Slice } from '../desk/slice';
import { fillInSlice } from '../desk/fill-in-slice';
import { midsSlice } from '../trading/costs/slice';

export const SLICES: readonly Slice<unknown>[] = [
  alertsSlice,
  cancellationsSlice,
  controlsSlice,
  factsSeenSlice,
  haltsSlice,
  linksSlice,
  midsSlice,
  noticesSlice,
  ordersSlice,
  activitySlice,
  fillInSlice,
  outagesSlice,
  positionsSlice,
  quotingSlice,
  requestsSlice,
  settlementSlice,
  verdictsSlice,
];
