// Numbers and writes the terminal's messages. It keeps none but cancellations, so a resend costs no memory,
// and a stale quote or order cannot be sent again.
import {
  BEGIN_STRINGS,
  encodeFix,
  formatFixTime,
  type OptionalField,
} from '../../../shared/protocol/fix/message';
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import type { Clock } from '../../base/clock';
import type { SequenceStore } from './sequence-store';

const MAX_KEPT = 1000;

export interface Outgoing {
  type: string;
  header?: OptionalField[];
  fields: OptionalField[];
  /** Still wanted if it turns out to be lost. */
  resend?: boolean;
}

/** A profile's `TAG=VALUE|TAG=VALUE`. */
export function fieldsOfList(list: string): OptionalField[] {
  const fields = list.split('|').filter(Boolean);
  return fields.map((field) => [parseInt(field), field.slice(field.indexOf('=') + 1)]);
}

/** One connection's. What an earlier one lost is found by reconciling, and never resent. */
export class Outbox {
  sentMs: number;
  private readonly headerTags: OptionalField[];
  private readonly kept = new Map<number, { message: Outgoing; time: string }>();

  constructor(
    private readonly profile: FixSessionProfile,
    private readonly store: SequenceStore,
    private readonly clock: Clock,
    private readonly write: (text: string) => void,
  ) {
    this.sentMs = clock.monotonicMs();
    this.headerTags = fieldsOfList(profile.headerTags);
  }

  /** Returns the message's sequence number. */
  send(message: Outgoing): number {
    const seq = this.store.takeOut();
    const time = this.put(message, seq);
    if (message.resend) this.kept.set(seq, { message, time });
    const [oldest] = this.kept.keys();
    if (oldest && this.kept.size > MAX_KEPT) this.kept.delete(oldest);
    return seq;
  }

  /** Answers a ResendRequest, in which an end of 0 means all. Returns the last number covered. */
  resend(fromSeq: number, endSeq: number): number {
    const toSeq = Math.min(endSeq || Infinity, this.store.nextOut - 1);
    let seq = fromSeq;
    for (const [keptSeq, { message, time }] of this.kept) {
      if (keptSeq < seq || keptSeq > toSeq) continue;
      this.fillGap(seq, keptSeq);
      this.put(message, keptSeq, time);
      seq = keptSeq + 1;
    }
    this.fillGap(seq, toSeq + 1);
    return toSeq;
  }

  /** For when the numbers start again. */
  forget(): void {
    this.kept.clear();
  }

  private fillGap(seq: number, newSeq: number): void {
    if (newSeq <= seq) return;
    const fields: OptionalField[] = [
      [123, 'Y'],
      [36, newSeq],
    ];
    this.put({ type: '4', fields }, seq, formatFixTime(this.clock.wallUs()));
  }

  private put({ type, fields, header: own = [] }: Outgoing, seq: number, firstSent?: string): string {
    const time = formatFixTime(this.clock.wallUs());
    const { senderCompId, targetCompId, version } = this.profile;
    const header: OptionalField[] = [
      [35, type],
      [49, senderCompId],
      [56, targetCompId],
      [34, seq],
      [52, time],
      ...this.headerTags.filter(([tag]) => !own.some(([ownTag, value]) => ownTag === tag && value)),
      ...own,
    ];
    // A venue refuses an OrigSendingTime later than SendingTime, which a clock that jumped back would give.
    if (firstSent) header.push([43, 'Y'], [122, firstSent < time ? firstSent : time]);
    this.write(encodeFix([...header, ...fields], BEGIN_STRINGS[version]));
    this.sentMs = this.clock.monotonicMs();
    return time;
  }
}
