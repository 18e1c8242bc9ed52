import type { EventEmitter } from 'node:events';
import { messageOf } from '../../../shared/base/errors';
import type { Core } from '../../core/core';
import { pullOwnQuotes } from './attendance';

const UNCAUGHT = ['uncaughtException', 'unhandledRejection'];
const MAX_BUGS_REMEMBERED = 100;

/**
 * An error that nothing caught would end the process, and over FIX leave quotes resting unwatched. The terminal
 * goes on recording instead, and pulls the trader's quotes, since what guards them may be what failed.
 */
export function pullOnBug(core: Core, source: EventEmitter = process): void {
  // The pull is itself an event, and may meet the same bug.
  const seen = new Set<string>();
  const report = (error: unknown): void => {
    const message = messageOf(error);
    if (seen.has(message) || seen.size >= MAX_BUGS_REMEMBERED) return;
    seen.add(message);
    console.error(error);
    core.warn(`Internal error: ${message}. Restart Bestfive before you rely on its figures.`);
    if (!core.recorder.closing) pullOwnQuotes(core, 'of an internal error');
  };
  core.recorder.setAside.on(() => {
    if (!core.recorder.closing) pullOwnQuotes(core, 'an entry was set aside');
  });
  for (const name of UNCAUGHT) source.on(name, report);
  core.onClose(() => UNCAUGHT.forEach((name) => source.off(name, report)));
}
