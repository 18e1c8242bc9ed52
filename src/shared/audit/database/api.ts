import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import { method, NO_PARAMS, topic } from '../../protocol/channel';

/** How far this workstation's days are in the firm's database. */
export interface SendingView {
  running: boolean;
  /** The latest trading day that was sent, and for one in progress the market time at which it was. */
  latest: { date: IsoDate; atUs: EpochUs | null } | null;
  /** Why the last attempt failed, or each day that was refused. */
  faults: string[];
}
export const sendingTopic = topic<SendingView>('sending');

/** Sends all that is owed, with the day in progress, and answers when that has ended. */
export const sendRecords = method('sendRecords', NO_PARAMS);
