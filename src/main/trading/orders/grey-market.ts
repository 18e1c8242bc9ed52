import { ordersSlice } from '../../../shared/trading/orders/slice';
import type { Core } from '../../core/core';
import type { Check } from '../../core/command-gate';

export const greyMarketCheck: Check = (command, desk) => {
  const isin = 'isin' in command ? command.isin : undefined;
  const cancelled = isin !== undefined && desk.slice(ordersSlice).greyMarket.get(isin)?.auctionCancelled;
  return cancelled ? `The auction of ${isin} is cancelled, so it no longer trades` : null;
};

/** Adds an instrument that the venue announces during the day to the day's rules, as tradable but not assigned. */
export function greyMarketFeature(core: Core): void {
  const { recorder } = core;
  recorder.advanced.on((desk) => {
    for (const { instrument } of desk.slice(ordersSlice).greyMarket.values()) {
      const { rules } = desk.state;
      if (recorder.sealed || rules.instruments.some(({ isin }) => isin === instrument.isin)) continue;
      recorder.record({
        kind: 'rulesChanged',
        rules: { ...rules, instruments: [...rules.instruments, { ...instrument, assigned: false }] },
        reason: `The venue listed ${instrument.description} in the grey market`,
      });
    }
  });
}
