import type { EpochUs } from '../../shared/market/time';

/** The workstation's time. Market time comes from the venue and never from here. */
export interface Clock {
  /** May drift or jump; it only stamps records. */
  wallUs(): EpochUs;
  /** Drives heartbeats and timeouts. */
  monotonicMs(): number;
  /** Runs `task` once, and returns what cancels it. */
  after(delayMs: number, task: () => void): () => void;
}

let wallOffsetMs = performance.timeOrigin;

export const systemClock: Clock = {
  wallUs() {
    // `Date.now` has only milliseconds, so the monotonic clock supplies the rest while the two agree.
    const elapsedMs = performance.now();
    const wallMs = Date.now();
    if (Math.abs(wallOffsetMs + elapsedMs - wallMs) > 2) wallOffsetMs = wallMs - elapsedMs;
    return Math.floor((wallOffsetMs + elapsedMs) * 1000);
  },
  monotonicMs: () => performance.now(),
  after(delayMs, task) {
    let immediate: NodeJS.Immediate | undefined;
    // The sockets are read first. Otherwise a stall of our own would be taken for the other side's silence.
    const timer = setTimeout(() => (immediate = setImmediate(task)), delayMs);
    return () => {
      clearTimeout(timer);
      clearImmediate(immediate);
    };
  },
};

export function pause(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.after(delayMs, resolve));
}

/** Runs `task` at intervals, and returns what stops it. */
export function every(clock: Clock, intervalMs: number, task: () => void): () => void {
  let cancel: () => void;
  const schedule = (): void => {
    cancel = clock.after(intervalMs, () => {
      schedule();
      task();
    });
  };
  schedule();
  return () => cancel();
}

interface Timer {
  dueMs: number;
  task: () => void;
}

/** A clock that moves only when told to, for simulations and tests. */
export class ManualClock implements Clock {
  private nowMs = 0;
  private readonly timers = new Set<Timer>();

  constructor(public wallAtZeroUs: EpochUs = 0) {}

  wallUs(): EpochUs {
    return this.wallAtZeroUs + Math.round(this.nowMs * 1000);
  }

  monotonicMs(): number {
    return this.nowMs;
  }

  after(delayMs: number, task: () => void): () => void {
    const timer = { dueMs: this.nowMs + delayMs, task };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  }

  advance(elapsedMs: number): void {
    const endMs = this.nowMs + elapsedMs;
    for (;;) {
      let next: Timer | undefined;
      for (const timer of this.timers) if (!next || timer.dueMs < next.dueMs) next = timer;
      if (!next || next.dueMs > endMs) break;
      this.timers.delete(next);
      this.nowMs = next.dueMs;
      next.task();
    }
    this.nowMs = endMs;
  }
}
