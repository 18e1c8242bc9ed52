// What verification finds. Outside programs read these fields: add, but never rename or remove.
import type { Mode } from '../../desk/events';
import type { IsoDate } from '../../market/dates';

export type SealState = 'sealed' | 'unsealed' | 'broken';

export type FaultKind =
  | 'changed'
  | 'removed'
  | 'reordered'
  | 'cutOff'
  | 'rewritten'
  | 'signature'
  | 'otherKey'
  | 'missingDay'
  | 'misplaced'
  | 'damaged';

export interface Fault {
  kind: FaultKind;
  /** The position of the first entry concerned, where one can be named. */
  entry: number | null;
  words: string;
}

export interface DayVerdict {
  date: IsoDate;
  mode: Mode;
  path: string;
  state: SealState;
  /** Sealed at a later start, since the terminal was down at the close. */
  late: boolean;
  entries: number;
  head: string | null;
  fingerprint: string | null;
  fault: Fault | null;
  /** Worth knowing, but no fault. */
  remarks: string[];
}

export interface Verification {
  ok: boolean;
  days: DayVerdict[];
  /** Faults that belong to no one day, such as a head that the records lack. */
  faults: string[];
  remarks: string[];
}

export function stateInWords({ state, late }: Pick<DayVerdict, 'state' | 'late'>): string {
  return state === 'sealed' && late ? 'sealed late' : state;
}
