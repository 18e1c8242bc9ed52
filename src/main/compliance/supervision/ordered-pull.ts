// Carries out a supervisor's pull, and follows it until the venue has answered.
import type { PullAnswer } from '../../../shared/compliance/supervision/api';
import type { DeskEvent } from '../../../shared/desk/events';
import type { Core } from '../../core/core';
import type { DuePull } from './queries';

export class OrderedPull {
  private ending: PullAnswer | null = null;
  /** The gate repeats a pull that a dropped link lost, under a new id. */
  private readonly requestIds = new Set<string>();
  readonly stop: () => void;

  constructor(
    private readonly core: Core,
    readonly due: DuePull,
  ) {
    const { gate, recorder, session, trader } = core;
    this.stop = recorder.recorded.on((event) => this.heard(event));
    if (session.unsupported.pull) {
      this.ending = { state: 'cannot', quotes: 0, words: session.unsupported.pull };
      return;
    }
    // All of the firm's quotes, so that it also takes those of a workstation that cannot be reached.
    gate.pull({ kind: 'pull', trader, algorithm: null });
    recorder.record({ kind: 'supervisorPull', pull: due.id, supervisor: due.login });
    if (core.facts.connection?.login !== due.login)
      core.warn(`The supervisor ${due.login} pulled the firm's quotes. Ask before you quote again.`);
  }

  get answer(): PullAnswer {
    const { gate, link } = this.core;
    const waiting = gate.waitingPulls.length > 0 || link.state === 'down';
    return (
      this.ending ?? { state: waiting ? 'waiting' : 'sent', quotes: 0, words: waiting ? link.reason : '' }
    );
  }

  private heard(event: DeskEvent): void {
    if (this.ending?.state === 'confirmed') return;
    if (event.kind === 'pull' && !event.isins && !event.ofTrader) {
      this.requestIds.add(event.requestId);
      this.ending = null;
    }
    if (!('requestId' in event) || !this.requestIds.has(event.requestId ?? '')) return;
    if (event.kind === 'pulled') this.ending = { state: 'confirmed', quotes: event.count, words: '' };
    if (event.kind === 'rejected' || event.kind === 'abandoned')
      this.ending = { state: 'failed', quotes: 0, words: event.reason };
  }
}
