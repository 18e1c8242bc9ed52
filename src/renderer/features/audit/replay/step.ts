import { controlReplay } from '../../../../shared/audit/replay/api';
import { act } from '../../../shell';
import { Store } from '../../../ui';

/** Whether a step also stops at each update of the book. */
export const stepsMarketData = new Store(false);

export function step(by: 1 | -1): Promise<unknown> {
  return act(controlReplay, { action: 'step', by, marketData: stepsMarketData.get() });
}
