import { InputError } from '../../shared/base/errors';
import type { ServiceFactory } from '../service';

/** Lists the markets and instruments that a user adds to the terminal during the day. */
export const listingsService: ServiceFactory = (venue) => ({
  controls: {
    listInstruments(_participant, { instruments, markets = [] }) {
      const faults = markets.flatMap((rulebook) => venue.addMarket(rulebook) ?? []);
      for (const instrument of instruments) {
        try {
          venue.list(instrument);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          faults.push(`${instrument.isin} cannot be listed: ${error.message}`);
        }
      }
      return faults[0] ?? null;
    },
  },
});
