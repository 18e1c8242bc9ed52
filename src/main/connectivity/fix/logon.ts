import type { FixMessage, OptionalField } from '../../../shared/protocol/fix/message';
import { DAY_US, formatUtc } from '../../../shared/market/time';
import type { FixLinkOptions } from './link-types';
import { fieldsOfList, type Outgoing } from './outbox';

/** DefaultApplVerID (1137), which a FIXT.1.1 Logon must have. */
const FIX_50_SP2 = '9';

export function logonOf({ profile, password }: FixLinkOptions, resets: boolean): Outgoing {
  const fields: OptionalField[] = [
    [98, 0],
    [108, profile.heartbeatSeconds],
    [141, resets ? 'Y' : null],
    [553, profile.username],
    [554, password],
    [1137, profile.version === 'FIX.5.0SP2' ? FIX_50_SP2 : null],
    ...fieldsOfList(profile.logonTags),
  ];
  return { type: 'A', fields };
}

/** Why the venue's Logon must not be recorded under this profile, or null. */
export function logonFault({ profile, practice }: FixLinkOptions, logon: FixMessage): string | null {
  const [test, version = FIX_50_SP2] = [logon.get(464), logon.get(1137)];
  if (test === 'Y' && !practice)
    return 'The gateway says that it is a test system: mark the profile as practice';
  if (test === 'N' && practice)
    return 'The gateway says that it is a real one, and the profile is for practice';
  if (profile.version === 'FIX.5.0SP2' && version !== FIX_50_SP2)
    return `The gateway's messages are not FIX 5.0 SP2: its Logon has 1137=${version.slice(0, 20)}`;
  return null;
}

/** A wrong date would open a day that the records could never go back from. */
export function dateFault({ practice, clock }: FixLinkOptions, logon: FixMessage): string | null {
  const atUs = logon.time(52) ?? clock.wallUs();
  if (practice || Math.abs(atUs - clock.wallUs()) <= DAY_US / 2) return null;
  return `The gateway's clock shows ${formatUtc(atUs)}, over twelve hours from this workstation's`;
}
