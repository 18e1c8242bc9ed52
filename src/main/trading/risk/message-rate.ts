import { SECOND_US } from '../../../shared/market/time';
import { throttleOf } from '../../../shared/trading/halts/notices-slice';
import type { Core } from '../../core/core';

/**
 * The commands of the last second. One is forgotten when either clock has moved on a second, so that neither
 * a paused nor a fast practice market is throttled by mistake.
 */
export class MessageRate {
  private readonly sent: { atMs: number; atUs: number }[] = [];

  constructor(private readonly core: Pick<Core, 'clock' | 'desk' | 'facts'>) {}

  /** The firm's own limit, or the venue's throttle where that is lower. */
  get limit(): number {
    const { desk, facts } = this.core;
    return Math.min(facts.limits.messagesPerSecond, (desk && throttleOf(desk)) ?? Infinity);
  }

  note(): void {
    this.sent.push(this.now());
  }

  lastSecond(): number {
    const { atMs, atUs } = this.now();
    const recent = this.sent.findIndex((it) => atMs - it.atMs < 1000 && atUs - it.atUs < SECOND_US);
    this.sent.splice(0, recent < 0 ? this.sent.length : recent);
    return this.sent.length;
  }

  private now(): { atMs: number; atUs: number } {
    return { atMs: this.core.clock.monotonicMs(), atUs: this.core.desk?.state.nowUs ?? 0 };
  }
}
