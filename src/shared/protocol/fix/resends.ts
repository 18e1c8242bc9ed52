import { getOrCreate } from '../../base/collections';
import type { FixMessage } from './message';

const MAX_GAPS = 1000;
const MAX_DIRECTIONS = 1000;
const MAX_EXECUTIONS = 50_000;

/** Forgets the oldest keys, so that memory does not follow the length of a log. */
export function keepNewest(keys: Map<string, unknown> | Set<string>, limit: number): void {
  if (keys.size <= limit) return;
  for (const key of keys.keys()) {
    keys.delete(key);
    if (keys.size <= limit * 0.9) return;
  }
}

/** The sequence numbers seen in one direction: all below `next`, but for the gaps. */
class Sequence {
  private next = 1;
  private gaps: [from: number, to: number][] = [];

  /** False where the number was seen before. */
  add(number: number): boolean {
    if (number >= this.next) {
      if (number > this.next) this.gaps.push([this.next, number - 1]);
      this.next = number + 1;
    } else {
      const at = this.gaps.findIndex(([from, to]) => from <= number && number <= to);
      const gap = this.gaps[at];
      if (!gap) return false;
      const rest: typeof this.gaps = [
        [gap[0], number - 1],
        [number + 1, gap[1]],
      ];
      this.gaps.splice(at, 1, ...rest.filter(([from, to]) => from <= to));
    }
    if (this.gaps.length > MAX_GAPS) this.gaps.shift();
    return true;
  }

  restartAt(number: number): void {
    this.next = 1;
    this.gaps = [];
    this.add(number);
  }
}

/** Tells a resent message that was seen before from one that fills a gap. It must be shown every message. */
export class Resends {
  private readonly directions = new Map<string, Sequence>();
  private readonly executions = new Set<string>();

  /** `numberIsNew` is for a live session, which passes each number on once and keeps its resets to itself. */
  isRepeat(message: FixMessage, numberIsNew = false): boolean {
    const direction = `${message.get(49)} ${message.get(56)}`;
    const numberSeen = !numberIsNew && this.hasSeenNumber(message, direction);
    const executionSeen = this.hasSeenExecution(message, direction);
    // PossResend (97) comes under a new sequence number, so only the ExecID gives it away.
    return message.get(43) === 'Y' ? numberSeen || executionSeen : message.get(97) === 'Y' && executionSeen;
  }

  private hasSeenNumber(message: FixMessage, direction: string): boolean {
    if (message.get(34) === undefined) return false;
    const sequence = getOrCreate(this.directions, direction, () => new Sequence());
    keepNewest(this.directions, MAX_DIRECTIONS);
    const number = message.whole(34);
    const seen = !sequence.add(number);
    if (message.get(43) !== 'Y' && (seen || number === 1)) sequence.restartAt(number);
    return seen;
  }

  private hasSeenExecution(message: FixMessage, direction: string): boolean {
    const id = message.type === '8' ? message.get(17) : undefined;
    if (id === undefined) return false;
    const day = (message.get(60) ?? message.get(122) ?? message.get(52))?.slice(0, 8);
    // Joined into a fresh string: a slice would keep the whole of the log's chunk alive.
    const key = [direction, day, id].join(' ');
    const seen = this.executions.has(key);
    keepNewest(this.executions.add(key), MAX_EXECUTIONS);
    return seen;
  }
}
