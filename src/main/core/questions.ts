import { Question, ReasonWanted } from '../../shared/base/errors';
import type { Doubt } from '../../shared/trading/risk/doubts';
import type { Context } from './registry';
import type { Facts } from '../../shared/audit/firm-log/facts';
import type { FirmRole } from '../../shared/audit/firm-log/people';

/** Puts all of a call's doubts as one question. Call it before anything is changed. */
export function askAbout({ client, confirmed }: Context, ...doubts: (Doubt | null | undefined)[]): void {
  const asked = doubts.flatMap((doubt) => (doubt && (client.isWindow || doubt.gross) ? doubt.words : []));
  if (asked.length > 0 && !confirmed) throw new Question(asked.join(' '));
}

/** Programs from before reasons were kept give none, so only a person is asked, unless the firm's database insists. */
export function askWhy({ client, reason }: Context, facts: Facts, words: string): string | undefined {
  if (reason || !(client.isWindow || facts.connection)) return reason || undefined;
  throw new ReasonWanted(
    `${words} It needs a reason${facts.connection ? ', and then a second person' : ''}.`,
  );
}

export function waitingWords(what: string, role: FirmRole): string {
  return `${what} waits under Approvals, for a second person with the role ${role}.`;
}
