// When a connection may go unencrypted, and the certificates of one that may not.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { InputError, messageOf } from '../../shared/base/errors';

/** Paths of PEM files. An empty one is not used. */
export interface CertificateFiles {
  authorityFile: string;
  certificateFile: string;
  keyFile: string;
}

export function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host) || (isIPv4(host) && host.startsWith('127.'));
}

function pemAt(path: string, what: string): string | undefined {
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    throw new InputError(`The ${what} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

function faultWords(error: unknown, key = ''): string {
  // Both forms of an encrypted key say so in their heading.
  if (/^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(key))
    return 'The client key has a passphrase. Give a copy without one';
  if (/key.values.mismatch/i.test(messageOf(error)))
    return 'The client key does not belong to the client certificate';
  return `The certificate files are not valid PEM: ${messageOf(error)}`;
}

/** The firm's authority takes the place of the public ones. */
export function tlsOf({ authorityFile, certificateFile, keyFile }: CertificateFiles): SecureContextOptions {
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
    throw new InputError(faultWords(error, tls.key), { cause: error });
  }
  return tls;
}
