// A control event: a control acted or was passed, or a person changed one.
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import type { Change } from '../records/changes';

/** Exports and the firm's database hold these names: add, but never rename or remove. */
export const CONTROL_TITLES = {
  override: 'Override',
  limits: 'Limits',
  rules: 'Rules',
  setting: 'Settings',
  certificate: 'Certificate',
  withdrawal: 'Withdrawal',
  position: 'Opening position',
  stop: 'Stop',
  pull: 'Pull',
  refusal: 'Refused by a check',
  incident: 'Incident',
  release: 'Market data released',
} as const;
export type ControlKind = keyof typeof CONTROL_TITLES;

export interface ControlEvent {
  /** The same wherever and whenever it is read, and unique across workstations. */
  id: string;
  /** The day whose review lists it. */
  date: IsoDate;
  /** Market time. */
  atUs: EpochUs;
  kind: ControlKind;
  isin: string | null;
  /** What happened, without `changes`. */
  what: string;
  changes: Change[];
  /** Null where the terminal acted by itself. */
  actor: string | null;
  reason: string | null;
  /** Whether it is of a kind that a second person should approve. */
  wantsApproval: boolean;
  approver: string | null;
}

export type ControlDetail = Pick<ControlEvent, 'kind' | 'what'> & Partial<ControlEvent>;

export function controlEvent(
  about: Pick<ControlEvent, 'id' | 'date' | 'atUs' | 'actor' | 'isin'>,
  detail: ControlDetail,
): ControlEvent {
  return { changes: [], reason: null, wantsApproval: false, approver: null, ...about, ...detail };
}

export function approvalWords({ wantsApproval, approver }: ControlEvent): string | null {
  if (approver) return `Approved by ${approver}`;
  return wantsApproval ? 'No second approval' : null;
}
