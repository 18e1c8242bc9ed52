// Keeps a connection alive, asks a silent venue for the time, and measures the round trip.
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import type { Clock } from '../../base/clock';
import type { Outgoing } from './outbox';

export class Heartbeat {
  roundTripMs: number | null = null;
  private heardMs: number;
  private probe: { id: string; sentMs: number; awaited: boolean } | null = null;
  private probes = 0;

  constructor(
    private readonly profile: FixSessionProfile,
    private readonly clock: Clock,
    private readonly send: (message: Outgoing) => void,
  ) {
    this.heardMs = clock.monotonicMs();
  }

  get quietMs(): number {
    return this.clock.monotonicMs() - this.heardMs;
  }

  /** How long the venue has said nothing since it was sent a TestRequest. */
  get unansweredMs(): number {
    return this.probe?.awaited ? this.clock.monotonicMs() - this.probe.sentMs : 0;
  }

  /** `testId` is that of a Heartbeat. */
  heard(testId: string | undefined): void {
    const { probe } = this;
    this.heardMs = this.clock.monotonicMs();
    if (!probe) return;
    probe.awaited = false;
    if (testId === probe.id) this.roundTripMs = this.heardMs - probe.sentMs;
  }

  /** The last TestRequest may be among the messages that the venue missed. */
  forgetProbe(): void {
    this.probe = null;
  }

  tick(sinceSentMs: number): void {
    const { heartbeatSeconds, probeSeconds } = this.profile;
    const nowMs = this.clock.monotonicMs();
    // A busy session is timed too, unless the profile keeps test requests rarer than heartbeats.
    const timingDue =
      probeSeconds <= heartbeatSeconds &&
      nowMs - (this.probe?.sentMs ?? -Infinity) >= heartbeatSeconds * 1000;
    if (!this.probe?.awaited && (timingDue || this.quietMs >= probeSeconds * 1000)) {
      this.probe = { id: `T${++this.probes}`, sentMs: nowMs, awaited: true };
      this.send({ type: '1', fields: [[112, this.probe.id]] });
    } else if (sinceSentMs >= heartbeatSeconds * 1000) this.send({ type: '0', fields: [] });
  }
}
