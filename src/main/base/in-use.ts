// Windows refuses to rename or replace a file that another program has open, and a virus scanner or an indexer
// opens each new file for a moment.
import { pause, systemClock, type Clock } from './clock';

const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1400];

export function isInUse(error: unknown): boolean {
  return ['EPERM', 'EBUSY'].includes((error as NodeJS.ErrnoException | null)?.code ?? '');
}

/** How long to wait after that many earlier tries. Throws the error where waiting is of no use. */
function pauseAfter(error: unknown, tries: number): number {
  const pauseMs = PAUSES_MS[tries];
  if (pauseMs === undefined || !isInUse(error)) throw error;
  return pauseMs;
}

/** Tries at once, and then for three seconds while the file is in use. */
export async function retryInUse<T>(action: () => T | Promise<T>, clock: Clock = systemClock): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await action();
    } catch (error) {
      const pauseMs = pauseAfter(error, tries);
      await pause(clock, pauseMs);
    }
  }
}

/** Stops its thread while it waits, so it is not for the thread that would send a pull. */
export function retryInUseSync<T>(action: () => T): T {
  for (let tries = 0; ; tries++) {
    try {
      return action();
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseAfter(error, tries));
    }
  }
}

/** For a file that is written whole by a caller that cannot wait. Only the latest contents are tried again. */
export class LatestWrite {
  private waiting: (() => void) | null = null;
  private retrying: Promise<void> | null = null;

  constructor(
    private readonly gaveUp: (error: unknown) => void,
    private readonly clock: Clock = systemClock,
  ) {}

  /** Throws any error but that the file is in use. */
  run(write: () => void): void {
    try {
      write();
      this.waiting = null;
    } catch (error) {
      if (!isInUse(error)) throw error;
      this.waiting = write;
      this.retrying ??= this.retry();
    }
  }

  async settled(): Promise<void> {
    await this.retrying;
  }

  private async retry(): Promise<void> {
    try {
      while (this.waiting) {
        await retryInUse(() => {
          this.waiting?.();
          this.waiting = null;
        }, this.clock);
      }
    } catch (error) {
      this.gaveUp(error);
    } finally {
      this.retrying = null;
    }
  }
}
