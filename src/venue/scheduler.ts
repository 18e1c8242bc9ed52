import { Heap } from 'heap-js';
import type { EpochUs } from '../shared/market/time';

interface Appointment {
  atUs: EpochUs;
  order: number;
  task: (() => void) | null;
}

/** Market time. Tasks at the same instant run in the order in which they were set. */
export class Scheduler {
  private readonly queue = new Heap<Appointment>((a, b) => a.atUs - b.atUs || a.order - b.order);
  private count = 0;

  constructor(
    public nowUs: EpochUs,
    private readonly afterEach: () => void,
  ) {}

  at(atUs: EpochUs, task: () => void): () => void {
    const appointment: Appointment = {
      atUs: Math.max(Math.ceil(atUs), this.nowUs),
      order: this.count++,
      task,
    };
    this.queue.push(appointment);
    return () => (appointment.task = null);
  }

  runUntil(untilUs: EpochUs): void {
    for (let next = this.queue.peek(); next && next.atUs <= untilUs; next = this.queue.peek()) {
      this.queue.pop();
      this.nowUs = next.atUs;
      next.task?.();
      this.afterEach();
    }
    this.nowUs = Math.max(this.nowUs, untilUs);
  }
}
