// All long work on the thread that trades goes through here. However many jobs there are, they share one short slice
// and then the sockets are read, so a pull waits for a slice and not for a job.
import type { Steps } from '../../shared/base/steps';
import type { Clock } from './clock';

const SLICE_MS = 1;

export class Turns {
  /** Each takes a step, and says whether it has more. */
  private readonly jobs: (() => boolean)[] = [];
  /** Since the event loop last had a turn. */
  private spentMs = 0;
  private working = false;

  constructor(private readonly clock: Clock) {}

  /** Starts at once if the slice has time left. On a clock that stands still it also ends at once, so a seed repeats. */
  run<Result>(steps: Steps<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.jobs.push(() => {
        try {
          const step = steps.next();
          if (step.done) resolve(step.value);
          return !step.done;
        } catch (error) {
          reject(error);
          return false;
        }
      });
      if (!this.working) this.work();
    });
  }

  private work(): void {
    const { jobs, clock } = this;
    const startMs = clock.monotonicMs() - this.spentMs;
    this.working = true;
    for (let job; this.spentMs < SLICE_MS && (job = jobs.shift());) {
      if (job()) jobs.push(job);
      this.spentMs = clock.monotonicMs() - startMs;
    }
    if (this.spentMs < SLICE_MS) this.working = false;
    // Twice, since one that is set while the sockets are being read runs before they are read again.
    else setImmediate(() => setImmediate(() => this.nextSlice()));
  }

  private nextSlice(): void {
    this.spentMs = 0;
    this.work();
  }
}
