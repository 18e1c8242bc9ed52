// What it takes to reach each session of a profile. Every refusal here comes before anything is dialled.
import { join } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import { InputError } from '../../../shared/base/errors';
import {
  secretName,
  type FixProfile,
  type FixSessionProfile,
  type Profile,
  type WebSocketProfile,
} from '../../../shared/protocol/profile';
import type { Clock } from '../../base/clock';
import type { Host } from '../../base/host';
import type { FixLinkOptions } from '../fix/link-types';
import { readSequence, sequenceFile, type SequenceFile } from '../fix/sequence-store';
import { dialSocket, dialWebSocket } from '../session/transport';
import type { WebSocketSessionOptions } from '../session/websocket-session';
import { findSecret } from './secrets';
import { isLoopback, tlsOf } from '../../base/tls';

export interface Surroundings {
  dataDir: string;
  clock: Clock;
  host: Host;
}

/** Why nothing may be sent to this host unencrypted, or null. */
export function plainTextFault(
  host: string,
  { allowPlainText }: Pick<Profile, 'allowPlainText'>,
): string | null {
  if (isLoopback(host) || allowPlainText) return null;
  return `${host} is not this computer, so the password and quotes would cross the network in plain text. Use TLS, or allow plain text in the profile.`;
}

function securityOf(profile: Profile, host: string, secure: boolean): SecureContextOptions | null {
  const fault = secure ? null : plainTextFault(host, profile);
  if (fault) throw new InputError(fault);
  return secure ? tlsOf(profile) : null;
}

export function webSocketEndpoint(
  profile: WebSocketProfile,
  { clock, host }: Surroundings,
): WebSocketSessionOptions {
  const { url, participant, practice } = profile;
  const { hostname, protocol } = new URL(url);
  const tls = securityOf(profile, hostname, protocol === 'wss:');
  const name = secretName(profile.id);
  const secret = findSecret(name, host).value;
  if (secret === null) {
    throw new InputError(`The profile has no password: ${host.secrets ? 'enter one, or ' : ''}set ${name}`);
  }
  return { dial: dialWebSocket(url, tls ?? {}), clock, participant, secret, practice };
}

/** The numbers belong to the pair of CompIDs, whichever profile names them. */
export function sequenceFileOf(
  profile: FixProfile,
  session: FixSessionProfile,
  dataDir: string,
): SequenceFile {
  const name = [session.senderCompId, session.targetCompId].map(encodeURIComponent).join('+');
  return sequenceFile(join(dataDir, profile.practice ? 'practice' : 'live', 'fix', `${name}.json`));
}

export function fixEndpoint(
  profile: FixProfile,
  session: FixSessionProfile,
  { dataDir, clock, host }: Surroundings,
): FixLinkOptions {
  const dial = dialSocket(session.host, session.port, securityOf(profile, session.host, session.tls));
  const password = findSecret(secretName(profile.id, session.role), host).value;
  const file = sequenceFileOf(profile, session, dataDir);
  readSequence(file);
  return { profile: session, password, practice: profile.practice, dial, file, clock };
}
