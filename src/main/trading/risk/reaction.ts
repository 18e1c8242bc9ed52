import type { Desk } from '../../../shared/desk/desk';
import type { Core } from '../../core/core';

/**
 * Returns what asks for `react` to run, once, when the recorder has folded all that it holds. A command sent from
 * inside one of its listeners would be checked against a desk that lacks the commands just before it.
 */
export function reaction(core: Core, react: (desk: Desk) => void): () => void {
  let state: 'idle' | 'asked' | 'closed' = 'idle';
  core.onClose(() => (state = 'closed'));
  const run = (): void => {
    if (state === 'closed') return;
    state = 'idle';
    if (core.desk) react(core.desk);
  };
  return () => {
    if (state !== 'idle') return;
    state = 'asked';
    void Promise.resolve().then(run);
  };
}

export function canSendQuotes({ desk, recorder, session }: Core): boolean {
  return desk !== null && desk.synchronised && !recorder.fault && !session.unsupported.quotes;
}
