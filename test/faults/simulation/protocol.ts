// What the simulation must know of the link that it runs over.
import type { Rig, RigOptions } from '../../../src/main/hosts/practice/rig';
import type { Random } from '../../../src/venue/random';
import { keepQuotesOnDisconnect, reportsAt } from '../../support/venue-truth';
import { checkAgreement } from './checks';
import type { NetworkFault } from './network';

export interface Protocol {
  gateway?: RigOptions['gateway'];
  networkFaults: NetworkFault[];
  /** Faults that only this protocol can have, each striking once. */
  strikes: Record<string, (random: Random) => void>;
  /** These strike before an episode's other faults, because they need a sound link. */
  openers: Record<string, () => void>;
  checkAgreement(rig: Rig): void;
  /** The venue leaves quotes in the book when the link drops. */
  keepQuotes(rig: Rig): void;
  isResend: (text: string) => boolean;
  commandIn(text: string): { kind: string; requestId: string } | null;
  hasEveryReport(rig: Rig): boolean;
}

export function webSocketProtocol(): Protocol {
  return {
    networkFaults: ['drops', 'duplicates', 'delays', 'reordering', 'silence', 'lost resends'],
    strikes: {},
    openers: {},
    checkAgreement,
    keepQuotes: ({ venue }) => keepQuotesOnDisconnect(venue),
    isResend: (text) => text.includes('"reports":[{'),
    commandIn: (text) => (text.startsWith('{"type":"command"') ? JSON.parse(text).command : null),
    hasEveryReport: ({ desk, venue }) => desk.state.resume?.lastSeq === reportsAt(venue).length,
  };
}
