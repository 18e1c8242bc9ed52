import type { FixMessage, OptionalField } from '../../../shared/protocol/fix/message';
import { DAY_US, formatUtc, type EpochUs } from '../../../shared/market/time';
import type { FixLinkOptions } from './link-types';
import type { Outgoing } from './outbox';

export function logonOf({ profile, password }: FixLinkOptions): Outgoing {
  const extra = profile.logonTags.split('|').filter(Boolean);
  const fields: OptionalField[] = [
    [98, 0],
    [108, profile.heartbeatSeconds],
    [141, profile.reset === 'logon' ? 'Y' : null],
    [553, profile.username],
    [554, password],
    ...extra.map((field): OptionalField => [parseInt(field), field.slice(field.indexOf('=') + 1)]),
  ];
  return { type: 'A', fields };
}

/** Why the venue's Logon must not be recorded under this profile, or null. */
export function logonFault(
  { practice, clock }: FixLinkOptions,
  logon: FixMessage,
  atUs: EpochUs,
): string | null {
  const test = logon.get(464);
  if (test === 'Y' && !practice)
    return 'The gateway says that it is a test system: mark the profile as practice';
  if (test === 'N' && practice)
    return 'The gateway says that it is a real one, and the profile is for practice';
  // A wrong date would open a day that the records could never go back from.
  if (!practice && Math.abs(atUs - clock.wallUs()) > DAY_US / 2) {
    return `The gateway's clock shows ${formatUtc(atUs)}, over twelve hours from this workstation's`;
  }
  return null;
}
