import { alertsSlice } from '../alerts/slice';
import { cancellationsSlice } from '../cancellation/slice';
import { controlsSlice } from '../controls/slice';
import { haltsSlice } from '../halts/slice';
import { linksSlice } from '../links/slice';
import { noticesSlice } from '../notices/slice';
import { ordersSlice } from '../orders/slice';
import { activitySlice } from '../periods/activity';
import { fillInSlice } from '../periods/fill-in-slice';
import { outagesSlice } from '../periods/outages';
import { positionsSlice } from '../positions/slice';
import { quotingSlice } from '../quoting/slice';
import { requestsSlice } from '../requests/slice';
import { settlementSlice } from '../settlement/slice';
import { verdictsSlice } from '../verdicts/verdict';
import type { Slice } from './slice';

export const SLICES: readonly Slice<unknown>[] = [
  alertsSlice,
  cancellationsSlice,
  controlsSlice,
  haltsSlice,
  linksSlice,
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
