import { Question } from '../../shared/base/errors';
import type { Doubt } from '../../shared/trading/risk/doubts';
import type { Context } from './registry';

/** Puts all of a call's doubts as one question. Call it before anything is changed. */
export function askAbout({ client, confirmed }: Context, ...doubts: (Doubt | null | undefined)[]): void {
  const asked = doubts.flatMap((doubt) => (doubt && (client.isWindow || doubt.gross) ? doubt.words : []));
  if (asked.length > 0 && !confirmed) throw new Question(asked.join(' '));
}
