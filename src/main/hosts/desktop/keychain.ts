import { existsSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SafeStorage } from 'electron';
import { z } from 'zod';
import { checkedJson } from '../../../shared/protocol/parse';
import type { Secrets } from '../../base/host';
import { retryInUse } from '../../base/in-use';

const fileSchema = z.record(z.string(), z.string());

/** Electron 25, on which the shell is also tested, lacks the optional ones. */
export type Encryption = Pick<SafeStorage, 'encryptStringAsync' | 'decryptStringAsync'> &
  Partial<Pick<SafeStorage, 'isAsyncEncryptionAvailable' | 'getSelectedStorageBackend'>>;

/** Secrets encrypted under a key that the system's keychain holds. Null where the system has none. */
export async function keychainIn(folder: string, encryption: Encryption): Promise<Secrets | null> {
  // Without a keyring, Linux falls back to a fixed key, which protects nothing.
  const fixedKey = process.platform === 'linux' && encryption.getSelectedStorageBackend?.() === 'basic_text';
  if (fixedKey || !(await encryption.isAsyncEncryptionAvailable?.())) return null;

  const path = join(folder, 'secrets.json');
  const read = async (): Promise<Record<string, string>> =>
    existsSync(path) ? checkedJson(fileSchema, await retryInUse(() => readFile(path, 'utf8'))) : {};
  // A secret that cannot be read must not stop the start: its error waits for whoever asks for it.
  const opened = new Map<string, { value: string } | { error: unknown }>();
  let unreadable: { error: unknown } | null = null;
  let turn: Promise<void> = Promise.resolve();

  const store = (name: string, value: string | null): Promise<void> => {
    const work = async (): Promise<void> => {
      const sealed = new Map(Object.entries(await read()));
      if (value === null) sealed.delete(name);
      else sealed.set(name, (await encryption.encryptStringAsync(value)).toString('base64'));
      await writeFile(`${path}.new`, JSON.stringify(Object.fromEntries(sealed)), {
        mode: 0o600,
        flush: true,
      });
      await retryInUse(() => rename(`${path}.new`, path));
      if (value === null) opened.delete(name);
      else opened.set(name, { value });
    };
    return (turn = turn.then(work, work));
  };

  const open = async (name: string, sealed: string): Promise<void> => {
    const { result, shouldReEncrypt } = await encryption.decryptStringAsync(Buffer.from(sealed, 'base64'));
    opened.set(name, { value: result });
    // The old key still opens it, and the next start tries again.
    if (shouldReEncrypt) await store(name, result).catch(console.error);
  };
  try {
    for (const [name, sealed] of Object.entries(await read()))
      await open(name, sealed).catch((error: unknown) => opened.set(name, { error }));
  } catch (error) {
    unreadable = { error };
  }

  return {
    get(name) {
      const secret = opened.get(name) ?? unreadable;
      if (secret && 'error' in secret) throw secret.error;
      return secret?.value ?? null;
    },
    set: store,
    delete: (name) => store(name, null),
  };
}
