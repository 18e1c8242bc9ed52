import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keychainIn, type Encryption } from '../../../src/main/hosts/desktop/keychain';
import { present } from '../../support/present';
import { tempDir } from '../../support/temp-dir';

/** The first key encrypts, and any of them decrypts. */
function withKeys(...keys: string[]): Encryption {
  return {
    isAsyncEncryptionAvailable: async () => keys.length > 0,
    encryptStringAsync: async (text) => Buffer.from(`${keys[0]} ${text}`),
    async decryptStringAsync(sealed) {
      const [key = '', result = ''] = String(sealed).split(' ');
      if (!keys.includes(key)) throw new Error('no such key');
      return { result, shouldReEncrypt: key !== keys[0] };
    },
  };
}

test('secrets outlive a restart and a change of key', async () => {
  const folder = tempDir();
  const first = present(await keychainIn(folder, withKeys('old')));
  await Promise.all([first.set('A', 'one'), first.set('B', 'two'), first.delete('A')]);
  await keychainIn(folder, withKeys('new', 'old'));
  const later = present(await keychainIn(folder, withKeys('new')));
  expect([later.get('A'), later.get('B')]).toEqual([null, 'two']);
  expect(await keychainIn(folder, withKeys())).toBeNull();
});

test('what cannot be read fails when it is asked for, and is not overwritten', async () => {
  const folder = tempDir();
  await present(await keychainIn(folder, withKeys('old'))).set('A', 'one');
  const otherKey = present(await keychainIn(folder, withKeys('new')));
  await otherKey.set('B', 'two');
  expect(() => otherKey.get('A')).toThrow('no such key');
  expect(present(await keychainIn(folder, withKeys('old'))).get('A')).toBe('one');

  const path = join(folder, 'secrets.json');
  writeFileSync(path, '{"A');
  const damaged = present(await keychainIn(folder, withKeys('old')));
  expect(() => damaged.get('A')).toThrow();
  await expect(damaged.set('B', 'two')).rejects.toThrow();
  expect(readFileSync(path, 'utf8')).toBe('{"A');
});
