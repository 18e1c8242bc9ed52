// Turns monotonic time into market time, and measures the speed really reached.
import { SECOND_US } from '../shared/market/time';

const MEASURE_OVER_MS = 1000;
/** Time owed beyond this is forgiven, so that the clock never races to catch up after load or sleep. */
const MOST_OWED_MS = 2000;

export class PracticeClock {
  speed = 1;
  slowedTo: number | null = null;
  private owedUs = 0;
  private lastMs: number;
  private measure: { sinceMs: number; ranUs: number; heldBack: boolean };

  constructor(
    public paused: boolean,
    nowMs: number,
  ) {
    this.lastMs = nowMs;
    this.measure = { sinceMs: nowMs, ranUs: 0, heldBack: false };
  }

  set(paused: boolean, speed: number, nowMs: number): void {
    this.paused = paused;
    this.speed = speed;
    this.slowedTo = null;
    this.owedUs = 0;
    this.lastMs = nowMs;
    this.measure = { sinceMs: nowMs, ranUs: 0, heldBack: false };
  }

  /** The market time that should have run by now and has not. */
  dueUs(nowMs: number): number {
    if (!this.paused) this.owedUs += Math.min(nowMs - this.lastMs, MOST_OWED_MS) * 1000 * this.speed;
    this.lastMs = nowMs;
    return Math.floor(this.owedUs);
  }

  ran(elapsedUs: number, nowMs: number): void {
    const { measure } = this;
    this.owedUs -= elapsedUs;
    measure.ranUs += elapsedUs;
    if (this.owedUs >= 1) {
      measure.heldBack = true;
      this.owedUs = 0;
    }
    if (nowMs - measure.sinceMs < MEASURE_OVER_MS) return;
    const reached = measure.ranUs / SECOND_US / ((nowMs - measure.sinceMs) / 1000);
    this.slowedTo = measure.heldBack && reached < 0.9 * this.speed ? Math.round(reached * 10) / 10 : null;
    this.measure = { sinceMs: nowMs, ranUs: 0, heldBack: false };
  }
}
