import { dismissWarnings, statusTopic, type StatusView } from '../../../shared/desk/api';
import { sum } from '../../../shared/base/collections';
import type { Core } from '../../core/core';

function pullOf({ desk, gate }: Core, liveQuotes: number): StatusView['pull'] {
  const pull = desk?.state.lastPull;
  if (!pull) return null;
  const { atUs, confirmed } = pull;
  if (confirmed === null)
    return { state: gate.waitingPulls.length > 0 ? 'waiting' : 'sent', atUs, count: liveQuotes };
  return { state: 'confirmed', atUs, count: confirmed };
}

function recordingOf({ recorder }: Core): StatusView['recording'] {
  if (recorder.fault) return { state: 'failed', reason: recorder.fault };
  if (recorder.sealed) return { state: 'sealed', reason: `The records of ${recorder.desk?.date} are sealed` };
  return { state: 'recording', reason: '' };
}

export function statusOf(core: Core): StatusView {
  const { desk, session } = core;
  const liveQuotes = desk ? sum(desk.terms.keys(), (isin) => desk.liveQuotes(isin).length) : 0;
  const overdue = desk && [...desk.state.pending.values()].some((pending) => pending.overdue);
  return {
    mode: core.mode,
    trader: core.trader,
    connection: session.name,
    link: { ...core.link, ...(session.filesOnly && { state: 'none' }), roundTripMs: session.roundTripMs },
    recording: recordingOf(core),
    practice: session.practice,
    unsupported: session.unsupported,
    liveQuotes,
    pull: pullOf(core, liveQuotes),
    noAnswer: overdue ? desk.state.contact : null,
    warnings: [...core.warnings],
  };
}

export function deskStatusFeature(core: Core): void {
  core.registry.publish(statusTopic, { view: () => statusOf(core), refreshMs: 100 });
  core.registry.serve(dismissWarnings, () => core.warnings.clear());
}
