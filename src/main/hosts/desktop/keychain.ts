import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { safeStorage } from 'electron';
import { z } from 'zod';
import { checkedJson } from '../../../shared/protocol/parse';
import type { Secrets } from '../../base/host';

const fileSchema = z.record(z.string(), z.string());

/** Secrets encrypted under a key that the system's keychain holds. Null where the system has none. */
export function keychainIn(folder: string): Secrets | null {
  // Without a keyring, Linux falls back to a fixed key, which protects nothing.
  const fixedKey = process.platform === 'linux' && safeStorage.getSelectedStorageBackend?.() === 'basic_text';
  if (fixedKey || !safeStorage.isEncryptionAvailable()) return null;

  const path = join(folder, 'secrets.json');
  const read = (): Map<string, string> =>
    new Map(existsSync(path) ? Object.entries(checkedJson(fileSchema, readFileSync(path, 'utf8'))) : []);
  const change = (edit: (secrets: Map<string, string>) => unknown): void => {
    const secrets = read();
    edit(secrets);
    writeFileSync(`${path}.new`, JSON.stringify(Object.fromEntries(secrets)), { mode: 0o600 });
    renameSync(`${path}.new`, path);
  };
  return {
    get(name) {
      const sealed = read().get(name);
      return sealed === undefined ? null : safeStorage.decryptString(Buffer.from(sealed, 'base64'));
    },
    set: (name, value) =>
      change((secrets) => secrets.set(name, safeStorage.encryptString(value).toString('base64'))),
    delete: (name) => change((secrets) => secrets.delete(name)),
  };
}
