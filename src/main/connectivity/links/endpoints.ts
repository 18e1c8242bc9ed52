// What it takes to reach each session of a profile. Every refusal here comes before anything is dialled.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { join } from 'node:path';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { InputError, messageOf } from '../../../shared/base/errors';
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
  const loopback = ['localhost', '::1', '[::1]'].includes(host) || (isIPv4(host) && host.startsWith('127.'));
  if (loopback || allowPlainText) return null;
  return `${host} is not this computer, so the password and quotes would cross the network in plain text. Use TLS, or allow plain text in the profile.`;
}

function pemAt(path: string, what: string): string | undefined {
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    throw new InputError(`The ${what} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

/** The firm's authority takes the place of the public ones. */
function tlsOf({ authorityFile, certificateFile, keyFile }: Profile): SecureContextOptions {
  const tls = {
    ca: pemAt(authorityFile, 'certificate authority'),
    cert: pemAt(certificateFile, 'client certificate'),
    key: pemAt(keyFile, 'client key'),
  };
  if (!tls.cert !== !tls.key)
    throw new InputError('A client certificate needs its key, and a key its certificate');
  try {
    // Node would pass over an authority that it cannot read.
    if (tls.ca !== undefined) new X509Certificate(tls.ca);
    createSecureContext(tls);
  } catch (error) {
    throw new InputError(`The profile's certificate files are not valid PEM: ${messageOf(error)}`, {
      cause: error,
    });
  }
  return tls;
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
