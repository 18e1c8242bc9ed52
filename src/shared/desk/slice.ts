import type { Desk } from './desk';
import type { DeskEvent } from './events';

/** A feature's own part of the fold. Its state must be plain data, and depend on nothing but the events. */
export interface Slice<State> {
  name: string;
  initial(): State;
  /** Sees every event but `BULK_KINDS`, after the desk has folded it. */
  apply(state: State, event: DeskEvent, desk: Desk): void;
  /** Sees `BULK_KINDS`, which come by the million. */
  applyBulk?(state: State, event: DeskEvent, desk: Desk): void;
}
