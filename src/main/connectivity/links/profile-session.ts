// The session of a connection profile. It keeps passwords out of all that it passes on, and where the profile
// cannot be used it stays down with the reason, so that the terminal still opens and the profile can be corrected.
import type { VenueEvent } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { allUnsupported } from '../../../shared/protocol/unsupported';
import type { Profile, SessionRole } from '../../../shared/protocol/profile';
import type { Command } from '../../../shared/protocol/commands';
import type { PracticeControl } from '../../../shared/protocol/venue-wire';
import { FixSession } from '../fix/fix-session';
import type { Session, SessionListener } from '../session/session';
import { WebSocketSession } from '../session/websocket-session';
import { fixEndpoint, webSocketEndpoint, type Surroundings } from './endpoints';
import { withoutSecrets } from './secrets';
import { Traffic } from './traffic';

/** A session that never logs on. */
export function noSession(reason: string): Session {
  return {
    participant: '',
    unsupported: allUnsupported(reason),
    roundTripMs: null,
    practice: null,
    start: (listener) => listener.link('down', reason),
    send: () => false,
    control: () => false,
    stop: () => Promise.resolve(),
  };
}

function open(
  profile: Profile,
  surroundings: Surroundings,
  traffic: Map<SessionRole, Traffic>,
): { session: Session; secrets: (string | null)[] } {
  try {
    if (profile.protocol === 'websocket') {
      const endpoint = webSocketEndpoint(profile, surroundings);
      return { session: new WebSocketSession(endpoint), secrets: [endpoint.secret] };
    }
    const links = profile.sessions.map((session) => fixEndpoint(profile, session, surroundings));
    const { clock } = surroundings;
    const secrets = links.map(({ password }) => password);
    for (const link of links) {
      const kept = new Traffic(link.profile, secrets);
      traffic.set(link.profile.role, kept);
      link.tap = (direction, text, fault) => kept.add(clock.wallUs(), direction, text, fault);
    }
    return { session: new FixSession({ profile, links, clock }), secrets };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { session: noSession(error.message), secrets: [] };
  }
}

export class ProfileSession implements Session {
  /** Empty unless the profile is FIX. */
  readonly traffic = new Map<SessionRole, Traffic>();
  private readonly session: Session;
  private readonly clean: (text: string) => string;

  constructor(
    readonly profile: Profile,
    surroundings: Surroundings,
  ) {
    const { session, secrets } = open(profile, surroundings, this.traffic);
    this.session = session;
    this.clean = (text) => withoutSecrets(text, secrets);
  }

  get participant(): string {
    return this.session.participant;
  }

  get name(): string {
    return this.profile.name;
  }

  get venueName(): string | undefined {
    return this.profile.venue;
  }

  get unsupported(): Session['unsupported'] {
    return this.session.unsupported;
  }

  get roundTripMs(): number | null {
    return this.session.roundTripMs;
  }

  get practice(): Session['practice'] {
    return this.session.practice;
  }

  start(listener: SessionListener): void {
    const { clean } = this;
    const cleanEvent = (event: VenueEvent): VenueEvent => {
      if ('reason' in event && event.reason) event.reason = clean(event.reason);
      if ('text' in event && event.text) event.text = clean(event.text);
      return event;
    };
    this.session.start({
      ...listener,
      // Only books and quotes come with their text, and they hold no words.
      events: (events, texts) => listener.events(events.map(cleanEvent), texts),
      link: (state, reason) => listener.link(state, clean(reason)),
      badMessage: (reason, ours) => listener.badMessage(clean(reason), ours),
      warn: (text) => listener.warn(clean(text)),
    });
  }

  cannotCarry(command: Command): string | null {
    return this.session.cannotCarry?.(command) ?? null;
  }

  send(command: Command): boolean {
    return this.session.send(command);
  }

  control(control: PracticeControl): boolean {
    return this.session.control(control);
  }

  stop(): Promise<void> {
    return this.session.stop();
  }
}
