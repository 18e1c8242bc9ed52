import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError, messageOf } from '../../../shared/base/errors';
import { draftOf, publish } from './files';

/** Makes the key on first use. It lies outside the journal's folder, so that copies of the records lack it. */
export function signingKey(dataDir: string, mode: Mode): KeyObject {
  const path = join(dataDir, 'keys', `${mode}.pem`);
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const draft = draftOf(path);
    const { privateKey } = generateKeyPairSync('ed25519');
    writeFileSync(draft, privateKey.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600 });
    publish(draft, path);
  }
  try {
    const key = createPrivateKey(readFileSync(path));
    if (key.asymmetricKeyType !== 'ed25519') throw new Error('it is not an Ed25519 key');
    return key;
  } catch (error) {
    throw new InputError(
      `the signing key ${path} cannot be read (${messageOf(error)}). Restore it, or move it away to start a new key`,
    );
  }
}
