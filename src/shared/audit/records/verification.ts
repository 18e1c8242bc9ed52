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

export interface DayVerification {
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

export const LOG_NAMES = { firmLog: 'Firm log', reviewJournal: 'Review journal' };

/** A firm log, or one file of the journal in which earlier versions kept notes and sign-offs. */
export interface LogVerdict {
  kind: keyof typeof LOG_NAMES;
  path: string;
  entries: number;
  /** How many of them no seal that was checked covers. Only a head kept elsewhere vouches for these. */
  unsealed: number;
  head: string | null;
  /** In whole sentences. */
  fault: string | null;
  /** Of a log that went on after a loss, and is intact since. It is also a fault where an earlier day was checked. */
  loss?: { words: string; provableFrom: IsoDate };
}

export interface Verification {
  ok: boolean;
  days: DayVerification[];
  logs: LogVerdict[];
  /** Faults that belong to no one day, such as a broken log or a head that the records lack. */
  faults: string[];
  remarks: string[];
}

export function logStateInWords({ fault, loss }: LogVerdict): string {
  return loss ? `intact from ${loss.provableFrom}` : fault ? 'broken' : 'intact';
}

export function intactInWords(logs: readonly LogVerdict[]): string {
  return `The records are intact${logs.some(({ loss }) => loss) ? ' since the firm log was started again' : ''}`;
}

export function stateInWords({ state, late }: Pick<DayVerification, 'state' | 'late'>): string {
  return state === 'sealed' && late ? 'sealed late' : state;
}
