// A lockstep with the venue on the terminal's own thread, where both can be looked into and the link tampered with.
import type { z } from 'zod';
import type { Method, Topic } from '../../../shared/protocol/channel';
import { InputError } from '../../../shared/base/errors';
import { Venue, type VenueOptions } from '../../../venue/venue';
import { ManualClock, type Clock } from '../../base/clock';
import type { Client } from '../../core/registry';
import { Signal } from '../../base/signal';
import type { Session } from '../../connectivity/session/session';
import { LocalLink } from './local-link';
import { Lockstep, type LockstepOptions } from './lockstep';
import { LOCKSTEP_VENUE } from './lockstep-venue';

export { COUNTERPARTY } from './lockstep-venue';

export interface RigOptions extends Omit<LockstepOptions, 'clock' | 'session' | 'library'> {
  venue?: Partial<VenueOptions>;
  /** By default a manual one. */
  clock?: Clock;
  /** Stands between the two, in place of the venue's own protocol. */
  gateway?: (venue: Venue, clock: Clock) => RigGateway;
}

export interface RigGateway extends Pick<Venue, 'connect'> {
  /** The terminal's side, for each start. */
  session(link: LocalLink): Session;
}

export class Rig extends Lockstep<Venue, LocalLink> {
  readonly client: Client = { replay: null, closed: new Signal() };

  static async open(options: RigOptions): Promise<Rig> {
    const clock = options.clock ?? new ManualClock();
    const venue = new Venue({ ...LOCKSTEP_VENUE, monotonicMs: () => clock.monotonicMs(), ...options.venue });
    const gateway = options.gateway?.(venue, clock);
    const link = new LocalLink(gateway ?? venue);
    const session = gateway && ((): Session => gateway.session(link));
    return new Rig(venue, link, { ...options, clock, session, library: options.venue?.library }).start();
  }

  /** Calls a method as the renderer would, and waits for the venue's answer. */
  async call<Schema extends z.ZodType, Result>(
    method: Method<Schema, Result>,
    params: z.input<Schema>,
  ): Promise<Result> {
    const { registry } = this.core;
    const handler = registry.handlers.get(method.name);
    if (!handler) throw new InputError(`"${method.name}" is not available here`);
    const result = await handler(params, registry.contextOf(this.client));
    await this.settle();
    return result as Result;
  }

  view<View>(topic: Topic<View>, key = ''): View | null {
    const { registry } = this.core;
    return (registry.providers.get(topic.name)?.view(registry.contextOf(this.client), key) ??
      null) as View | null;
  }
}
