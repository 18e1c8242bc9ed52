import { userInfo } from 'node:os';
import type { Author } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';

function accountOfProcess(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have a number and no name.
    return `uid ${process.getuid?.() ?? 'unknown'}`;
  }
}

/** Asked once, since a directory service may be slow to answer. */
export const SYSTEM_ACCOUNT = accountOfProcess();

/** In a folder that is connected to the firm's database, the author is the login. */
export function authorIn(facts: Facts, stamp: Author): Author {
  return { ...stamp, author: facts.connection?.login ?? stamp.author, account: SYSTEM_ACCOUNT };
}
