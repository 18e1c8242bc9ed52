import type { Direction, LocalLink } from '../../../src/main/hosts/practice/local-link';
import type { Random } from '../../../src/venue/random';

export type NetworkFault = 'drops' | 'duplicates' | 'delays' | 'reordering' | 'silence' | 'lost resends';

/** Worse than TCP: single messages also vanish, repeat and overtake each other. */
export class Network {
  readonly faults = new Set<NetworkFault>();
  /** Sees each message as it leaves, whatever becomes of it. */
  onLeaving: (text: string, direction: Direction) => void = () => {};
  private held: { dueStep: number; deliver(): void }[] = [];
  private readonly lastDueStep = { toVenue: 0, toTerminal: 0 };
  private step = 0;

  constructor(
    private readonly random: Random,
    private readonly isResend: (text: string) => boolean,
  ) {}

  get empty() {
    return this.held.length === 0;
  }

  readonly carry: LocalLink['carry'] = (deliver, text, direction) => {
    this.onLeaving(text, direction);
    if (this.faults.has('silence') || this.strikes('drops', 0.15)) return;
    if (this.faults.has('lost resends') && this.isResend(text)) return;
    if (this.strikes('duplicates', 0.3)) this.hold(deliver, this.step + this.random.integer(1, 3));
    if (this.strikes('reordering', 0.2)) return this.hold(deliver, this.step + this.random.integer(1, 3));
    // A delay keeps the order, so all that follows waits too.
    if (this.strikes('delays', 0.2))
      this.lastDueStep[direction] = Math.max(
        this.lastDueStep[direction],
        this.step + this.random.integer(1, 6),
      );
    if (this.lastDueStep[direction] > this.step) this.hold(deliver, this.lastDueStep[direction]);
    else deliver();
  };

  advance() {
    const step = ++this.step;
    const due = this.held.filter(({ dueStep }) => dueStep <= step);
    this.held = this.held.filter(({ dueStep }) => dueStep > step);
    for (const { deliver } of due) deliver();
  }

  private strikes(fault: NetworkFault, probability: number) {
    return this.faults.has(fault) && this.random.chance(probability);
  }

  private hold(deliver: () => void, dueStep: number) {
    this.held.push({ dueStep, deliver });
  }
}
