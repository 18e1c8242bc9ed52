// A terminal on a venue: the core, with its services, pre-trade checks and features.
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import { BUILT_IN_RULES } from '../../../shared/rulebook/day-rules';
import { SUMMARIES } from '../../compliance/history/summaries';
import { venueRuleFault } from '../../core/command-checks';
import type { Check } from '../../core/command-gate';
import { Core, type CoreOptions } from '../../core/core';
import { greyMarketCheck } from '../../trading/orders/grey-market';
import { midPriceRuleFault } from '../../trading/orders/orders';
import { roleCheck } from '../../trading/orders/roles';
import { certificationCheck } from '../../trading/quoting/certification';
import { requestCheck } from '../../trading/rfq/feature';
import { limitsCheck } from '../../trading/risk/feature';
import { LIVE_FEATURES, type Feature } from './features';
import { terminalServices, type Services } from './services';
import { personCheck } from '../../trading/risk/people-checks';

export interface TerminalOptions extends Omit<CoreOptions, 'summaries' | 'wire'> {
  features?: readonly Feature[];
  checks?: (core: Core, services: Services) => Check[];
  /** Once the records are locked, and before the desk is restored. */
  onLocked?: (core: Core, services: Services) => void;
  /** The rules before the firm's own changes. */
  library?: RuleLibrary;
}

/** The venue's rules come before the firm's limits, since a person may override only the limits. */
function preTradeChecks(core: Core, { messageRate }: Services): Check[] {
  return [
    personCheck(core),
    requestCheck(core),
    roleCheck(core),
    midPriceRuleFault,
    greyMarketCheck,
    venueRuleFault,
    limitsCheck(core, messageRate),
    certificationCheck(core),
  ];
}

export function openTerminal({
  features = LIVE_FEATURES,
  checks = preTradeChecks,
  library = BUILT_IN_RULES,
  onLocked,
  ...options
}: TerminalOptions): Promise<Core> {
  return Core.open({
    ...options,
    summaries: SUMMARIES,
    wire(core) {
      const services = terminalServices(core, library);
      onLocked?.(core, services);
      return {
        checks: checks(core, services),
        library: (date) => core.facts.library(date, library),
        async start() {
          for (const feature of features) await feature(core, services);
        },
      };
    },
  });
}
